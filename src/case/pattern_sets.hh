// Which of a file's sets of patterns a case asks for.
#pragma once

#include "case/section.hh"
#include "spate/formats/pattern_file.hh"

namespace spate::case_file {

/// Reports the keys that belong to another format, which would otherwise have no effect.
void check_format_keys(const Section& pattern, PatternFormat format);

/// For any format but the plain one. Null after a problem.
const PatternSet* choose_set(const Section& pattern, const PatternFile& file, double area_km2);

/// A file cut between two durations is whole in itself, so only the storms that need the rest can show the loss.
void warn_if_arr_stops_short(const Section& pattern, std::string_view key, const PatternSet& set,
                             double longest_storm_h);

}  // namespace spate::case_file
