// The letters and words with which agencies flag a value.
#pragma once

#include <optional>
#include <string_view>

#include "formats/rain/flags.hh"

namespace spate::rain {

/// One letter means different things to different agencies: A is a total to NOAA, but approved to the USGS, and a part
/// of a day in HYDAT. So letters go by the form of the file.
struct FlagCodes {
  std::string_view beside;   ///< the keys of columns, of which the file has one
  std::string_view columns;  ///< the keys of the columns that hold these flags
  std::string_view sound, trace, missing, failed, opens, closes, total;
};

const FlagCodes& codes_of(const table::DataTable& table, const table::Column& flags);

/// Nothing for a cell that is not understood.
std::optional<Flag::Kind> read_code(std::string_view cell, const FlagCodes& codes);

/// The same for words, such as "accumulated" or "estimated".
std::optional<Flag::Kind> read_flag_words(std::string_view text);

}  // namespace spate::rain
