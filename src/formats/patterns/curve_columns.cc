#include "formats/patterns/curve_columns.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/patterns/formats.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/sheet_path.hh"

namespace spate::patterns {
namespace {

constexpr std::array<std::string_view, 4> kDepthUnits{"mm", "cm", "in", "inches"};

/// The hours in one unit of a column of times: 0 if the heading has no unit, and nothing if it is not one of times.
std::optional<double> hours_per_unit(std::string_view heading) {
  const std::string key = cell_key(heading);
  if (const double hours = hours_in(key.starts_with("time") ? key.substr(4) : key); hours > 0) return hours;
  if (key.starts_with("time") || key == "t" || key == "percentofduration") return 0;
  return std::nullopt;
}

bool is_time(const std::string& heading) { return hours_per_unit(heading).has_value(); }

bool names_depth_unit(std::string_view heading) {
  const std::string plain = with_plain_spaces(heading);
  return std::ranges::count(kDepthUnits, cell_key(plain.substr(plain.find_last_of(" _([") + 1))) > 0;
}

/// An empty cell and a dash count too.
bool is_unit(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kOthers{"", "%", "percent", "fraction", "ratio", "days", "s"};
  const std::string key = cell_key(cell);
  return hours_in(key) > 0 || std::ranges::count(kDepthUnits, key) > 0 || std::ranges::count(kOthers, key) > 0;
}

std::size_t find_time(const TableReader& table) {
  const std::vector<std::string>& header = table.header();
  const auto first = std::ranges::find_if(header, is_time);
  const auto second = std::find_if(first + 1, header.end(), is_time);
  // "min" may as well head the least of several curves.
  if (second != header.end() && (first != header.begin() || cell_key(*first) == "min")) {
    throw InputError(fault::kAmbiguous, table.where(),
                     fmt::format("both \"{:.40}\" and \"{:.40}\" could be the times; rename or remove "
                                 "the column that is not",
                                 *first, *second));
  }
  return static_cast<std::size_t>(first - header.begin());
}

bool at_units_row(const TableReader& table, std::size_t time) {
  for (std::size_t column = 0; column < table.width(); ++column) {
    if (table::starts_like_number(table.cell(column))) return false;
  }
  return is_unit(table.cell(time));
}

void read_units(const TableReader& table, CurveColumns& columns) {
  const std::string unit = cell_key(table.cell(columns.time));
  if (columns.hours_per_unit == 0) {
    columns.hours_per_unit = hours_in(unit);
  } else if (!unit.empty() && hours_in(unit) != columns.hours_per_unit) {
    throw InputError(fault::kConflict, table.where(columns.time),
                     fmt::format("found \"{:.40}\", but the heading names another unit; mend one of them",
                                 table.cell(columns.time)));
  }
  for (std::size_t column = 0; column < table.width(); ++column) {
    if (names_depth_unit(table.cell(column))) columns.in_depths[column] = true;
  }
}

}  // namespace

bool has_time(const TableReader& table) {
  return table.header().size() > 1 && std::ranges::any_of(table.header(), is_time);
}

std::optional<std::string> time_heading_above_units(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(split_sheet(path).file, ignored)) return std::nullopt;
  const std::vector<table::Row> rows = Sheet(path).first_rows();
  for (std::size_t i = 0; i + 2 < rows.size(); ++i) {
    const table::Cells &names = rows[i].cells, &units = rows[i + 1].cells;
    const auto time = static_cast<std::size_t>(std::ranges::find_if(names, is_time) - names.begin());
    // Two units or more, as "hour" alone among other words is a heading.
    if (time < names.size() && time < units.size() && table::filled_width(units) <= table::filled_width(names) &&
        is_unit(units[time]) && std::ranges::none_of(units, table::starts_like_number) &&
        std::count_if(units.begin(),
                      units.begin() + static_cast<std::ptrdiff_t>(std::min(units.size(), table::filled_width(names))),
                      is_unit) > 1 &&
        table::is_data(rows[i + 2].cells)) {
      return names[time];
    }
  }
  return std::nullopt;
}

CurveColumns find_curve_columns(TableReader& table) {
  const std::string header = table.where();
  const std::size_t time = find_time(table);
  CurveColumns columns{.time = time, .hours_per_unit = hours_per_unit(table.header()[time]).value_or(0)};
  for (const std::string& name : table.header()) columns.in_depths.push_back(names_depth_unit(name));
  bool has_row = table.next();
  if (has_row && at_units_row(table, time)) {
    read_units(table, columns);
    has_row = table.next();
  }
  if (!has_row) throw InputError(fault::kTooFew, header, "a mass curve needs two or more rows");
  for (std::size_t column = 0; column < table.width(); ++column) {
    if (column == time) continue;
    const bool is_index = column == 0 && table.header()[0].empty();
    (is_index || !table::starts_like_number(table.cell(column)) ? columns.others : columns.curves).push_back(column);
  }
  if (columns.curves.empty()) {
    throw InputError(fault::kMissing, table.where(),
                     "found no cumulative depth beside the time; a mass curve starts with 0 at time 0");
  }
  return columns;
}

}  // namespace spate::patterns
