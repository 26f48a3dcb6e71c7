#include "spate/formats/catchment_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/formats/table.hh"
#include "spate/model/keys.hh"
#include "spate/model/predictor.hh"
#include "spate/stats/power_law.hh"

namespace spate {
namespace {

constexpr std::array<std::string_view, 4> kNoValue{"", "na", "n/a", "nan"};

constexpr std::array<std::string_view, 6> kSummaries{"total", "totals", "sum", "mean", "average", "median"};

/// Values of x that are closer than this, as a share, differ only by the rounding of their inputs.
constexpr double kLeastSpread = 1e-3;

struct CatchmentColumn {
  const Key* key = nullptr;
  std::size_t place = 0;
};

std::vector<std::string_view> parameter_names() {
  std::vector<std::string_view> names;
  for (const Key& key : keys_of("routing.regression")) {
    if (key.kind == KeyKind::table) names.push_back(key.name);
  }
  return names;
}

std::vector<CatchmentColumn> catchment_columns(const TableReader& table, std::string_view section,
                                               const std::vector<std::string_view>& names) {
  std::vector<CatchmentColumn> columns;
  for (const std::string_view& name : names) {
    if (const auto place = table.find_column({&name, 1})) columns.push_back({find_key(keys_of(section), name), *place});
  }
  return columns;
}

std::string found_header(const TableReader& table) {
  if (table.header().empty()) return "found no header";
  return fmt::format("found the columns {:.200}", fmt::to_string(fmt::join(table.header(), ", ")));
}

/// Such a row would pass for one more catchment.
bool is_summary(const TableReader& table) {
  for (std::size_t place = 0; place < table.width(); ++place) {
    const std::string key = column_key(table.cell(place));
    if (std::ranges::count(kSummaries, key.substr(0, key.find(':'))) > 0) return true;
  }
  return false;
}

/// Only the keys' own units count: any other then fails as not a number.
bool gives_units_of(const TableReader& table, const std::vector<CatchmentColumn>& columns) {
  return std::ranges::all_of(columns, [&](const CatchmentColumn& column) {
    const std::string cell = column_key(table.cell(column.place));
    if (column.key->unit == "1") return cell.empty() || cell == "m/m";
    return cell == column.key->unit || (column.key->unit == "km2" && cell == "km²");
  });
}

std::optional<double> read_value(TableReader& table, const CatchmentColumn& column) {
  const std::optional<double> value = table.number(column.place);
  if (!value) return std::nullopt;
  const Key& key = *column.key;
  if (*value > 0 && *value >= key.range.min && *value <= key.range.max) return value;
  table.report(fault::kBadValue, table.where(column.place),
               *value <= 0 ? fmt::format("found {}; a power law needs values above 0", *value)
                           : fmt::format("found {}; expected a number{} ({})", *value, span_of(key), key.help));
  return std::nullopt;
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
  TableReader table(path, known);
  const std::vector<CatchmentColumn> sources = catchment_columns(table, "catchment", needed);
  const std::vector<CatchmentColumn> fitted = catchment_columns(table, "routing", parameter_names());
  std::vector<Diagnostic> problems;
  if (sources.size() < needed.size()) {
    problems.emplace_back(fault::kMissing, table.where(),
                          fmt::format("{}; x needs {}, unless {} chooses another", found_header(table),
                                      fmt::join(needed, " and "), option_name("predictor")));
  }
  if (fitted.empty()) {
    problems.emplace_back(
        fault::kMissing, table.where(),
        fmt::format("{}; expected a parameter to fit: {}", found_header(table), either(parameter_names())));
  }
  if (!problems.empty()) throw InputError(std::move(problems));

  CatchmentFile file;
  for (const CatchmentColumn& column : fitted) file.parameters.push_back({.key = column.key->name});
  std::size_t rows = 0;
  for (std::vector<double> values; table.next(); values.clear()) {
    if (rows == 0 && gives_units_of(table, sources) && gives_units_of(table, fitted)) continue;
    if (is_summary(table)) {
      file.warnings.add("summary-row", table.where(),
                        "this row is a total or an average, not a catchment, and is left out");
      continue;
    }
    ++rows;
    for (const CatchmentColumn& column : sources) values.push_back(read_value(table, column).value_or(1));
    for (std::size_t i = 0; i < fitted.size(); ++i) {
      if (std::ranges::count(kNoValue, column_key(table.cell(fitted[i].place))) > 0) continue;
      file.parameters[i].x.push_back(predictor_value(values));
      file.parameters[i].values.push_back(read_value(table, fitted[i]).value_or(1));
    }
  }
  check_enough(file.parameters, path.string(), predictor);

  file.warnings.add_all(table.warnings());
  for (const CalibratedParameter& parameter : file.parameters) {
    if (parameter.x.size() == rows) continue;
    file.warnings.add("missing-values", path.string(),
                      fmt::format("{} has no value for {} of the {} catchments, and is fitted to the rest",
                                  parameter.key, rows - parameter.x.size(), rows));
  }
  for (std::size_t place = 0; place < table.header().size(); ++place) {
    const auto uses = std::ranges::count(sources, place, &CatchmentColumn::place) +
                      std::ranges::count(fitted, place, &CatchmentColumn::place);
    if (uses == 0 && !table.header()[place].empty()) file.unused_columns.push_back(table.header()[place]);
  }
  return file;
}

}  // namespace spate
