// spate analyse --method ignar
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis.hh"
#include "inputs.hh"
#include "spate/model/keys.hh"
#include "spate/records/ignar.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

constexpr std::ptrdiff_t kFewestStorms = 10;
constexpr double kPoorEfficiency = 0.5;

/// A case refuses shapes that pass their range more often than once in a million, which is at 4.75 sd.
constexpr double kFarScore = 4.8;

void add_durations(const AnalysisInput& input, std::span<const BetaStorm> storms, const CubeRootNormal& durations,
                   Analysis& analysis) {
  const auto count = static_cast<double>(storms.size());
  double hours = 0;
  for (const BetaStorm& storm : storms) hours += storm.duration_h;
  analysis.figures = {{"storms", "count", "storms", count},
                      {"storms", "per_year", "storms a year", count / input.years},
                      {"storms", "mean_duration_h", "mean duration, h", hours / count},
                      {"storms", "root_mean", "mean of (D - 2)^(1/3)", durations.mean},
                      {"storms", "root_sd", "sd of (D - 2)^(1/3)", durations.sd}};
  analysis.tables = fmt::format(
      "[simulation]\n"
      "series = \"annual\"  # one storm a year; the paper's own curve is \"conditional\", without [observed]\n"
      "events = 1_000_000\naep = [0.5, 0.2, 0.1, 0.05, 0.02, 0.01]\n\n"
      "# From {} complete storms, up to the longest of them.\n[storm]\n"
      "duration_h = {{ distribution = \"cube-root-normal\", shift = {:g}, mean = {:.4g}, sd = {:.4g}, min = {:g}, "
      "max = {:g} }}\n\n",
      storms.size(), durations.shift, durations.mean, durations.sd, durations.bounds.min, durations.bounds.max);
}

void add_depths(const AnalysisInput& input, const Bounds& hours, Analysis& analysis) {
  const std::optional<TableDepth> table = annual_depths(input.record, input.calendar, hours.max);
  if (!table) {
    analysis.to_supply.emplace_back("storm.depth.depth_mm");
    analysis.warnings.emplace_back("the annual maxima of rain are too few or too alike to fit; give design rainfall");
    analysis.tables += fmt::format(
        "# Give a row of design depths for each duration, with one for each ARI.\n[storm.depth]\nmethod = \"table\"\n"
        "duration_h = [{:g}, {:g}, {:g}]\nari_years = [2, 10, 100]\ndepth_mm = {}\n\n",
        hours.min, std::round(std::sqrt(hours.min * hours.max) * 100) / 100, hours.max, kSupply);
    return;
  }
  analysis.tables += fmt::format(
      "# Gumbel's distribution, fitted to the record's annual maxima of each duration.\n[storm.depth]\n"
      "method = \"table\"\nduration_h = [{:g}]\nari_years = [{:g}]\ndepth_mm = [\n",
      fmt::join(table->duration_h, ", "), fmt::join(table->ari_years, ", "));
  for (const auto& row : table->depth_mm) analysis.tables += fmt::format("  [{:.4g}],\n", fmt::join(row, ", "));
  analysis.tables += "]\n\n";
}

void add_patterns(std::span<const BetaStorm> storms, Analysis& analysis) {
  const JointBetaPattern pattern = fit_patterns(storms);
  const auto held = [&](double mean, double sd) {
    const double most = (std::log(find_path("storm.pattern.alpha")->range.max) - mean) / kFarScore;
    if (sd <= most) return sd;
    analysis.warnings.push_back(
        fmt::format("the patterns vary more than a case allows, so a log_sd of {:.3g} is written as {:.3g}", sd, most));
    return most;
  };
  const double correlation = median(pattern.log_correlation);
  analysis.figures.insert(analysis.figures.end(),
                          {{"pattern", "log_mean_alpha", "mean of ln alpha", pattern.log_mean_alpha},
                           {"pattern", "log_sd_alpha", "sd of ln alpha", pattern.log_sd_alpha},
                           {"pattern", "log_mean_beta", "mean of ln beta", pattern.log_mean_beta},
                           {"pattern", "log_sd_beta", "sd of ln beta", pattern.log_sd_beta},
                           {"pattern", "log_correlation", "their correlation", correlation}});
  analysis.tables += fmt::format(
      "# ln alpha and ln beta of the beta curves that fit the storms' mass curves.\n[storm.pattern]\n"
      "method = \"beta\"\nlog_mean = [{:.4f}, {:.4f}]\nlog_sd = [{:.4f}, {:.4f}]\nlog_correlation = {:.4f}\n\n",
      pattern.log_mean_alpha, pattern.log_mean_beta, held(pattern.log_mean_alpha, pattern.log_sd_alpha),
      held(pattern.log_mean_beta, pattern.log_sd_beta), correlation);
}

void add_ungauged(Analysis& analysis) {
  analysis.to_supply.insert(analysis.to_supply.end(),
                            {"loss.curve_number", "routing.split", "routing.k1_h", "routing.k2_h"});
  analysis.tables += fmt::format(
      "[loss]\nmethod = \"curve-number\"\ncurve_number = {0}  # from the catchment's soils and land use\n"
      "retention_log_sd = 0.643  # not from this record: the usual dry and wet conditions, as 10% and 90% points\n\n"
      "# Or replace the three values with the table from `spate regress`, or in Poland with regression = "
      "\"ignar-1993\",\n"
      "# and give [catchment] its channel_length_km and slope.\n"
      "[routing]\nmethod = \"wackermann\"\nsplit = {0}\nk1_h = {0}\nk2_h = {0}\n",
      kSupply);
}

void add_gauged(const IgnarCatchment& catchment, Analysis& analysis) {
  std::vector<Scores> scores;
  for (const StormFlood& flood : catchment.floods) {
    if (flood.scores) scores.push_back(*flood.scores);
  }
  const Scores typical = median_scores(scores);
  const auto used = std::ranges::count(catchment.floods, "", &StormFlood::unused);
  analysis.figures.insert(analysis.figures.end(),
                          {{"loss", "curve_number", "curve number", catchment.curve_number},
                           {"loss", "retention_log_sd", "sd of ln S", catchment.retention_log_sd}});
  analysis.tables += fmt::format(
      "# The median and spread of the retentions that close the volumes of {} of the deepest storms.\n[loss]\n"
      "method = \"curve-number\"\ncurve_number = {:.4g}\nretention_log_sd = {:.3f}\n\n"
      "# Fitted flood by flood, averaged, and scaled to match the median peak. The median efficiency is {:.2f}.\n"
      "[routing]\nmethod = \"wackermann\"\n",
      used, catchment.curve_number, catchment.retention_log_sd, typical.efficiency);
  for (const RoutingParameter& parameter : catchment.routing) {
    analysis.figures.push_back({"routing", std::string(parameter.key), std::string(parameter.key), parameter.value});
    analysis.tables += fmt::format("{} = {:.4g}\n", parameter.key, parameter.value);
  }
  analysis.tables +=
      fmt::format("\n# The median flow before those storms.\n[baseflow]\nflow_m3s = {:.4g}\n", catchment.baseflow_m3s);
  analysis.figures.insert(
      analysis.figures.end(),
      {{"baseflow", "flow_m3s", "flow, m³/s", catchment.baseflow_m3s},
       {"calibration", "events", "storms used", static_cast<double>(used)},
       {"calibration", "median_efficiency", "median efficiency", typical.efficiency},
       {"calibration", "median_peak_error_percent", "median error in peak, %", typical.peak_error_percent}});
  if (typical.efficiency < kPoorEfficiency) {
    analysis.warnings.push_back(fmt::format(
        "the floods' median efficiency is only {:.2f}; this model does not suit the catchment", typical.efficiency));
  }
}

NamedText ignar_events_file(const Record& record, std::span<const BetaStorm> storms, const IgnarCatchment& catchment) {
  std::map<std::size_t, std::string> flood_cells;
  for (const StormFlood& flood : catchment.floods) {
    flood_cells[flood.storm] =
        flood.unused.empty()
            ? fmt::format("{:.4g},{:.4g},{:.4g},{},", flood.runoff_mm, flood.peak_m3s, flood.curve_number,
                          flood.scores ? fmt::format("{:.3f}", flood.scores->efficiency) : "")
            : ",,,," + csv_text(flood.unused);
  }
  std::string text =
      "start,duration_h,depth_mm,alpha,beta,rms_error,runoff_mm,direct_peak_m3s,curve_number,efficiency,unused\n";
  for (std::size_t i = 0; i < storms.size(); ++i) {
    const auto& [steps, duration_h, depth_mm, curve] = storms[i];
    text +=
        fmt::format("{},{:g},{:g},{},{}\n", time_text(end_of(record, steps.first) - record.step), duration_h, depth_mm,
                    curve ? fmt::format("{:.4g},{:.4g},{:.4f}", curve->alpha, curve->beta, curve->rms_error) : ",,",
                    flood_cells.contains(i) ? flood_cells.at(i) : ",,,,");
  }
  return {"events.csv", text};
}

Analysis analyse_ignar(const AnalysisInput& input) {
  const Arguments& arguments = input.arguments;
  const Record& record = input.record;
  refuse_without(arguments, "--flow", {"--floods-per-year"});
  const double floods_per_year = number_option(arguments, "--floods-per-year", 0.1, 1000).value_or(5);
  const StormRule rule{.depth_mm = number_option(arguments, "--storm-above-mm", 0, 1000).value_or(5),
                       .duration_h = number_option(arguments, "--storm-above-h", 0.1, 240).value_or(3),
                       .dry_h = dry_spell_h(arguments)};
  const std::vector<BetaStorm> storms = find_beta_storms(record, rule);
  const auto shaped = std::ranges::count_if(storms, [](const BetaStorm& storm) { return storm.curve.has_value(); });
  if (shaped < kFewestStorms) {
    throw InputError(arguments.one("RECORD"),
                     fmt::format("found {} of three or more steps above {:g} mm and {:g} h; at least {} are needed, so "
                                 "check --rain-unit, or lower --storm-above-mm or --storm-above-h",
                                 counted(static_cast<double>(shaped), "complete storm"), rule.depth_mm, rule.duration_h,
                                 kFewestStorms));
  }
  Analysis analysis;
  CubeRootNormal durations = fit_durations(storms, rule);
  durations.bounds.min = std::max(durations.bounds.min, step_h(record));
  add_durations(input, storms, durations, analysis);
  add_depths(input, durations.bounds, analysis);
  add_patterns(storms, analysis);

  IgnarCatchment catchment;
  if (record.flow_m3s.empty()) {
    add_ungauged(analysis);
  } else {
    const auto count = static_cast<std::size_t>(std::ceil(floods_per_year * input.years));
    catchment = calibrate_ignar(record, input.area_km2, storms, count, rule.dry_h);
    if (catchment.routing.empty()) {
      throw InputError("--flow",
                       fmt::format("fewer than {} of the {} deepest storms have runoff without a gap; check the "
                                   "column and its unit, raise --floods-per-year, or analyse the rain alone",
                                   kFewestIgnarFloods, catchment.floods.size()));
    }
    add_gauged(catchment, analysis);
  }
  analysis.warnings.emplace_back(
      "this method draws one smooth storm a year, which can make frequent floods far too low; compare with observed "
      "peaks or with --method rahman");
  analysis.files.push_back(ignar_events_file(record, storms, catchment));
  return analysis;
}

}  // namespace

AnalysisMethod ignar_method() {
  constexpr auto kValue = Option::Kind::value;
  return {"ignar",
          {{kValue, "--storm-above-mm", "MM", "ignar: the depth that a storm must pass; by default 5"},
           {kValue, "--storm-above-h", "H", "ignar: the duration that a storm must pass; by default 3"},
           {kValue, "--floods-per-year", "N", "ignar: how many of the deepest storms set the losses; by default 5"}},
          analyse_ignar};
}

}  // namespace spate::cli
