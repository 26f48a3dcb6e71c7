// Reads annual peak flows: a table, or a WATSTORE or WINFAP file. docs/data-files.md gives the rules.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/formats/date_column.hh"
#include "spate/formats/reading.hh"
#include "spate/formats/units.hh"

namespace spate {

/// Of peaks above zero. Fewer leave a three-parameter fit and its tests with nothing to go on.
inline constexpr std::size_t kFewestPeaks = 10;
inline constexpr std::size_t kMostPeaks = 100'000;

/// What messages call the options. A caller whose users know them by other names, such as keys, gives those.
struct PeakOptionNames {
  std::string column = option_name("column");
  std::string station = option_name("station");
  std::string date_order = option_name("date_order");
  std::string year_start_month = option_name("year_start_month");
  std::string keep_codes = option_name("keep_code");
  std::string exclude_codes = option_name("exclude_code");
  std::string unit = option_name("flow_unit");
  std::string where = option_name("where");
};

template <>
inline constexpr auto kReleasedMembers<PeakOptionNames> =
    std::tuple{&PeakOptionNames::column,           &PeakOptionNames::station,    &PeakOptionNames::date_order,
               &PeakOptionNames::year_start_month, &PeakOptionNames::keep_codes, &PeakOptionNames::exclude_codes};

/// What a file may leave unsaid, and the rules that a user may change.
struct PeakOptions {
  std::optional<std::string> column;   ///< of the peaks, by heading or by number from 1
  std::optional<std::string> station;  ///< needed if the file has several
  std::optional<DateOrder> date_order;
  std::optional<int> year_start_month;     ///< 1 to 12; a year is named after its last month
  std::vector<std::string> keep_codes;     ///< USGS qualification codes that would leave a peak out
  std::vector<std::string> exclude_codes;  ///< and those that would not
  PeakOptionNames names;
  std::optional<FileUnit> unit;    ///< of flow, for a file that does not say
  std::vector<std::string> where;  ///< each as COLUMN=VALUE; a row must meet all
  bool for_fit = true;             ///< if not, one peak is enough, and dated ones may share a year
};

template <>
inline constexpr auto kReleasedMembers<PeakOptions> = std::tuple{
    &PeakOptions::column,     &PeakOptions::station,       &PeakOptions::date_order, &PeakOptions::year_start_month,
    &PeakOptions::keep_codes, &PeakOptions::exclude_codes, &PeakOptions::names};

struct LeftOutPeak {
  std::size_t line = 0;
  std::optional<int> year;
  std::optional<double> peak;
  std::string reason;
};

struct PeakFile {
  std::vector<double> peaks;  ///< those to fit, zeros among them, in the file's order and unit
  std::vector<int> years;     ///< one per peak; empty unless every peak has one
  std::string unit;           ///< such as "cfs", "m3/s", "l/s" or "ML/d"; empty if it is not known
  std::string column;         ///< the heading of the peaks, if any
  std::string station;        ///< its number, and its name if known; empty if the file names none
  std::string sha256;
  std::vector<LeftOutPeak> left_out;
  std::vector<int> missing_years;               ///< between the first and last year, with no peak and not in `left_out`
  Warnings warnings;                            ///< all that was left out or noticed
  std::vector<Reading> readings;                ///< just one
  std::vector<std::optional<int>> known_years;  ///< one per peak, also where `years` is empty
  std::optional<double> m3s_per_unit;
  std::optional<Diagnostic> unit_doubt;  ///< if the file says something of its unit that rules out assuming one
  std::optional<int> year_start_month;   ///< of its years, if their dates or the agency's custom show it
  std::vector<std::optional<std::chrono::sys_days>> days;  ///< one per peak, where the file gives it
};

template <>
inline constexpr auto kReleasedMembers<PeakFile> =
    std::tuple{&PeakFile::peaks,  &PeakFile::years,    &PeakFile::unit,          &PeakFile::column,  &PeakFile::station,
               &PeakFile::sha256, &PeakFile::left_out, &PeakFile::missing_years, &PeakFile::warnings};

/// Reads the peaks of one station, and leaves out those that are missing or that their codes exclude. Throws
/// InputError, also if the peaks are too few or all equal.
PeakFile read_peak_file(const std::filesystem::path& path, const PeakOptions& options = {});

}  // namespace spate
