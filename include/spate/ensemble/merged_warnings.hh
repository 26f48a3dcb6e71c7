// Merges the warnings of many scenarios into a short list.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>

#include "spate/core/diagnostic.hh"
#include "spate/ensemble/study.hh"

namespace spate {

/// The list, and the memory behind it, is bounded. It does not depend on the order in which scenarios are added.
class MergedWarnings {
 public:
  /// Takes the warnings of one scenario. Call it once for each.
  void add(std::size_t scenario, const Warnings& warnings);

  /// Each warning once, in the order of their codes, naming its scenarios unless it concerns all those of `study`.
  [[nodiscard]] Warnings list(const Study& study) const;

 private:
  struct Wording {
    Diagnostic warning;
    std::size_t count = 0;
    std::set<std::size_t> first_scenarios;
  };
  /// Warnings with one code. Each kind has its own bound, so that none crowds out another.
  struct Kind {
    std::size_t count = 0;
    std::map<std::string, Wording> wordings;  ///< by line
  };
  std::map<std::string, Kind> kinds_;
};

}  // namespace spate
