// The USGS's qualification codes of a peak discharge, and what each means for a fit.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spate::peaks {

struct Code {
  std::string_view name;
  std::string_view meaning;
  bool left_out = false;      ///< by default, since such a peak is no draw from the systematic record
  bool alters_river = false;  ///< so that peaks with and without it may be of two populations
};

std::span<const Code> known_codes();

/// A code that is not known has a meaning that says so, and no name.
Code find_code(std::string_view name);

/// From "2,5,Bd", as RDB has them, or "25Bd", as WATSTORE has.
std::vector<std::string> split_codes(std::string_view text);

}  // namespace spate::peaks
