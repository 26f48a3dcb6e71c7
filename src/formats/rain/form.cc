#include "formats/rain/form.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/error.hh"

namespace spate::rain {
namespace {

/// Station, year, month, day, hour, minute and value, with spaces between them.
bool is_swmm_rain_file(const table::DataTable& table, const table::TimeColumns& times) {
  return table.is_spaced() && (table.header().empty() || table.has_swmm_marks()) && table.width() == 7 &&
         times.year == 1 && times.minute == 5;
}

/// Date, time and value. Many other files have those, so it also takes SWMM's comments, or its rows without a date.
bool is_swmm_time_series(const table::DataTable& table, const table::TimeColumns& times) {
  return table.is_spaced() && table.has_swmm_marks() && table.width() == 3 && times.date == 0 && times.clock == 1;
}

bool may_be_month_first(const std::string& cell) {
  const auto stamp = dates::parse_stamp(cell);
  return !stamp || (!stamp->dotted && resolve(*stamp, DateOrder::mdy));
}

}  // namespace

std::optional<std::size_t> find_key(const table::DataTable& table, std::string_view keys) {
  const auto found = std::ranges::find_if(
      table.columns(), [&](const table::Column& column) { return table::is_among(column_key(column.name), keys); });
  return found == table.columns().end() ? std::nullopt : std::optional(found->index);
}

table::Dates Form::dates(table::DataTable& table, const table::TimeColumns& columns,
                         std::optional<DateOrder> order) const {
  if (order || !month_first) return {table, columns, order};
  return {table, columns, DateOrder::mdy, "a SWMM file without " + option_name("date_order")};
}

Form form_of(const table::DataTable& table, const table::TimeColumns& times) {
  if (is_swmm_rain_file(table, times)) return {.lists_wet_steps = true, .stamps_start = true};
  if (is_swmm_time_series(table, times) && std::ranges::all_of(table[0].samples, may_be_month_first))
    return {.lists_wet_steps = true, .stamps_start = true, .month_first = true};
  if (!times.date) return {};
  const table::Column& date = table[*times.date];
  if (find_key(table, kNoaaRain) && (times.clock || date.sample().find(':') != std::string_view::npos))
    return {.lists_wet_steps = true, .step = std::chrono::minutes(find_key(table, "qpcp") ? 15 : 60)};
  return {.stamps_start = date.heading().has(table::Term::start)};
}

void refuse_whole_noaa_rain(const std::string& name, bool is_whole, const std::string& place) {
  if (!is_whole || !table::is_among(column_key(name), kNoaaRain)) return;
  throw InputError(fault::kAmbiguous, place,
                   fmt::format("found no unit for {0:.40}, which NOAA gives in hundredths of an inch or in tenths of a "
                               "millimetre; give {1} \"0.01 in\" or {1} \"0.1 mm\"",
                               name, option_name("rain_unit")));
}

void refuse_overlapping_reports(const table::DataTable& table, const table::Column& rain) {
  const auto type = find_key(table, "reporttype reporttpye");  // as older downloads spell it
  if (!type || table[*type].taken || !table::is_among(column_key(rain.name), kLcdRain)) return;
  throw InputError(fault::kAmbiguous, table.header_place(),
                   fmt::format("found {:.40}, in which NOAA's special reports repeat rain of the hourly ones; keep "
                               "the hourly ones with {} {:.40}=FM-15",
                               rain.name, option_name("where"), table[*type].name));
}

}  // namespace spate::rain
