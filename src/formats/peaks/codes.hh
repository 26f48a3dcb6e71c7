// The codes that qualify a peak, and what each means for a fit. They are the USGS's, and three that it lacks.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spate::peaks {

inline constexpr std::string_view kRejectedCode = "rejected";

struct Code {
  std::string_view name;
  std::string_view meaning;
  std::string_view words;     ///< that stand for it, in lower case
  bool left_out = false;      ///< by default, since such a peak is no draw from the systematic record
  bool alters_river = false;  ///< so that peaks with and without it may be of two populations
};

std::span<const Code> known_codes();

/// A code that is not known has a meaning that says so, and no name.
Code find_code(std::string_view name);

/// The code that a word stands for, in any letter case; null for none.
const Code* code_for(std::string_view word);

/// Adds a code unless it is there.
void add_code(std::string code, std::vector<std::string>& codes);

/// Of a list such as 2,5 or ['ESTIMATED', 'ICE'].
std::vector<std::string_view> items_of(std::string_view list);

/// From "2,5,Bd", as RDB has them, "25Bd", as WATSTORE has, or the words of the USGS's Water Data API.
std::vector<std::string> split_codes(std::string_view text);

}  // namespace spate::peaks
