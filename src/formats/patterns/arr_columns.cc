#include "formats/patterns/arr_columns.hh"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::patterns {

std::optional<ArrColumns> find_arr_columns(const table::Cells& header) {
  if (std::ranges::none_of(header, [](const auto& cell) { return cell_key(cell).starts_with("event"); }))
    return std::nullopt;
  std::vector<std::string> keys;
  for (const std::string& cell : header) {
    // "Event ID" and "Time Step" fall in two where spaces separate the cells.
    const std::string key = cell_key(cell);
    if (!keys.empty() && table::is_among(keys.back() + key, "eventid timestep") && !keys.back().empty() &&
        !key.empty()) {
      keys.back() += key;
    } else {
      keys.push_back(key);
    }
  }
  const auto find = [&](std::string_view names) {
    return static_cast<std::size_t>(
        std::ranges::find_if(keys, [&](const std::string& key) { return table::is_among(key, names); }) - keys.begin());
  };
  ArrColumns columns{find("area*") < find("aep*"), find("duration*"), find("timestep*"), find("region*"),
                     find("area* aep*")};
  const std::vector named{find("eventid*"), columns.duration, columns.step, columns.region, columns.kind};
  if (std::ranges::max(named) == keys.size()) return std::nullopt;
  const std::size_t first = find("inc*") < keys.size() ? find("inc*") : std::ranges::max(named) + 1;
  keys.resize(kMostSheetCells);
  // Those headed "Increment 1" and so on go by their numbers.
  std::multimap<double, std::size_t> numbered;
  std::vector<std::size_t> places;
  for (std::size_t column = first; column < keys.size(); ++column) {
    const std::string_view key = keys[column];
    if (std::ranges::count(named, column) > 0 || table::is_summary_label(key)) continue;
    const auto number = table::parse_number(key.substr(key.find_last_not_of("0123456789") + 1));
    if (number && key.starts_with("inc")) {
      numbered.emplace(number->value, column);
      places.push_back(columns.increments.size());
    }
    columns.increments.push_back(column);
  }
  auto place = places.begin();
  for (const auto& [number, column] : numbered) columns.increments[*place++] = column;
  return columns;
}

void check_arr_units(const Sheet& sheet, const ArrColumns& columns) {
  const auto check = [&](std::size_t column, std::string_view unit) {
    const table::Heading said = table::read_heading(fmt::format("({})", sheet.cell(column)));
    const auto found = said.time_unit_h ? FileUnit{FileUnit::Kind::time, *said.time_unit_h} : said.unit;
    if (found ? found == parse_unit(unit) : !said.unclear_unit && !said.has_word("week* acre*")) return;
    throw InputError(fault::kBadValue, sheet.where(column),
                     fmt::format("found \"{:.40}\"; ARR's patterns give this column in {}", sheet.cell(column), unit));
  };
  check(columns.duration, "minutes");
  check(columns.step, "minutes");
  if (columns.areal) check(columns.kind, "km²");
}

}  // namespace spate::patterns
