// Reads a file of storm patterns, in any of the formats of docs/data-files.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/formats/reading.hh"
#include "spate/model/storm.hh"

namespace spate {

/// Closer than this, two times of a mass curve are one in single precision.
inline constexpr double kLeastTimeStep = 0.99e-6;

struct RecordedStorm {
  double duration_h = 0;  ///< positive
  RecordedPattern pattern;
};

enum class PatternFormat : std::uint8_t { plain, arr, atlas_14, mass_curves };

/// Patterns that are used together, grouped as their publisher means them to be.
struct PatternSet {
  std::string name;     ///< an Atlas 14 quartile as a case names it, or the heading of a mass curve
  double area_km2 = 0;  ///< of ARR's areal patterns; else 0
  Pattern pattern;
  double shortest_h = 0;  ///< of the listed durations; both are 0 if the file gives none
  double longest_h = 0;
  std::string warning;  ///< the text of one for a case that uses this set, if a group is short of patterns
};

struct PatternFile {
  PatternFormat format = PatternFormat::plain;
  std::vector<PatternSet> sets;       ///< of any format but the plain one; one or more
  std::vector<RecordedStorm> storms;  ///< of a plain library, in the file's order; one or more
  std::string sha256;                 ///< of the file's bytes, in hexadecimal
  Warnings warnings;
  std::vector<Reading> readings;
};

template <>
inline constexpr auto kReleasedMembers<PatternFile> = std::tuple{
    &PatternFile::format, &PatternFile::sets, &PatternFile::storms, &PatternFile::sha256, &PatternFile::warnings};

/// Recognises the format by the file's content. The parts of every pattern are scaled to sum to 1.
/// Throws one InputError with the problems found, each with its file, line and column.
PatternFile read_pattern_file(const std::filesystem::path& path);

}  // namespace spate
