// The options with which commands read a gauge record.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "command.hh"
#include "spate/records/quality.hh"
#include "spate/records/record.hh"

namespace spate::cli {

inline Option record_option() {
  return {Option::Kind::positional, "RECORD", "", "A table of times, rain and flow: CSV, text or USGS RDB"};
}

/// --rain, --flow, their units, and how times, gaps and suspect values are taken. RECORD is not among them.
std::vector<Option> record_options();

/// --year-start and --max-missing, for a command that uses `RecordInput::years`.
std::vector<Option> year_options();

struct RecordInput {
  Record record;  ///< with gaps for the suspect values, unless --keep-suspect is given
  std::string path, sha256;
  std::vector<Suspect> suspects;
  std::vector<Year> years;
  int year_start_month = 1;
  Warnings warnings;  ///< the file's and the suspects'; `years_left_out` gives those of the years
};

/// Reads RECORD. Without --rain, it takes the columns named `gauges`, if there are any. Throws InputError.
RecordInput read_record(const Arguments& arguments, std::optional<double> area_km2,
                        const std::vector<std::string>& gauges = {});

}  // namespace spate::cli
