// The options with which commands read a gauge record.
#pragma once

#include <vector>

#include "command.hh"
#include "spate/workflows/screening.hh"

namespace spate::cli {

inline Option record_option() {
  return {Option::Kind::positional, "RECORD", "", "A table of times, rain and flow: CSV, text or USGS RDB"};
}

/// A command's options, with those of the record between `before` and `after`: the columns, their units, and how times,
/// gaps and suspect values are taken.
std::vector<Option> with_record_options(std::vector<Option> before, const std::vector<Option>& after);

/// RECORD and those options, with --year-start and --max-missing if the command has them. Throws InputError.
RecordSource record_source(const Arguments& arguments);

}  // namespace spate::cli
