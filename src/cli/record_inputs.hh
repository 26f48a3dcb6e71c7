// The options with which commands read a gauge record.
#pragma once

#include <vector>

#include "command.hh"
#include "spate/workflows/screening.hh"

namespace spate::cli {

inline Option record_option() {
  return {Option::Kind::positionals, "RECORD", "",
          "A table of times, rain and flow; or several, which are joined on time"};
}

/// A command's options, with those of the record between `before` and `after`: the columns, their units, and how times,
/// gaps and suspect values are taken.
std::vector<Option> with_record_options(std::vector<Option> before, const std::vector<Option>& after);

/// Adds the options for the record's evaporation and temperature, which `record_source` reads.
void add_weather_options(std::vector<Option>& options);

/// Among several files the flow need not be named, so there an option that is for flow implies an empty --flow.
Arguments with_implied_flow(Arguments arguments);

/// RECORD and those options, with --year-start and --max-missing if the command has them. Throws InputError.
RecordSource record_source(const Arguments& arguments);

}  // namespace spate::cli
