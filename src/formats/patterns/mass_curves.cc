// A table of time against cumulative depth, with a curve in each other column of numbers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/dates/stamp.hh"
#include "formats/patterns/formats.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"

namespace spate::patterns {
namespace {

using table::Term;

constexpr std::size_t kMostRows = 10'000;
constexpr std::size_t kMostColumns = 1000;

bool holds_times(const table::Column& column) {
  const table::Heading& said = column.heading();
  const std::string key = cell_key(said.text);
  return key.starts_with("time") || said.has(Term::time) || said.has(Term::duration) || said.name() == "t" ||
         (parse_unit(said.text, FileUnit::Kind::time) && key != "d" && key != "s");
}

std::size_t take_times(table::DataTable& table) {
  const table::Places times = table.free(holds_times);
  if (times.empty()) {
    throw InputError(fault::kMissing, table.header_place(),
                     fmt::format("found no column of durations or times; {}. Name them duration_h, part_1, part_2 and "
                                 "so on, or give ARR increments, Atlas 14 temporal distributions, or time against "
                                 "cumulative depth",
                                 table.listed()));
  }
  // "min" may as well head the least of several curves.
  if (times.size() > 1 && (times[0] != 0 || cell_key(table[0].name) == "min")) {
    throw InputError(fault::kAmbiguous, table.header_place(),
                     fmt::format("both \"{:.40}\" and \"{:.40}\" could be the times; rename or remove the column that "
                                 "is not",
                                 table[times[0]].name, table[times[1]].name));
  }
  return table.take(times[0]);
}

/// Not by Term::intensity, since a curve headed "I" is the NRCS's type I.
bool says_increments(const table::Heading& said) {
  return !said.has(Term::cumulative) &&
         (said.has_word("incremental intensit* rate") || (said.unit && said.unit->per_h));
}

bool holds_increments(const table::Column& column) {
  return column.heading().has_word("increment increments") ||
         std::ranges::any_of(column.statements, says_increments, &table::Statement::heading);
}

[[noreturn]] void refuse_increments(const table::Statement& statement) {
  throw InputError(fault::kBadValue, statement.place,
                   fmt::format("found \"{:.60}\", but a mass curve is cumulative depth; add a column of the running "
                               "total, headed \"cumulative\"",
                               statement.heading.text));
}

bool is_depth(const std::optional<FileUnit>& unit) {
  return unit && unit->kind == FileUnit::Kind::depth && !unit->per_h;
}

/// A column that says "mm" in each row. Only shares of the whole are kept, so any one unit of depth will do.
std::optional<std::size_t> take_units(table::DataTable& table) {
  return table.take_first([](const table::Column& column) {
    return column.heading().has(Term::unit) && is_depth(parse_unit(column.sample())) &&
           std::ranges::count(column.samples, column.sample()) == std::ssize(column.samples);
  });
}

table::Places take_curves(table::DataTable& table, Warnings& warnings) {
  const auto has_numbers = [](const table::Column& column) {
    return column.numeric && !column.samples.empty() && !(column.index == 0 && column.heading().text.empty());
  };
  const table::Places numbers = table.free(has_numbers);
  table::Places curves = table.free([&](const table::Column& c) { return has_numbers(c) && !holds_increments(c); });
  if (numbers.empty()) {
    throw InputError(fault::kMissing, table.header_place(),
                     "found no cumulative depth beside the time; a mass curve starts with 0 at time 0");
  }
  if (curves.empty()) refuse_increments(table[numbers[0]].statements.back());
  for (const std::size_t column : curves) table.take(column);
  for (const std::size_t column : table.free([](const table::Column& c) { return !c.heading().text.empty(); })) {
    warnings.add("unused-column", table.header_place(),
                 fmt::format("the column \"{:.40}\" has no cumulative depths, and is left out", table[column].name));
  }
  return curves;
}

struct Curves {
  std::vector<double> time;
  bool elapsed = false;  ///< the times are like 25:00, and so in hours
  std::vector<std::vector<double>> totals;
  std::vector<std::size_t> lines;
};

Curves read_curves(table::DataTable& table, std::size_t times, const table::Places& columns) {
  Curves curves{.totals = std::vector<std::vector<double>>(columns.size())};
  const auto add = [&](std::size_t column, std::optional<double> value, std::vector<double>& above) {
    if (value && curves.lines.empty() && *value != 0) {
      table.report(fault::kBadValue, table.where(column),
                   fmt::format("found {}; a mass curve starts with 0 at time 0", *value));
    } else if (value && column == times && !above.empty() && *value <= above.back()) {
      table.report(fault::kBadValue, table.where(column),
                   fmt::format("found {} after {}; times must rise", *value, above.back()));
    }
    if (value) above.push_back(*value);
  };
  curves.elapsed = dates::parse_elapsed(table[times].sample()).has_value();
  while (table.next()) {
    if (curves.lines.size() == kMostRows || table.width() > kMostColumns) {
      throw InputError(
          fault::kTooLarge, table.where(),
          fmt::format("too large: the limit for mass curves is {} rows of {} columns", kMostRows, kMostColumns));
    }
    const auto seconds = curves.elapsed ? dates::parse_elapsed(table.cell(times)) : std::nullopt;
    add(times, seconds ? *seconds / 3600.0 : table.number(times), curves.time);
    for (std::size_t i = 0; i < columns.size(); ++i) add(columns[i], table.number(columns[i]), curves.totals[i]);
    curves.lines.push_back(table.line());
  }
  if (curves.lines.size() < 2)
    throw InputError(fault::kTooFew, table.header_place(), "a mass curve needs two or more rows");
  return curves;
}

void check_curve(const table::DataTable& table, const table::Column& column, const std::vector<std::size_t>& lines,
                 bool has_units_column, std::vector<double>& totals, Warnings& warnings) {
  const auto place = [&](std::size_t row) {
    return fmt::format("{}:{}: column {} ({:.40})", table.path(), lines[row], column.index + 1, column.name);
  };
  const auto dip = static_cast<std::size_t>(std::ranges::is_sorted_until(totals) - totals.begin());
  if (const std::size_t fall = level_dips(totals); fall < totals.size()) {
    throw InputError(fault::kBadValue, place(fall),
                     fmt::format("found {} after {}; cumulative depth never falls, so mend it, or give the running "
                                 "total if this is the rain in each step",
                                 totals[fall], totals[fall - 1]));
  }
  if (dip < totals.size())
    warnings.add("running-total", place(dip), "the curve dips a little, and is held level there");
  if (is_whole(totals.back())) return;
  const std::vector<table::Statement> notes = table.notes();
  const bool is_noted = std::ranges::any_of(notes, [](const table::Statement& note) {
    const table::Heading& said = note.heading;
    return is_depth(said.unit) && (said.has(Term::unit) || said.has(Term::rain) || said.has(Term::depth));
  });
  const bool has_depths = column.unit() ? is_depth(column.unit()) : has_units_column || is_noted;
  if (totals.back() <= 0 || !has_depths) {
    throw InputError(fault::kBadValue, table.header_place(),
                     fmt::format("the column \"{:.40}\" ends at {}, as if the file were cut short; shares end at "
                                 "1 or 100, and depths above 0 need a unit in the heading, as in depth_mm",
                                 column.name, totals.back()));
  }
  for (const table::Statement& note : notes) {
    // "High intensity storm" is only a name.
    const bool is_on_numbers = (note.heading.unit || note.heading.has_word("incremental")) && !note.heading.has_measure;
    if (is_on_numbers && says_increments(note.heading) && !column.heading().has(Term::cumulative))
      refuse_increments(note);
  }
}

std::vector<double> shares(std::vector<double> values) {
  const double whole = values.back();
  for (double& value : values) value /= whole;
  return values;
}

}  // namespace

PatternFile read_mass_curves(table::DataTable& table) {
  const std::size_t times = take_times(table);
  const double unit_h = stated_time_unit_h(table[times]).value_or(0);
  const bool has_units_column = take_units(table).has_value();
  Warnings warnings;
  const table::Places columns = take_curves(table, warnings);
  Curves curves = read_curves(table, times, columns);
  const std::vector<double> time = shares(curves.time);
  if (std::ranges::adjacent_find(time, [](double a, double b) { return b - a < kLeastTimeStep; }) != time.end()) {
    throw InputError(fault::kBadValue, table.header_place(),
                     "times must be at least a millionth of the duration apart");
  }
  const double hours = curves.time.back() * (curves.elapsed ? 1 : unit_h);
  PatternFile file{.format = PatternFormat::mass_curves,
                   .sha256 = table.sha256(),
                   .warnings = table.warnings(),
                   .readings = {table.reading()}};
  file.warnings.add_all(warnings);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    check_curve(table, table[columns[i]], curves.lines, has_units_column, curves.totals[i], file.warnings);
    file.sets.push_back({.name = with_plain_spaces(table.header()[columns[i]]),
                         .pattern = CurvePattern{time, shares(curves.totals[i])},
                         .shortest_h = hours,
                         .longest_h = hours});
  }
  file.readings[0].column =
      fmt::format("{} against {:.40}", counted(static_cast<double>(columns.size()), "mass curve"), table[times].name);
  file.readings[0].rows_used = time.size();
  return file;
}

}  // namespace spate::patterns
