// The rows of a file of peaks as they stand, before any rule is applied to them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/formats/peak_file.hh"

namespace spate::peaks {

struct Row {
  std::size_t line = 0;
  std::optional<double> peak;  ///< nothing if the file marks it as missing
  int year = 0;                ///< 0 if the file has none
  int month = 0;               ///< 0 if `year` is already the year of record
  std::vector<std::string> codes;
};

struct Record {
  PeakFile file;  ///< so far without peaks
  std::vector<Row> rows;
  bool usgs = false;
  bool has_codes = false;
};

/// `start` is the file's first lines.
bool is_watstore(std::span<const std::string> start);
Record read_watstore(const std::filesystem::path& path, const PeakOptions& options);
Record read_table(const std::filesystem::path& path, std::span<const std::string> start, const PeakOptions& options);

/// Throws InputError past `kMostPeaks`.
void add_row(Record& record, Row row, const std::string& path);

/// An empty cell, a word such as NA, or a negative code such as -999.
bool marks_missing(std::string_view cell);

/// Picks the rows of one station.
class Stations {
 public:
  explicit Stations(const PeakOptions& options) : option_name_(options.names.station), wanted_(options.station) {}

  bool takes(std::string_view station);

  /// After the last row. Throws InputError if there is a choice left to make, or the wanted station is not there.
  [[nodiscard]] std::string chosen(const std::string& path) const;

 private:
  std::string option_name_;
  std::optional<std::string> wanted_, chosen_;
  std::vector<std::string> seen_;  ///< the first few
};

}  // namespace spate::peaks
