// How a warning says which scenarios or envelopes it concerns.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <vector>

namespace spate {

/// More labels than this would hide the warning that they follow.
inline constexpr std::size_t kMostNamed = 3;

/// As in ` (in 10 of 16 scenarios: "a", "b", "c", ...)`, given the labels of the first few.
inline std::string in_some_of(std::size_t count, std::size_t total, std::string_view plural,
                              const std::vector<std::string>& labels) {
  return fmt::format(" (in {} of {} {}: \"{}\"{})", count, total, plural, fmt::join(labels, "\", \""),
                     count > labels.size() ? ", ..." : "");
}

}  // namespace spate
