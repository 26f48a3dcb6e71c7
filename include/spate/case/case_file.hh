// A case that is ready to run. A CaseDocument makes one from a file, from text or from values.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/ensemble/observed.hh"
#include "spate/ensemble/study.hh"
#include "spate/formats/reading.hh"
#include "spate/records/continuous_check.hh"

namespace spate {

struct InputFile {
  std::string path;    ///< as the case spells it; the case file's own name comes first
  std::string sha256;  ///< of its bytes, in hexadecimal
};

/// A value that a case leaves to its `data_hub`.
struct SuppliedValue {
  std::string key;    ///< dotted
  std::string value;  ///< as it would be written in the case
  std::string note;
};

/// A valid case, with all that it needs from its files.
struct Case {
  Study study;
  std::string text;  ///< the TOML after any changes
  std::vector<InputFile> files;
  Warnings warnings;  ///< about the files, such as an encoding that had to be assumed
  std::optional<Observed> observed;
  std::filesystem::path path;                 ///< of the case file, if it has one; `files` are relative to its folder
  std::vector<SuppliedValue> supplied;        ///< to the first scenario
  std::vector<Reading> readings;              ///< of the tables among `files`
  std::optional<ContinuousCheck> continuous;  ///< of the first scenario

  /// A structured binding takes the five members of release 0.1.
  template <std::size_t I>
  auto& get() {
    return std::get<I>(std::tie(study, text, files, warnings, observed));
  }
  template <std::size_t I>
  [[nodiscard]] auto& get() const {
    return std::get<I>(std::tie(study, text, files, warnings, observed));
  }
};

template <>
inline constexpr auto kReleasedMembers<Case> =
    std::tuple{&Case::study, &Case::text, &Case::files, &Case::warnings, &Case::observed};

/// Reads the case, applies each "KEY=VALUE" of `settings`, and checks every scenario.
/// Throws one InputError with all the problems found.
Case read_case(const std::filesystem::path& path, const std::vector<std::string>& settings = {});

/// The case file and the files that it reads, which no output may replace.
std::vector<std::filesystem::path> input_paths(const Case& input);

/// How release 0.1 gives `Case::supplied`.
inline std::vector<SuppliedValue> supplied_by_data_hub(const std::filesystem::path& /*path*/, const Case& input) {
  return input.supplied;
}

}  // namespace spate
