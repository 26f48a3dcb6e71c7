// Merges the warnings of many scenarios into a short list.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/case/case_file.hh"

namespace spate {

/// The list, and the memory behind it, is bounded. It does not depend on the order in which scenarios are added.
class WarningList {
 public:
  /// Once per scenario.
  void add(std::size_t scenario, const Warnings& warnings);

  /// The case's own warnings, then each of the scenarios' once, naming the scenarios unless it concerns them all.
  [[nodiscard]] std::vector<std::string> merged(const Case& input) const;

 private:
  struct Concerned {
    std::size_t count = 0;
    std::set<std::size_t> first;
  };
  /// Warnings that differ only in their numbers. Each kind has its own bound, so that none crowds out another.
  struct Kind {
    std::size_t count = 0;
    std::map<std::string, Concerned> wordings;
  };
  std::map<std::string, Kind> kinds_;
};

}  // namespace spate
