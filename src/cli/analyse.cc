// spate analyse
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analyse_report.hh"
#include "case_folder.hh"
#include "inputs.hh"
#include "spate/formats/peak_file.hh"
#include "spate/stats/fit.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

constexpr std::ptrdiff_t kFewestYears = 2;
constexpr double kAmpleYears = 10;
constexpr double kHoursPerYear = 8766;

std::vector<AnalysisMethod> methods() { return {rahman_method(), ignar_method()}; }

AnalysisMethod chosen_method(const Arguments& arguments) {
  const std::vector<AnalysisMethod> all = methods();
  const std::string name = arguments.has("--method") ? arguments.one("--method") : all.front().name;
  const auto chosen = std::ranges::find(all, name, &AnalysisMethod::name);
  if (chosen == all.end()) throw unexpected("--method", name, "rahman or ignar");
  for (const AnalysisMethod& other : all) {
    for (const Option& option : other.options) {
      if (other.name == name || !arguments.has(option.names)) continue;
      throw InputError(option.names, fmt::format("belongs to --method {}, not {}; leave it out", other.name, name));
    }
  }
  return *chosen;
}

/// Leaves one series of rain, with gaps for the years that are left out, and returns the years that it holds.
double keep_usable_rain(RecordInput& input) {
  Record& record = input.record;
  const auto usable = std::ranges::count(input.years, true, &Year::rain_usable);
  if (usable < kFewestYears) {
    throw InputError(input.path,
                     fmt::format("too short for frequency analysis: found {} of rain in {}; at least {} are needed, "
                                 "and 20 are better. `spate calibrate` can fit a routing to a short record",
                                 counted(static_cast<double>(usable), "usable year"),
                                 counted(std::ceil(static_cast<double>(length(record)) * step_h(record) / 24), "day"),
                                 kFewestYears));
  }
  std::vector<double> rain = mean_rain_mm(record);
  for (const Year& year : input.years) {
    if (!year.rain_usable)
      std::ranges::fill(std::span(rain).subspan(year.steps.first, year.steps.end - year.steps.first), kNan);
  }
  const auto known = std::ranges::count_if(rain, [](double depth) { return !std::isnan(depth); });
  record.gauges.resize(1);
  record.rain_mm.resize(1);
  record.rain_mm.front() = std::move(rain);
  return static_cast<double>(known) * step_h(record) / kHoursPerYear;
}

/// At the customary durations that are whole steps, and at one step.
std::vector<RainMaxima> rain_maxima(const RecordInput& input) {
  using std::chrono::minutes;
  const Record& record = input.record;
  std::vector<RainMaxima> maxima{{step_h(record), annual_rain_maxima(record.rain_mm.front(), input.years, 1)}};
  for (const int count : {5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 4320, 10080}) {
    if (minutes(count) <= record.step || (minutes(count) % record.step).count() != 0) continue;
    const auto steps = static_cast<std::size_t>(minutes(count) / record.step);
    maxima.push_back({count / 60.0, annual_rain_maxima(record.rain_mm.front(), input.years, steps)});
  }
  return maxima;
}

NamedText rain_maxima_file(const std::vector<RainMaxima>& maxima) {
  std::string text = "year,duration_h,depth_mm\n";
  for (const auto& [duration_h, years] : maxima) {
    for (const AnnualMaximum& each : years) text += fmt::format("{},{:g},{:g}\n", each.year, duration_h, each.value);
  }
  return {"rain-maxima.csv", text};
}

/// Adds the file of annual peaks, and returns the case's table for it if they can be fitted.
std::string observed_table(const RecordInput& input, AnalysisReport& report) {
  std::string text = "year,peak_m3s\n";
  std::vector<double> peaks;
  for (const AnnualMaximum& each : report.flow_maxima) {
    text += fmt::format("{},{:g}\n", each.year, each.value);
    if (each.value > 0) peaks.push_back(each.value);
  }
  report.analysis.files.push_back({"annual-maxima.csv", text});
  const std::string failure = peaks.size() < kFewestPeaks
                                  ? fmt::format("found {}, and a fit needs {}", peaks.size(), kFewestPeaks)
                                  : fit(Family::gev, Estimator::l_moments, peaks).failure;
  if (!failure.empty()) {
    report.analysis.warnings.push_back("the case has no [observed] annual peaks to check its floods against: " +
                                       failure);
    return {};
  }
  return fmt::format(
      "\n# The record's annual peaks, in years from month {}. They check the result, and were not calibrated on.\n"
      "[observed]\nfile = \"annual-maxima.csv\"\n",
      input.year_start_month);
}

std::string case_head(const RecordInput& input, const AnalysisReport& report, std::optional<double> area_km2) {
  std::string title;
  for (const char c : printable(report.title)) title += (c == '"' || c == '\\' ? "\\" : "") + std::string(1, c);
  const std::string notice =
      report.analysis.to_supply.empty()
          ? ""
          : fmt::format("# NOT CALIBRATED: you must supply each value that reads {}.\n", kSupply);
  return fmt::format(
      "{}# Written by `spate analyse --method {}` from {:.1f} years of the record with SHA-256\n# {}\n"
      "title = \"{}\"\n\n[catchment]\narea_km2 = {}\n\n",
      notice, report.method, report.years, input.sha256, title,
      area_km2 ? fmt::to_string(*area_km2) : std::string(kSupply));
}

Warnings record_warnings(const RecordInput& input, double years) {
  Warnings warnings;
  if (years < kAmpleYears - 0.5) {
    warnings.push_back(
        fmt::format("{:.1f} years of rain say little about rare storms; 20 years or more are better", years));
  }
  if (step_h(input.record) > 1) {
    warnings.push_back(
        fmt::format("steps of {:g} h hide shorter bursts and peaks; the case suits only a catchment that "
                    "takes several steps to respond",
                    step_h(input.record)));
  }
  return warnings;
}

int analyse(const Arguments& arguments, const Console& console) {
  const AnalysisMethod method = chosen_method(arguments);
  const std::optional<double> area_km2 = number_option(arguments, "--area-km2", 1e-4, 1e6);
  if (!area_km2 && arguments.has("--flow"))
    throw InputError("--area-km2", "is needed with --flow; give the catchment's area");
  if (!arguments.has("--output")) throw InputError("--output", "is needed; name a folder for the case, as in -o DIR");
  const std::filesystem::path folder = arguments.one("--output");

  RecordInput input = read_record(arguments, area_km2);
  const bool gauged = !input.record.flow_m3s.empty();
  Warnings warnings = input.warnings;
  append(warnings, years_left_out(input.record, input.years));
  const double years = keep_usable_rain(input);
  append(warnings, record_warnings(input, years));

  AnalysisReport report{
      .title = std::filesystem::path(input.path).filename().string() +
               (gauged ? ": rain and flow" : ": rain alone, losses and routing not calibrated"),
      .method = method.name,
      .years = years,
      .case_path = folder / kCaseName,
      .analysis = method.analyse({arguments, input.record, area_km2.value_or(kNan), years, input.years}),
      .rain_maxima = rain_maxima(input)};
  Analysis& analysis = report.analysis;
  warnings.add_all(analysis.warnings);
  analysis.warnings = std::move(warnings);
  if (!area_km2) analysis.to_supply.insert(analysis.to_supply.begin(), "catchment.area_km2");
  analysis.files.push_back(rain_maxima_file(report.rain_maxima));
  std::string text = case_head(input, report, area_km2) + analysis.tables;
  if (gauged) {
    report.flow_maxima = annual_flow_maxima(input.record, input.years);
    text += observed_table(input, report);
  }
  std::vector<std::filesystem::path> inputs{input.path};
  for (const std::string& path : arguments.all("--design-rain")) inputs.emplace_back(path);
  write_case_folder(folder, text, analysis.files, inputs, arguments.has("--force"));

  console.json() ? print_analysis_json(console, input, report) : print_analysis(console, input, report);
  console.flush();
  console.warn(analysis.warnings);
  return 0;
}

}  // namespace

double dry_spell_h(const Arguments& arguments) {
  return number_option(arguments, "--dry-hours", 0.05, 240).value_or(6);
}

Command analyse_command() {
  constexpr auto kValue = Option::Kind::value;
  std::vector<Option> options{record_option(),
                              {kValue, "-o,--output", "DIR", "The folder for case.toml and its files"},
                              {Option::Kind::flag, "--force", "", "Replace files there even if they were edited"},
                              {kValue, "--area-km2", "A", "The catchment's area"}};
  const auto add = [&](const std::vector<Option>& more) { options.insert(options.end(), more.begin(), more.end()); };
  add(record_options());
  add(year_options());
  add({{kValue, "--method", "NAME", "rahman (storm cores; the default) or ignar"},
       {kValue, "--dry-hours", "H", "The dry spell that parts two storms; by default 6"}});
  for (const AnalysisMethod& method : methods()) add(method.options);
  return {"analyse", "Turn a record of rain, with or without flow, into a case",
          "  spate analyse gauge.csv --area-km2 8.7 --rain P_mm --flow Q_mm --flow-unit mm -o severn\n"
          "  spate analyse rain.csv --area-km2 25 --rain 2 --rain-unit in -o brook",
          options, analyse};
}

}  // namespace spate::cli
