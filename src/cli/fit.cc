// spate fit
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "inputs.hh"
#include "json.hh"
#include "readings.hh"
#include "spate/workflows/fit_peaks.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

using Cells = std::vector<std::string>;

std::string fit_heading(const PeakFile& file, const std::string& path) {
  std::string text = path;
  if (!file.station.empty()) text += ", station " + file.station;
  if (!file.column.empty()) text += ", column " + file.column;
  text = printable(text) + '\n' + counted(static_cast<double>(file.peaks.size()), "annual peak");
  std::vector<int> years;
  for (const std::optional<int>& year : file.known_years) {
    if (year) years.push_back(*year);
  }
  if (!years.empty()) text += fmt::format(" of {} to {}", std::ranges::min(years), std::ranges::max(years));
  text += fmt::format(", from {} to {}{}", rounded(std::ranges::min(file.peaks)), rounded(std::ranges::max(file.peaks)),
                      file.unit.empty() ? "" : " " + file.unit);
  if (!file.left_out.empty())
    text += fmt::format("; {} left out", counted(static_cast<double>(file.left_out.size()), "row"));
  return text + '\n' + reading_lines(file.readings);
}

Table table_of(const Cells& headings) {
  std::vector<Table::Column> columns{{"rank"}, Table::left("distribution"), Table::left("method")};
  for (const std::string& text : headings) columns.push_back({text});
  return Table(columns);
}

Cells with_floods(Cells cells, const std::vector<double>& floods) {
  for (const double flood : floods) cells.push_back(rounded(flood));
  return cells;
}

std::string test_verdict(const TestResult& test) {
  if (std::isnan(test.p_value)) return "-  ";
  return fmt::format("{:.3f} {}", test.p_value, test.accepted ? ' ' : '*');
}

std::string failures(const PeakFits& result) {
  std::string text;
  for (const AssessedFit& each : result.fits) {
    const std::string label = fmt::format("{} by {}", name(each.fit.family), name(each.fit.estimator));
    if (!each.fit.failure.empty()) text += fmt::format("No fit of {}: {}\n", label, each.fit.failure);
    if (each.limits && !each.limits->failure.empty()) {
      text += fmt::format("No limits for {}: {}\n", label, each.limits->failure);
    }
  }
  return text.empty() ? text : '\n' + text;
}

void write_test(JsonWriter& json, std::string_view key, const TestResult& test) {
  json.key(key).object().field("statistic", test.statistic).field("p_value", test.p_value);
  json.field("critical_value", test.critical_5).key("accepted").boolean(test.accepted).end();
}

void write_assessed_fit(JsonWriter& json, const AssessedFit& each, std::uint64_t rank) {
  const Fit& fit = each.fit;
  json.object().field("distribution", name(fit.family)).field("method", name(fit.estimator));
  if (!fit.failure.empty()) {
    json.key("parameters").null().key("quantiles").null().key("curve").null().field("failure", fit.failure).end();
    return;
  }
  json.field("rank", rank).field("curve", each.curve);
  json.key("parameters").named_numbers(parameter_names(fit.family), fit.parameters);
  json.field("quantiles", each.quantiles).field("zero_probability", fit.zero_probability).key("tests").object();
  write_test(json, "chi_square", each.goodness.chi_square);
  write_test(json, "plot_correlation", each.goodness.plot_correlation);
  write_test(json, "kolmogorov_smirnov", each.goodness.kolmogorov_smirnov);
  json.end().field("aic", each.goodness.aic).key("limits");
  if (!each.limits) {
    json.null();
  } else if (each.limits->failure.empty()) {
    json.object().field("lower", each.limits->lower).field("upper", each.limits->upper);
    json.field("resamples", each.limits->resamples).end();
  } else {
    json.object().key("lower").null().key("upper").null().field("failure", each.limits->failure).end();
  }
  json.end();
}

void write_peaks(JsonWriter& json, const PeakFits& result) {
  const PeakFile& file = result.sample;
  json.key("plotting_positions").list();
  for (const auto& [year, peak, aep] : result.plotted) {
    json.object().field("year", year).field("peak", peak).field("aep", aep).end();
  }
  json.end().key("left_out").list();
  for (const LeftOutPeak& row : file.left_out) {
    json.object().field("line", row.line).field("year", row.year);
    json.field("peak", row.peak).field("reason", row.reason).end();
  }
  json.end().field("missing_years", file.missing_years);
  write_readings(json, file.readings);
}

void print_fits(const Console& console, const PeakFits& result, const std::string& path) {
  Cells percents;
  for (const double aep : result.aep) percents.push_back(fmt::format("{:g}%", 100 * aep));
  Table floods = table_of(percents);
  Table tests = table_of({"K-S distance", "K-S p  ", "χ² p  ", "correlation p  ", "AIC"});
  std::size_t rank = 0;
  for (const auto& [fit, quantiles, curve, goodness, limits] : result.fits) {
    if (!fit.failure.empty()) continue;
    Cells cells{std::to_string(++rank), std::string(name(fit.family)), std::string(name(fit.estimator))};
    floods.add(with_floods(cells, quantiles));
    if (limits && limits->failure.empty()) {
      floods.add(with_floods({"", "", "  lower"}, limits->lower));
      floods.add(with_floods({"", "", "  upper"}, limits->upper));
    }
    const TestResult& distance = goodness.kolmogorov_smirnov;
    cells.insert(cells.end(),
                 {rounded(distance.statistic, 3), test_verdict(distance), test_verdict(goodness.chi_square),
                  test_verdict(goodness.plot_correlation),
                  goodness.aic && std::isfinite(*goodness.aic) ? fmt::format("{:.1f}", *goodness.aic) : "-"});
    tests.add(cells);
  }
  console.print(fit_heading(result.sample, path));
  if (rank > 0) {
    console.print(
        fmt::format("\nFloods in {} by annual exceedance probability (1% is the 1-in-100 flood){}\n{}"
                    "\nTests of fit: * marks a test that rejects the fit at the 5% level\n{}"
                    "\nRanked by the number of tests passed, then by the smaller Kolmogorov-Smirnov (K-S) distance.\n"
                    "Fits that pass alike may differ widely in rare floods: the record cannot choose between them.\n",
                    result.sample.unit.empty() ? "the file's unit" : result.sample.unit,
                    result.confidence ? fmt::format(", with {:g}% confidence limits", 100 * *result.confidence) : "",
                    floods.text(), tests.text()));
  }
  console.print(failures(result));
}

void print_fits_json(const Console& console, const PeakFits& result, const std::string& path) {
  JsonWriter json(console);
  const PeakFile& file = result.sample;
  json.field("file", path).field("sha256", file.sha256);
  json.key("station").text_or_null(file.station).key("column").text_or_null(file.column);
  json.key("unit").text_or_null(file.unit);
  json.field("n", file.peaks.size()).field("aep", result.aep);
  json.field("curve_aep", result.curve_aep).field("confidence", result.confidence).key("fits").list();
  for (std::size_t i = 0; i < result.fits.size(); ++i) write_assessed_fit(json, result.fits[i], i + 1);
  write_peaks(json.end(), result);
  json.field("warnings", result.warnings).finish();
}

/// The words of an option that may be repeated, or hold a list with commas.
std::vector<std::string> listed(const Arguments& arguments, const std::string& option) {
  std::vector<std::string> words;
  for (const std::string& list : arguments.all(option)) {
    words.emplace_back();
    for (const char c : list) {
      if (c == ',') {
        words.emplace_back();
      } else if (c != ' ' || !words.back().empty()) {
        words.back() += c;
      }
    }
  }
  return words;
}

template <class Choice>
std::string names_of(std::span<const Choice> all) {
  std::vector<std::string_view> names;
  for (const Choice choice : all) names.push_back(name(choice));
  return fmt::to_string(fmt::join(names, ", "));
}

/// Those that the option names, or all if it is absent.
template <class Choice>
std::vector<Choice> chosen(const Arguments& arguments, const std::string& option, std::span<const Choice> all) {
  if (!arguments.has(option)) return {all.begin(), all.end()};
  std::vector<Choice> choices;
  for (const std::string& word : listed(arguments, option)) {
    const auto found = std::ranges::find(all, column_key(word), [](Choice each) { return column_key(name(each)); });
    if (found == all.end()) throw unexpected(option, word, "one of " + names_of(all));
    if (std::ranges::count(choices, *found) == 0) choices.push_back(*found);
  }
  return choices;
}

int fit_action(const Arguments& arguments, const Console& console) {
  PeakFitOptions options{.distributions = chosen(arguments, "--distribution", all_families()),
                         .methods = chosen(arguments, "--method", all_estimators()),
                         .confidence = number_option(arguments, kConfidenceOption)};
  if (arguments.has("--aep")) options.aep.clear();
  for (const std::string& word : listed(arguments, "--aep")) options.aep.push_back(kAepOption.parse(word));
  const PeakOptions reading{.column = text_option(arguments, "--column"),
                            .station = text_option(arguments, "--station"),
                            .date_order = date_order_option(arguments),
                            .year_start_month = whole_option(arguments, kYearStartMonthOption),
                            .keep_codes = arguments.all("--keep-code"),
                            .exclude_codes = arguments.all("--exclude-code"),
                            .unit = word_option(arguments, "--flow-unit", parse_peak_unit, kFlowUnits),
                            .where = arguments.all("--where")};
  const std::string& path = arguments.one("FILE");
  const PeakFits result = fit_peaks(path, reading, options);
  (console.json() ? print_fits_json : print_fits)(console, result, path);
  return console.conclude(result.warnings);
}

}  // namespace

Command fit_command() {
  using enum Option::Kind;
  return {"fit",
          "Fit distributions to observed annual peaks, and rank them",
          "  spate fit peaks.csv\n"
          "  spate fit peaks.csv --distribution gev --method l-moments --aep 0.1,0.01 --confidence 0.9\n"
          "  spate fit usgs-peaks.txt --exclude-code 6,C",
          {{positional, "FILE", "", "Annual peaks: a table, or a file of the USGS, the NRFA or HYDAT"},
           sheet_option({"FILE"}),
           {repeated, "--distribution", "NAME", names_of(all_families()) + "; may be repeated; by default all"},
           {repeated, "--method", "NAME", names_of(all_estimators()) + "; may be repeated; by default all"},
           {repeated, "--aep", "P,P,...", "The floods' annual exceedance probabilities; by default 0.5 to 0.002"},
           {value, "--confidence", "C", "Add confidence limits at this level, such as 0.9"},
           {value, "--column", "NAME", "The column of peaks, by name or number, if there are several"},
           {value, "--flow-unit", "UNIT", fmt::format("{}, if the file does not say", kFlowUnits)},
           station_option(),
           where_option(),
           {repeated, "--exclude-code", "CODE", "Leave out peaks with this USGS code, such as 6 (regulated)"},
           {repeated, "--keep-code", "CODE", "Keep peaks with code 3 (dam failure), 7 (historic), O or rejected"},
           {value, "--year-start-month", "M", "The month, 1 to 12, that starts the year of dated peaks"},
           date_order_option()},
          fit_action};
}

}  // namespace spate::cli
