// What an agency's or a program's form of file says of its rows, beyond what is written in it.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "formats/columns/times.hh"

namespace spate::rain {

/// The keys of NOAA's hourly and 15-minute rain, and of that in its Local Climatological Data.
inline constexpr std::string_view kNoaaRain = "hpcp qpcp", kLcdRain = "hourlyprecip*";

/// The first column whose key is in a list.
std::optional<std::size_t> find_key(const table::DataTable& table, std::string_view keys);

struct Form {
  bool lists_wet_steps = false;  ///< so a step without a row was dry
  bool stamps_start = false;
  bool month_first = false;
  std::optional<std::chrono::seconds> step;

  /// A reader of the table's dates, in the order that is given, or else in the form's.
  [[nodiscard]] table::Dates dates(table::DataTable& table, const table::TimeColumns& columns,
                                   std::optional<DateOrder> order) const;
};

Form form_of(const table::DataTable& table, const table::TimeColumns& times);

/// For rain without a unit. NOAA gives whole numbers in two units, and neither is mm, so it throws InputError for
/// those.
void refuse_whole_noaa_rain(const std::string& name, bool is_whole, const std::string& place);

/// Throws InputError if the rows of a column of rain would count some of it twice.
void refuse_overlapping_reports(const table::DataTable& table, const table::Column& rain);

}  // namespace spate::rain
