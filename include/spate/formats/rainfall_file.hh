// Reads a table of design rainfall: an agency's as it is downloaded, or a plain one.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/formats/reading.hh"
#include "spate/model/storm.hh"

namespace spate {

struct RainfallFile {
  TableDepth table;
  std::string sha256;  ///< of the file's bytes, in hexadecimal
  Warnings warnings;
  std::vector<Reading> readings;
};

template <>
inline constexpr auto kReleasedMembers<RainfallFile> =
    std::tuple{&RainfallFile::table, &RainfallFile::sha256, &RainfallFile::warnings};

/// The format, the units and the meaning of the columns come from the file itself; docs/data-files.md gives the rules.
/// Throws one InputError with the problems found.
RainfallFile read_rainfall_file(const std::filesystem::path& path);

}  // namespace spate
