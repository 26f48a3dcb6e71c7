// The rows of a file of peaks as they stand, and the steps that make a sample of them.
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/series.hh"
#include "spate/formats/peak_file.hh"

namespace spate::peaks {

inline constexpr int kUsgsYearStart = 10;  ///< the USGS's water year starts in October

struct Row {
  std::size_t line = 0;
  std::optional<double> peak;  ///< nothing if the file marks it as missing
  std::optional<int> year;
  int month = 0;  ///< 0 if `year` is already the year of record
  std::optional<std::chrono::sys_days> day;
  std::vector<std::string> codes;
  bool is_unlabelled = false;  ///< the cell of its year, date or number is empty
  std::string reason;          ///< for which it is left out; empty if it is used
};

struct Record {
  PeakFile file;  ///< so far without peaks and unit
  Reading reading;
  table::FoundUnit unit;
  std::vector<Row> rows;
  std::optional<int> year_start_month;     ///< by the agency's custom
  bool names_years = false;                ///< so its months count only if two peaks share a year
  std::optional<Diagnostic> unread_month;  ///< the first; a fault only if the months have to settle the years
  bool has_codes = false;

  /// Throws InputError past `kMostPeaks`.
  void add(Row row);
  [[nodiscard]] std::vector<const Row*> used() const;
  [[nodiscard]] std::string place(std::size_t line) const;
};

/// `start` is the file's first lines.
bool is_watstore(std::span<const std::string_view> start);
bool is_winfap(std::span<const std::string_view> start);
Record read_watstore(table::Rows file, const PeakOptions& options);
Record read_winfap(table::Rows file, const PeakOptions& options);
Record read_table(table::Rows file, const PeakOptions& options);

/// Gives a reason to each row that is no peak to fit. Throws InputError.
void screen(Record& record, const PeakOptions& options);

/// Throws InputError if the file's peaks are too few or all equal for a fit, or if the largest may be a code for a
/// missing one.
void check_sample(Record& record, bool for_fit);

}  // namespace spate::peaks
