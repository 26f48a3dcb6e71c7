// MergedWarnings as release 0.1 has it.
#pragma once

#include <string>
#include <vector>

#include "spate/case/case_file.hh"
#include "spate/ensemble/merged_warnings.hh"

namespace spate {

class WarningList : public MergedWarnings {
 public:
  /// The case's own warnings, and then those of its scenarios.
  [[nodiscard]] std::vector<std::string> merged(const Case& input) const {
    Warnings all = input.warnings;
    all.add_all(list(input.study));
    return {all.begin(), all.end()};
  }
};

}  // namespace spate
