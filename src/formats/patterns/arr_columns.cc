#include "formats/patterns/arr_columns.hh"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::patterns {
namespace {

using Keys = std::vector<std::string>;

bool is_minutes(std::string_view unit) { return unit.empty() || hours_in(unit) == 1.0 / 60; }

/// The headings in "Event ID" and "Time Step" fall in two where spaces separate the cells.
Keys keys_of(const table::Cells& header) {
  Keys keys;
  for (const std::string& cell : header) {
    const std::string key = cell_key(cell);
    if (!keys.empty() && ((keys.back() == "event" && key == "id") || (keys.back() == "time" && key == "step"))) {
      keys.back() += key;
    } else {
      keys.push_back(key);
    }
  }
  return keys;
}

/// The columns from `first` that are not `named`. Those headed "Increment 1" and so on go by their numbers.
std::vector<std::size_t> increment_columns(const Keys& keys, std::size_t first, const std::vector<std::size_t>& named) {
  std::multimap<double, std::size_t> numbered;
  std::vector<std::size_t> columns, places;
  for (std::size_t column = first; column < kMostSheetCells; ++column) {
    if (std::ranges::count(named, column) > 0) continue;
    if (column < keys.size() && keys[column].starts_with("inc")) {
      const std::string_view key = keys[column];
      if (const auto number = table::parse_number(key.substr(key.find_last_not_of("0123456789") + 1))) {
        numbered.emplace(number->value, column);
        places.push_back(columns.size());
      }
    }
    columns.push_back(column);
  }
  auto place = places.begin();
  for (const auto& [number, column] : numbered) columns[*place++] = column;
  return columns;
}

}  // namespace

std::optional<ArrColumns> find_arr_columns(const table::Cells& header) {
  const Keys keys = keys_of(header);
  const auto find = [&](std::string_view stem, bool minutes = false) {
    const auto found = std::ranges::find_if(keys, [&](std::string_view key) {
      return key.starts_with(stem) && (!minutes || is_minutes(key.substr(stem.size())));
    });
    return static_cast<std::size_t>(found - keys.begin());
  };
  ArrColumns columns{.areal = find("area") < find("aep"),
                     .duration = find("duration", true),
                     .step = find("timestep", true),
                     .region = find("region"),
                     .kind = std::min(find("area"), find("aep"))};
  const std::vector named{find("eventid"), columns.duration, columns.step, columns.region, columns.kind};
  const std::size_t last = std::ranges::max(named);
  if (last == keys.size()) return std::nullopt;
  columns.increments = increment_columns(keys, find("inc") < keys.size() ? find("inc") : last + 1, named);
  return columns;
}

bool is_arr_units_row(const Sheet& sheet, const ArrColumns& columns) {
  if (std::ranges::any_of(sheet.cells(), table::starts_like_number) || sheet.cell(columns.duration).empty())
    return false;
  const auto check = [&](std::size_t column, bool right, std::string_view unit) {
    if (right) return;
    throw InputError(fault::kBadValue, sheet.where(column),
                     fmt::format("found \"{:.40}\"; ARR's patterns give this column in {}", sheet.cell(column), unit));
  };
  for (const std::size_t column : {columns.duration, columns.step}) {
    check(column, is_minutes(cell_key(sheet.cell(column))), "minutes");
  }
  const std::string area = columns.areal ? cell_key(sheet.cell(columns.kind)) : "";
  check(columns.kind, area.empty() || area == "km2" || area == "km²" || area == "km^2" || area == "sqkm", "km²");
  return true;
}

}  // namespace spate::patterns
