// A table of time against cumulative depth, with a curve in each other column of numbers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/patterns/curve_columns.hh"
#include "formats/patterns/formats.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::patterns {
namespace {

constexpr std::size_t kMostRows = 10'000;
constexpr std::size_t kMostColumns = 1000;

void add_value(TableReader& table, std::size_t column, bool is_time, bool is_first, std::vector<double>& above) {
  const std::optional<double> value = table.number(column);
  if (!value) return;
  if (is_first && *value != 0) {
    table.report(fault::kBadValue, table.where(column),
                 fmt::format("found {}; a mass curve starts with 0 at time 0", *value));
  } else if (!above.empty() && (is_time ? *value <= above.back() : *value < above.back())) {
    table.report(fault::kBadValue, table.where(column),
                 fmt::format("found {} after {}; {}", *value, above.back(),
                             is_time ? "times must rise" : "cumulative depth never falls"));
  }
  above.push_back(*value);
}

/// From the table's current row on. The columns that are left out stay empty.
std::vector<std::vector<double>> read_columns(TableReader& table, const CurveColumns& roles) {
  std::vector<std::vector<double>> columns(table.width());
  std::size_t rows = 0;
  do {
    if (++rows > kMostRows || table.width() > kMostColumns) {
      throw InputError(
          fault::kTooLarge, table.where(),
          fmt::format("too large: the limit for mass curves is {} rows of {} columns", kMostRows, kMostColumns));
    }
    add_value(table, roles.time, true, rows == 1, columns[roles.time]);
    for (const std::size_t column : roles.curves) add_value(table, column, false, rows == 1, columns[column]);
    for (const std::size_t column : roles.others) {
      if ((column == 0 && table.header()[0].empty()) || !table::parse_number(table.cell(column))) continue;
      throw InputError(fault::kMalformed, table.where(column),
                       "found a number in a column that starts with none; a mass curve starts with "
                       "0 at time 0, and a column of notes holds only text");
    }
  } while (table.next());
  return columns;
}

std::vector<double> shares(std::vector<double> values) {
  const double whole = values.back();
  for (double& value : values) value /= whole;
  return values;
}

}  // namespace

PatternFile read_mass_curves(TableReader& table) {
  const std::string header = table.where();
  const CurveColumns roles = find_curve_columns(table);
  const std::vector<std::vector<double>> columns = read_columns(table, roles);
  if (columns[roles.time].size() < 2) throw InputError(fault::kTooFew, header, "a mass curve needs two or more rows");
  const std::vector<double> time = shares(columns[roles.time]);
  if (std::ranges::adjacent_find(time, [](double a, double b) { return b - a < kLeastTimeStep; }) != time.end()) {
    throw InputError(fault::kBadValue, header, "times must be at least a millionth of the duration apart");
  }
  const double hours = columns[roles.time].back() * roles.hours_per_unit;
  PatternFile file{.format = PatternFormat::mass_curves, .sha256 = table.sha256(), .warnings = table.warnings()};
  for (const std::size_t column : roles.others) {
    const std::string& name = table.header()[column];
    if (!name.empty())
      file.warnings.add("unused-column", header,
                        fmt::format("the column \"{:.40}\" has no numbers, and is left out", name));
  }
  for (const std::size_t column : roles.curves) {
    const std::string name = with_plain_spaces(table.header()[column]);
    const double end = columns[column].back();
    const bool whole = std::abs(end - 1) < 1e-3 || std::abs(end - 100) < 0.1;
    if (end <= 0 || !(whole || roles.in_depths[column])) {
      throw InputError(fault::kBadValue, header,
                       fmt::format("the column \"{:.40}\" ends at {}, as if the file were cut short; shares end at "
                                   "1 or 100, and depths above 0 need a unit in the heading, as in depth_mm",
                                   name, end));
    }
    file.sets.push_back({.name = name,
                         .pattern = CurvePattern{time, shares(columns[column])},
                         .shortest_h = hours,
                         .longest_h = hours});
  }
  return file;
}

}  // namespace spate::patterns
