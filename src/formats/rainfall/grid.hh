// Gathers depths in any order into a table with one for each duration and each rarity.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/model/storm.hh"

namespace spate::rainfall {

struct Depth {
  double ari_years = 0;
  double mm = 0;  ///< NaN for a code such as -99.9
  std::size_t line = 0, column = 0;
  bool doubtful = false;  ///< it is like 1,234, and was taken to have thousands
};

class Grid {
 public:
  explicit Grid(std::string path) : path_(std::move(path)) {}

  /// False if it has this duration and rarity already.
  bool add(double duration_h, Depth depth);

  /// Leaves out, with a warning, any duration or rarity that has nothing but codes. Throws InputError for a hole, and
  /// for rain that falls with rarity.
  TableDepth table(Warnings& warnings);

 private:
  std::vector<double> drop_missing(Warnings& warnings);
  [[nodiscard]] std::string place(const Depth& depth) const;

  std::string path_;
  std::set<double> durations_, rarities_;
  std::map<double, std::vector<Depth>> by_duration_;  ///< each from frequent to rare
};

void warn_of_shrinking_depth(const TableDepth& table, bool from_rates, const std::string& path, Warnings& warnings);

}  // namespace spate::rainfall
