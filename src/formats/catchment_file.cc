#include "spate/formats/catchment_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "formats/table/data_table.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/model/keys.hh"
#include "spate/model/predictor.hh"
#include "spate/stats/power_law.hh"

namespace spate {
namespace {

/// Values of x that are closer than this, as a share, differ only by the rounding of their inputs.
constexpr double kLeastSpread = 1e-3;

constexpr double kMmPerKm = 1e6;

struct CatchmentColumn {
  const Key* key = nullptr;
  std::size_t place = 0;
  double factor = 1;  ///< to the key's unit
  std::string unit, unit_source;
};

std::vector<std::string_view> parameter_names() {
  std::vector<std::string_view> names;
  for (const Key& key : keys_of("routing.regression")) {
    if (key.kind == KeyKind::table) names.push_back(key.name);
  }
  return names;
}

/// What follows a key's name, less its unit, in a heading: "(ha)" in "Area (ha)". Nothing for another heading.
std::optional<std::string> after_name(const std::string& heading, const Key& key) {
  const std::string stem =
      column_key(key.name.substr(0, key.name.size() - (key.name.ends_with(key.unit) ? key.unit.size() : 0)));
  for (std::size_t end = 1; end <= std::min(heading.size(), 2 * key.name.size()); ++end) {
    if (column_key(heading.substr(0, end)) != stem) continue;
    const std::string rest = heading.substr(end);
    const bool parted = rest.empty() || std::string_view(" _([").find(rest[0]) != std::string_view::npos;
    if (parted && (column_key(rest).empty() || parse_unit(rest) || rest.find_first_of("([") != std::string::npos))
      return rest;
  }
  return std::nullopt;
}

/// From the heading and any row of units. The bare name of a key that has a unit, such as "area", gives none.
std::optional<CatchmentColumn> with_unit(const table::Column& column, const Key& key, std::vector<Diagnostic>& doubts) {
  const std::optional<FileUnit> wanted = parse_unit(key.unit == "1" ? "fraction" : key.unit);
  CatchmentColumn found{&key, column.index};
  for (const auto& [said, source, place] : column.statements) {
    const bool exact = column_key(said.text) == column_key(key.name);
    const std::string text = exact ? std::string(key.unit) : after_name(said.text, key).value_or(said.text);
    const bool says_nothing = column_key(text).empty() || column_key(text) == "1";
    if (says_nothing || (!wanted && text == key.unit)) continue;
    auto unit = parse_unit(text);
    // Metres are a depth elsewhere.
    if (unit && wanted && unit->kind == FileUnit::Kind::depth && !unit->per_h)
      unit = {FileUnit::Kind::distance, unit->scale / kMmPerKm};
    const bool suits = unit && wanted && unit->kind == wanted->kind;
    if (!suits || (!found.unit.empty() && unit->scale / wanted->scale != found.factor)) {
      doubts.emplace_back(
          fault::kBadValue, place,
          fmt::format("found \"{:.40}\", {}; give {} ({}){}", said.text,
                      suits ? "but the heading names another unit" : "whose unit spate cannot convert", key.name,
                      key.help, wanted && key.unit != "1" ? fmt::format(" in {}", key.unit) : ""));
      return std::nullopt;
    }
    found = {&key, column.index, unit->scale / wanted->scale, unit_name(*parse_unit(text)), source};
  }
  return found.unit.empty() && key.name.ends_with(fmt::format("_{}", key.unit)) ? std::nullopt : std::optional(found);
}

/// A column such as "k (old)" or "k1 (weeks)" is left unused, and why is added to `doubts`.
std::vector<CatchmentColumn> take_columns(table::DataTable& table, std::string_view section,
                                          const std::vector<std::string_view>& names, std::vector<Diagnostic>& doubts) {
  std::vector<CatchmentColumn> columns;
  for (const std::string_view& name : names) {
    const Key& key = *find_key(keys_of(section), name);
    const std::optional<std::size_t> exact = table.find_column({&name, 1});
    const table::Places places = table.free([&](const table::Column& c) {
      return exact ? c.index == exact : after_name(c.heading().text, key).has_value();
    });
    for (const std::size_t place : places) {
      const std::size_t known = doubts.size();
      const std::optional<CatchmentColumn> column = with_unit(table[place], key, doubts);
      if (exact && doubts.size() > known) throw InputError(std::vector{doubts.back()});
      if (!column) continue;
      if (!columns.empty() && columns.back().key == &key) {
        throw InputError(fault::kAmbiguous, table.where(place),
                         fmt::format("column {} could be {} too; keep one", columns.back().place + 1, name));
      }
      columns.push_back(*column);
      table.take(place);
    }
  }
  return columns;
}

/// In a table of catchments such a word marks its row in any column, as the names need not come first.
/// Short forms do not count there: "avg" may be how a catchment was calibrated.
bool has_summary_word(const table::DataTable& table) {
  return std::ranges::any_of(table.columns(), [&](const table::Column& column) {
    const std::string key = column_key(table.cell(column.index));
    return table::is_among(key.substr(0, key.find(':')), "total totals sum mean average median");
  });
}

double read_value(TableReader& table, const CatchmentColumn& column) {
  const std::optional<double> number = table.number(column.place);
  if (!number) return 1;
  const Key& key = *column.key;
  const double value = *number * column.factor;
  if (value > 0 && value >= key.range.min && value <= key.range.max) return value;
  table.report(fault::kBadValue, table.where(column.place),
               value <= 0 ? fmt::format("found {}; a power law needs values above 0", *number)
                          : fmt::format("found {}; expected a number{} ({})", *number, span_of(key), key.help));
  return 1;
}

void check_enough(const std::vector<CalibratedParameter>& parameters, const std::string& path,
                  std::string_view predictor) {
  std::vector<Diagnostic> problems;
  for (const auto& [key, x, values] : parameters) {
    const std::string where = fmt::format("{}: {}", path, key);
    if (x.size() < kFewestForPowerLaw) {
      problems.emplace_back(fault::kTooFew, where,
                            fmt::format("too few catchments: found {}; a law with standard errors needs {} or more",
                                        x.size(), kFewestForPowerLaw));
    } else if (std::ranges::max(x) < std::ranges::min(x) * (1 + kLeastSpread)) {
      problems.emplace_back(fault::kTooFew, where,
                            fmt::format("every catchment has {} = {:.4g}; a law needs catchments that differ in it",
                                        predictor_formula(predictor), x.front()));
    }
  }
  if (!problems.empty()) throw InputError(std::move(problems));
}

}  // namespace

CatchmentFile read_catchment_file(const std::filesystem::path& path, std::string_view predictor) {
  const std::vector<std::string_view> needed = predictor_keys(predictor);
  std::vector<std::string_view> known = parameter_names();
  known.insert(known.end(), needed.begin(), needed.end());
  table::DataTable table(path, known);
  std::vector<Diagnostic> problems, doubts;
  const std::vector<CatchmentColumn> sources = take_columns(table, "catchment", needed, doubts);
  const std::vector<CatchmentColumn> fitted = take_columns(table, "routing", parameter_names(), doubts);
  if (sources.size() < needed.size()) {
    problems.emplace_back(fault::kMissing, table.where(),
                          fmt::format("{}; x needs {}, unless {} chooses another", table.listed(),
                                      fmt::join(needed, " and "), option_name("predictor")));
  }
  if (fitted.empty()) {
    problems.emplace_back(
        fault::kMissing, table.where(),
        fmt::format("{}; expected a parameter to fit: {}", table.listed(), either(parameter_names())));
  }
  if (!problems.empty()) {
    doubts.insert(doubts.end(), problems.begin(), problems.end());
    throw InputError(std::move(doubts));
  }

  CatchmentFile file;
  for (const CatchmentColumn& column : fitted) file.parameters.push_back({.key = column.key->name});
  file.readings.resize(fitted.size() + sources.size());
  std::size_t rows = 0;
  for (std::vector<double> values; table.next(); values.clear()) {
    if (has_summary_word(table)) {
      table.leave_out_summary();
      continue;
    }
    ++rows;
    for (const CatchmentColumn& column : sources) values.push_back(read_value(table, column));
    for (std::size_t i = 0; i < fitted.size(); ++i) {
      if (table::marks_missing(table.cell(fitted[i].place))) {
        file.readings[i].leave_out("no value", table.line());
        continue;
      }
      file.parameters[i].x.push_back(predictor_value(values));
      file.parameters[i].values.push_back(read_value(table, fitted[i]));
    }
  }
  check_enough(file.parameters, path.string(), predictor);

  file.warnings = table.warnings();
  for (const Diagnostic& doubt : doubts) file.warnings.add("unused-column", doubt.place(), "not used: " + doubt.text());
  for (std::size_t i = 0; i < file.readings.size(); ++i) {
    const CatchmentColumn& column = i < fitted.size() ? fitted[i] : sources[i - fitted.size()];
    Reading reading = table.reading();
    reading.column = table[column.place].name;
    reading.unit = column.unit;
    reading.unit_source = column.unit_source;
    reading.rows_used = i < fitted.size() ? file.parameters[i].x.size() : rows;
    for (const RowsLeftOut& missing : file.readings[i].left_out) {
      reading.left_out.push_back(missing);
      file.warnings.add("missing-values", path.string(),
                        fmt::format("{} has no value for {} of the {} catchments, and is fitted to the rest",
                                    column.key->name, missing.rows, rows));
    }
    file.readings[i] = std::move(reading);
  }
  for (const std::size_t place : table.free([](const table::Column& c) { return !c.heading().text.empty(); }))
    file.unused_columns.push_back(table[place].name);
  return file;
}

}  // namespace spate
