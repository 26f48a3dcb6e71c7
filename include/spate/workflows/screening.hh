// A gauge record made ready for analysis or calibration. docs/records.md gives the rules.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/formats/record_file.hh"
#include "spate/records/quality.hh"
#include "spate/records/record.hh"
#include "spate/workflows/number_option.hh"

namespace spate {

struct ScreeningOptions {
  bool keep_suspect = false;           ///< use the stretches that look wrong, rather than make them gaps
  std::optional<double> max_dry_days;  ///< the longest believable spell without rain; by default from the record
  std::optional<int> year_start;       ///< the month, 1 to 12; by default from the record
  double max_missing = YearRule().most_missing;  ///< a year with a greater share of gaps is left out
  bool for_soil_model = false;                   ///< see `suit_to_soil_model`
};

inline constexpr NumberOption kMaxDryDaysOption{"max_dry_days", 1, 100'000};
inline constexpr NumberOption kYearStartOption{"year_start", 1, 12, "a month from 1 to 12"};
inline constexpr NumberOption kMaxMissingOption{"max_missing", 0, 1};

/// A record in a file, as in `{.path = "gauge.csv", .reading = {.flow = "Q"}}`, or in memory: `{.values = record}`.
struct RecordSource {
  std::filesystem::path path = "record";  ///< with `values`, only what messages call the record
  RecordOptions reading;                  ///< the workflow's area and `screening.max_dry_days` come first
  std::optional<Record> values;
  ScreeningOptions screening;
  std::vector<std::filesystem::path> more_paths;  ///< of files that are joined with the first on time
};

/// Whether flow is asked for. A record in several files may have it all the same.
inline bool has_flow(const RecordSource& source) {
  return source.values ? !source.values->flow_m3s.empty() : source.reading.flow.has_value();
}

struct ScreenedRecord {
  Record record;       ///< with gaps for the suspect values, unless they are kept
  std::string path;    ///< of the first file
  std::string sha256;  ///< of that file; empty for a record from memory
  std::vector<Suspect> suspects;
  std::vector<Year> years;
  int year_start_month = 1;
  Warnings warnings;  ///< about the file and the suspect stretches
  std::vector<Reading> readings;
  std::vector<HashedFile> files;
  double max_missing = YearRule().most_missing;  ///< by which its `years` are usable
};

/// The names of its files without their folders, as in "rain.csv and flow.csv" or "1990.csv and 29 more".
std::string record_name(const ScreenedRecord& screened);

/// Reads the record if it is in a file, finds its suspect stretches, and splits it into years. The catchment's area
/// converts a flow in mm, and lets rain be compared with runoff. Throws InputError.
ScreenedRecord screen_record(RecordSource source, std::optional<double> area_km2 = std::nullopt);

}  // namespace spate
