// A table of values that go together: a row for each set, and a column for each key of a case.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/ensemble/study.hh"
#include "spate/formats/reading.hh"

namespace spate {

inline constexpr std::size_t kMostParameterSets = 100'000;

/// "KEY", "factor on KEY" or "offset on KEY".
std::string parameter_heading(std::string_view key, Applied applied);

struct ParameterColumn {
  std::string key;  ///< dotted, in lower case
  Applied applied = Applied::in_place;
  std::string place;           ///< of its heading
  std::vector<double> values;  ///< by set; none if `key` is no key of a case, which is for the caller to refuse
};

struct ParameterSetsFile {
  std::vector<ParameterColumn> columns;  ///< one or more
  std::vector<std::string> places;       ///< "file:line" of each set
  std::string sha256;
  Warnings warnings;
  std::vector<Reading> readings;
};

/// A first column without a heading that numbers the rows is passed over. Throws InputError.
ParameterSetsFile read_parameter_sets_file(const std::filesystem::path& path);

}  // namespace spate
