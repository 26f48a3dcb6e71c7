// Reads a case file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/ensemble/observed.hh"
#include "spate/ensemble/study.hh"

namespace spate {

struct InputFile {
  std::string path;    ///< as the case spells it; the case file's own name comes first
  std::string sha256;  ///< of its bytes, in hexadecimal
};

struct Case {
  Study study;
  std::string text;  ///< the TOML after --set
  std::vector<InputFile> files;
  Warnings warnings;  ///< about the files, such as an encoding that had to be assumed
  std::optional<Observed> observed;
};

/// Reads the case, applies each "KEY=VALUE" of `settings`, and checks every scenario.
/// Throws one InputError with all the problems found.
Case read_case(const std::filesystem::path& path, const std::vector<std::string>& settings = {});

struct SuppliedValue {
  std::string key;    ///< dotted
  std::string value;  ///< as it would be written in the case
  std::string note;
};

/// What the first scenario of a case, read from `path`, takes from its `data_hub`.
std::vector<SuppliedValue> supplied_by_data_hub(const std::filesystem::path& path, const Case& input);

}  // namespace spate
