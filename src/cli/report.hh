// A result in the three forms that `run` and `show` print.
#pragma once

#include <string>

#include "console.hh"
#include "spate/store/result_file.hh"

namespace spate::cli {

void print_tables(const Console& console, const ResultReader& result);
void print_csv(const Console& console, const ResultReader& result);
void print_json(const Console& console, const ResultReader& result, const std::string& path);

/// What a reader of the numbers must know, in whole lines.
std::string caveats(const ResultHeader& header);

}  // namespace spate::cli
