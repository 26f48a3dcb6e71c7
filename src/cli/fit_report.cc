#include "fit_report.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "json.hh"
#include "spate/ensemble/result.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

using Cells = std::vector<std::string>;

std::string fit_heading(const FitReport& report) {
  const PeakFile& file = report.file;
  std::string text = report.path;
  if (!file.station.empty()) text += ", station " + file.station;
  if (!file.column.empty()) text += ", column " + file.column;
  text = printable(text) + '\n' + counted(static_cast<double>(file.peaks.size()), "annual peak");
  if (!file.years.empty())
    text += fmt::format(" of {} to {}", std::ranges::min(file.years), std::ranges::max(file.years));
  text += fmt::format(", from {} to {}{}", rounded(std::ranges::min(file.peaks)), rounded(std::ranges::max(file.peaks)),
                      file.unit.empty() ? "" : " " + file.unit);
  if (!file.left_out.empty())
    text += fmt::format("; {} left out", counted(static_cast<double>(file.left_out.size()), "row"));
  return text + '\n';
}

Table table_of(const Cells& headings) {
  std::vector<Table::Column> columns{{"rank"}, {"distribution", Table::Align::left}, {"method", Table::Align::left}};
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

std::string failures(const FitReport& report) {
  std::string text;
  for (const AssessedFit& each : report.fits) {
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

void write_assessed_fit(JsonWriter& json, const AssessedFit& each, std::uint64_t rank, const std::vector<double>& points) {
  const Fit& fit = each.fit;
  json.object().field("distribution", name(fit.family)).field("method", name(fit.estimator));
  if (!fit.failure.empty()) {
    json.key("parameters").null().key("quantiles").null().key("curve").null().field("failure", fit.failure).end();
    return;
  }
  std::vector<double> curve;
  for (const double aep : points) curve.push_back(flood(fit, aep));
  json.field("rank", rank).field("curve", curve).key("parameters").object();
  for (std::size_t i = 0; i < fit.parameters.size(); ++i) json.field(parameter_names(fit.family)[i], fit.parameters[i]);
  json.end().field("quantiles", each.quantiles).field("zero_probability", fit.zero_probability).key("tests").object();
  write_test(json, "chi_square", each.goodness.chi_square);
  write_test(json, "plot_correlation", each.goodness.plot_correlation);
  write_test(json, "kolmogorov_smirnov", each.goodness.kolmogorov_smirnov);
  json.end().field("aic", each.goodness.aic.value_or(kNan)).key("limits");
  if (!each.limits) {
    json.null();
  } else if (each.limits->failure.empty()) {
    json.object().field("lower", each.limits->lower).field("upper", each.limits->upper);
    json.field("resamples", std::uint64_t{each.limits->resamples}).end();
  } else {
    json.object().key("lower").null().key("upper").null().field("failure", each.limits->failure).end();
  }
  json.end();
}

void write_year(JsonWriter& json, std::optional<int> year) {
  year ? json.field("year", std::int64_t{*year}) : json.key("year").null();
}

void write_peaks(JsonWriter& json, const PeakFile& file) {
  std::vector<std::pair<double, std::optional<int>>> peaks;
  for (std::size_t i = 0; i < file.peaks.size(); ++i) {
    peaks.emplace_back(file.peaks[i], file.years.empty() ? std::nullopt : std::optional(file.years[i]));
  }
  std::ranges::stable_sort(peaks, [](const auto& a, const auto& b) { return a.first > b.first; });
  const std::vector<double> aep = plotting_positions(peaks.size());
  json.key("plotting_positions").list();
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    write_year(json.object(), peaks[i].second);
    json.field("peak", peaks[i].first).field("aep", aep[i]).end();
  }
  json.end().key("left_out").list();
  for (const LeftOutPeak& row : file.left_out) {
    write_year(json.object().field("line", std::uint64_t{row.line}), row.year);
    json.field("peak", row.peak.value_or(kNan)).field("reason", row.reason).end();
  }
  json.end().field("missing_years", std::vector<std::int64_t>(file.missing_years.begin(), file.missing_years.end()));
}

}  // namespace

void print_fits(const Console& console, const FitReport& report) {
  Cells percents;
  for (const double aep : report.aep) percents.push_back(fmt::format("{:g}%", 100 * aep));
  Table floods = table_of(percents);
  Table tests = table_of({"K-S distance", "K-S p  ", "χ² p  ", "correlation p  ", "AIC"});
  std::size_t rank = 0;
  for (const auto& [fit, quantiles, goodness, limits] : report.fits) {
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
  console.print(fit_heading(report));
  if (rank > 0) {
    console.print(
        fmt::format("\nFloods in {} by annual exceedance probability (1% is the 1-in-100 flood){}\n{}"
                    "\nTests of fit: * marks a test that rejects the fit at the 5% level\n{}"
                    "\nRanked by the number of tests passed, then by the smaller Kolmogorov-Smirnov (K-S) distance.\n"
                    "Fits that pass alike may differ widely in rare floods: the record cannot choose between them.\n",
                    report.file.unit.empty() ? "the file's unit" : report.file.unit,
                    report.confidence ? fmt::format(", with {:g}% confidence limits", 100 * *report.confidence) : "",
                    floods.text(), tests.text()));
  }
  console.print(failures(report));
}

void print_fits_json(const Console& console, const FitReport& report) {
  JsonWriter json(console);
  const PeakFile& file = report.file;
  const auto text_or_null = [&](std::string_view key, const std::string& text) {
    text.empty() ? json.key(key).null() : json.field(key, text);
  };
  json.field("file", report.path).field("sha256", file.sha256);
  text_or_null("station", file.station);
  text_or_null("column", file.column);
  text_or_null("unit", file.unit);
  json.field("n", std::uint64_t{file.peaks.size()}).field("aep", report.aep);
  const std::vector<double> points = curve_aep({.aep = report.aep});
  json.field("curve_aep", points).field("confidence", report.confidence.value_or(kNan)).key("fits").list();
  for (std::size_t i = 0; i < report.fits.size(); ++i) write_assessed_fit(json, report.fits[i], i + 1, points);
  write_peaks(json.end(), file);
  json.field("warnings", report.warnings).finish();
}

}  // namespace spate::cli
