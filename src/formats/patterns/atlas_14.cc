// The temporal distributions of NOAA Atlas 14: five tables of nine mass curves, with time down or across.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "formats/patterns/formats.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::patterns {
namespace {

constexpr std::string_view kLongTitle = "cumulativepercentagesoftotalprecipitationfor";
constexpr std::string_view kAcross = "percentofduration";
constexpr std::array<std::string_view, 5> kCases{"first", "second", "third", "fourth", "all"};
constexpr std::size_t kDeciles = 9;
constexpr double kMostHours = 999;
constexpr double kRounding = 0.11;  ///< of a percentage printed to one decimal
constexpr double kMostPercent = 100 + kRounding;

struct Table {
  std::string_view name;
  std::string where;
  bool across = false;
  std::size_t label = 0;             ///< the column of the times, or of the deciles if time runs across
  std::vector<std::size_t> columns;  ///< of the percentages, in the order in which they are used
  std::vector<double> time;
  std::vector<std::vector<double>> curves;
};

/// Empty unless the row is a table's title.
std::string_view cases_of(std::string_view key) {
  if (key.starts_with(kLongTitle)) key.remove_prefix(kLongTitle.size());
  for (const std::string_view name : kCases) {
    if (!key.starts_with(name)) continue;
    const std::string_view rest = key.substr(name.size());
    if (rest == "quartile" || rest == "quartilecases" || rest == "cases") return name;
  }
  return {};
}

/// The hours in "… for the 24-hour duration"; else 0.
double stated_hours(std::string_view key) {
  const std::size_t end = key.find("hourduration");
  if (end == std::string_view::npos) return 0;
  key = key.substr(0, end);
  const auto number = table::parse_number(key.substr(key.find_last_not_of("0123456789") + 1));
  return number ? number->value : 0;
}

/// The table that the row is the title of, with its columns as published.
std::optional<Table> titled(const Sheet& sheet) {
  const table::Cells& cells = sheet.cells();
  if (table::is_data(cells)) return std::nullopt;
  auto title = std::ranges::find_if(cells, [](const std::string& cell) { return !cases_of(cell_key(cell)).empty(); });
  const std::string_view name = cases_of(title == cells.end() ? sheet.key() : cell_key(*title));
  if (name.empty()) return std::nullopt;
  Table table{name, sheet.where()};
  for (std::size_t i = 1; i <= kDeciles; ++i) table.columns.push_back(i);
  return table;
}

/// Takes the columns from a row of times, if this is one.
bool read_times_across(const Sheet& sheet, Table& to) {
  const table::Cells& cells = sheet.cells();
  const auto label =
      std::ranges::find_if(cells, [](const std::string& cell) { return cell_key(cell).starts_with(kAcross); });
  if (label == cells.end() && !sheet.key().starts_with(kAcross)) return false;
  // Where spaces separate the cells, the label's three words stand above one column.
  const std::size_t shift = label == cells.end() ? 2 : 0;
  std::multimap<double, std::size_t> by_time;
  for (std::size_t column = shift; column < cells.size(); ++column) {
    if (table::starts_like_number(cells[column])) by_time.emplace(sheet.number(column, kMostPercent), column - shift);
  }
  to.across = true;
  to.label = label == cells.end() ? 0 : static_cast<std::size_t>(label - cells.begin());
  to.time.clear();
  to.columns.clear();
  for (const auto& [time, column] : by_time) {
    to.time.push_back(time);
    to.columns.push_back(column);
  }
  return true;
}

/// Takes the columns from a row such as "hours,90%,80%…", if this is one.
bool read_deciles_across(const Sheet& sheet, Table& to) {
  std::map<double, std::size_t, std::greater<>> by_decile;
  std::optional<std::size_t> time;
  for (std::size_t column = 0; column < sheet.cells().size(); ++column) {
    const std::string key = cell_key(sheet.cell(column));
    if (parse_unit(key) == parse_unit("h") || table::is_among(key, "time timeh timehours")) time = column;
    if (const auto number = table::parse_number(key.substr(0, key.find('%')))) by_decile.emplace(number->value, column);
  }
  if (!time || by_decile.size() != kDeciles) return false;
  to.label = *time;
  to.columns.clear();
  for (const auto& [decile, column] : by_decile) to.columns.push_back(column);
  // A table that runs from 10% to 90% after its times keeps that order.
  if (*time < to.columns.back() && std::ranges::is_sorted(to.columns, std::greater())) std::ranges::reverse(to.columns);
  return true;
}

/// Text in any other column is passed over, but a number there may be one of a row that has slipped.
std::vector<double> percentages(const Sheet& sheet, const Table& table) {
  std::vector<double> values;
  std::vector<bool> used(kMostSheetCells);
  used[table.label] = true;
  for (const std::size_t column : table.columns) {
    values.push_back(sheet.number(column, kMostPercent));
    used[column] = true;
  }
  for (std::size_t column = 0; column < sheet.cells().size(); ++column) {
    if (used[column] || !table::parse_number(sheet.cell(column))) continue;
    throw InputError(
        fault::kMalformed, sheet.where(column),
        "found a number in a column that has no time or decile as its heading; mend the heading, or remove the number");
  }
  return values;
}

void add_row(Sheet& sheet, Table& to) {
  if (read_times_across(sheet, to) || (!to.across && to.time.empty() && read_deciles_across(sheet, to))) return;
  // A heading is passed over; a row lost to a slip is missed by the checks on the whole table.
  if (!table::starts_like_number(sheet.cell(to.label))) return;
  sheet.use();
  if (to.across) {
    to.curves.push_back(percentages(sheet, to));
    return;
  }
  if (sheet.cell(to.label).ends_with('%')) {
    throw InputError(fault::kMalformed, sheet.where(),
                     "found a decile's row, but no row above it gives the times as \"percent of duration\"");
  }
  to.time.push_back(sheet.number(to.label, kMostHours));
  const std::vector<double> values = percentages(sheet, to);
  to.curves.resize(kDeciles);
  for (std::size_t i = 0; i < kDeciles; ++i) to.curves[i].push_back(values[i]);
}

void check_times(const Table& table) {
  const std::vector<double>& time = table.time;
  if (table.curves.size() != kDeciles || time.size() < 2) {
    throw InputError(fault::kMalformed, table.where,
                     fmt::format("this table has {} curves of {} times where nine deciles are needed; the "
                                 "file is cut short or has lost rows",
                                 table.curves.size(), time.size()));
  }
  if (time[0] != 0)
    throw InputError(fault::kBadValue, table.where, fmt::format("this table starts at time {}; expected 0", time[0]));
  for (std::size_t i = 1; i < time.size(); ++i) {
    if (std::abs(time[i] - time[i - 1] - time[1]) < 0.1 * time[1]) continue;
    throw InputError(
        fault::kBadValue, table.where,
        fmt::format("this table has time {} after {}; expected even steps, with none missing", time[i], time[i - 1]));
  }
}

RecordedPattern pattern_of(const Table& table, std::size_t index) {
  const std::vector<double>& curve = table.curves[index];
  if (curve.front() != 0 || curve.back() < 100 - kRounding) {
    throw InputError(fault::kBadValue, table.where,
                     fmt::format("curve {} of this table runs from {} to {}, not from 0 to 100%; the file "
                                 "is cut short or has been changed",
                                 index + 1, curve.front(), curve.back()));
  }
  RecordedPattern pattern{.row = index + 1};
  const double whole = std::ranges::max(curve);
  double fallen = 0;
  for (std::size_t i = 1; i < curve.size(); ++i) {
    if (curve[i] < fallen - kRounding) {
      throw InputError(fault::kBadValue, table.where,
                       fmt::format("curve {} of this table falls from {} to {} at time {}; a running total "
                                   "never falls",
                                   index + 1, fallen, curve[i], table.time[i]));
    }
    pattern.parts.push_back(std::max(curve[i] - fallen, 0.0) / whole);
    fallen = std::max(fallen, curve[i]);
  }
  return pattern;
}

PatternSet make_set(const Table& table, double stated_h) {
  check_times(table);
  std::vector<std::vector<RecordedPattern>> groups(1);
  for (std::size_t i = 0; i < kDeciles; ++i) groups[0].push_back(pattern_of(table, i));
  const double hours = table.across ? stated_h : table.time.back();
  if (stated_h > 0 && hours != stated_h) {
    throw InputError(fault::kMalformed, table.where,
                     fmt::format("this table ends at {} of {} hours; the file is cut short", hours, stated_h));
  }
  return {.name = std::string(table.name),
          .pattern = LibraryPattern{.groups = std::make_shared<const decltype(groups)>(std::move(groups))},
          .shortest_h = hours,
          .longest_h = hours};
}

}  // namespace

bool marks_atlas_14(std::string_view key) {
  return key.starts_with("tabulatedtemporaldistribution") || key.starts_with(kLongTitle) ||
         (key.starts_with(kAcross) && table::starts_like_number(key.substr(kAcross.size())));
}

PatternFile read_atlas_14(Sheet& sheet) {
  std::vector<Table> tables;
  const auto has = [&](std::string_view name) { return std::ranges::count(tables, name, &Table::name) > 0; };
  double stated_h = 0;
  while (sheet.next()) {
    if (std::optional<Table> table = titled(sheet)) {
      if (has(table->name))
        throw InputError(fault::kAmbiguous, sheet.where(),
                         "a table above has this title too; keep one duration and region");
      tables.push_back(std::move(*table));
    } else if (!tables.empty()) {
      add_row(sheet, tables.back());
    } else if (stated_h == 0) {
      stated_h = stated_hours(sheet.key());
    }
  }
  if (!has("all")) {
    throw InputError(fault::kMalformed, sheet.path(),
                     "found no table of all cases, which comes last; the file is cut short, so download it again");
  }
  std::vector<PatternSet> sets;
  sets.reserve(tables.size());
  for (const Table& table : tables) sets.push_back(make_set(table, stated_h));
  return sheet.file(PatternFormat::atlas_14, std::move(sets));
}

}  // namespace spate::patterns
