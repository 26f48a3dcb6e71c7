// Ignar and Bogardi's method.
#include "spate/records/ignar.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/model/keys.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

/// Two for each of the five statistics of the pattern.
constexpr std::ptrdiff_t kFewestStorms = 10;

/// Below this, the model explains less than half of the variance of a flood's flow.
constexpr double kPoorEfficiency = 0.5;

/// A case refuses shapes that pass their range more often than once in a million, which is at 4.75 sd.
constexpr double kFarScore = 4.8;

/// The sd of ln S that puts the usual dry and wet conditions at the 10% and 90% points: see docs/methods.md.
constexpr double kUsualRetentionLogSd = 0.643;

/// For logarithms and correlations, whose precision does not depend on their size.
double to_decimals(double number, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(number * scale) / scale;
}

void add_annual_series(std::span<const BetaStorm> storms, const CubeRootNormal& durations, Analysis& analysis) {
  const auto count = static_cast<double>(storms.size());
  double hours = 0;
  for (const BetaStorm& storm : storms) hours += storm.duration_h;
  analysis.summary.push_back({"storms",
                              {{"count", "storms", count},
                               {"per_year", "storms a year", count / analysis.years},
                               {"mean_duration_h", "mean duration, h", hours / count},
                               {"root_mean", "mean of (D - 2)^(1/3)", durations.mean},
                               {"root_sd", "sd of (D - 2)^(1/3)", durations.sd}}});
  analysis.folder.document
      .set("simulation.series", "annual",
           "one storm a year; the paper's own curve is \"conditional\", without [observed]")
      .set("simulation.events", 1'000'000)
      .set("simulation.aep", design_aeps())
      .comment("storm", fmt::format("From {} complete storms, up to the longest of them.", storms.size()))
      .set("storm.duration_h", CaseValue::table({{"distribution", "cube-root-normal"},
                                                 {"shift", listed_value(durations.shift)},
                                                 {"mean", fitted_value(durations.mean)},
                                                 {"sd", fitted_value(durations.sd)},
                                                 {"min", listed_value(durations.bounds.min)},
                                                 {"max", listed_value(durations.bounds.max)}}));
}

void add_annual_depths(const Bounds& hours, Analysis& analysis) {
  if (const std::optional<TableDepth> table = annual_depths(analysis.input.record, analysis.input.years, hours.max)) {
    add_depth_table(analysis, *table, "Gumbel's distribution, fitted to the record's annual maxima of each duration.");
    return;
  }
  const double middle_h = to_decimals(std::sqrt(hours.min * hours.max), 2);
  add_depth_table(analysis, {.duration_h = {hours.min, middle_h, hours.max}, .ari_years = {2, 10, 100}},
                  "Give a row of design depths for each duration, with one for each ARI.");
  leave_to_user(analysis, "storm.depth.depth_mm");
  analysis.warnings.add("unfitted-rain", "",
                        "the annual maxima of rain are too few or too alike to fit; give design rainfall");
}

void add_beta_patterns(std::span<const BetaStorm> storms, Analysis& analysis) {
  const JointBetaPattern pattern = fit_patterns(storms);
  const auto log_value = [](double number) { return to_decimals(number, 4); };
  const auto allowed_sd = [&](double mean, double sd) {
    const double most = (std::log(find_path("storm.pattern.alpha")->range.max) - mean) / kFarScore;
    if (sd <= most) return log_value(sd);
    analysis.warnings.add(
        "narrowed-patterns", "",
        fmt::format("the patterns vary more than a case allows, so a log_sd of {:.3g} is written as {:.3g}", sd, most));
    return log_value(most);
  };
  const double correlation = median(pattern.log_correlation);
  analysis.summary.push_back({"pattern",
                              {{"log_mean_alpha", "mean of ln alpha", pattern.log_mean_alpha},
                               {"log_sd_alpha", "sd of ln alpha", pattern.log_sd_alpha},
                               {"log_mean_beta", "mean of ln beta", pattern.log_mean_beta},
                               {"log_sd_beta", "sd of ln beta", pattern.log_sd_beta},
                               {"log_correlation", "their correlation", correlation}}});
  analysis.folder.document
      .comment("storm.pattern", "ln alpha and ln beta of the beta curves that fit the storms' mass curves.")
      .set("storm.pattern.method", "beta")
      .set("storm.pattern.log_mean", std::vector{log_value(pattern.log_mean_alpha), log_value(pattern.log_mean_beta)})
      .set("storm.pattern.log_sd", std::vector{allowed_sd(pattern.log_mean_alpha, pattern.log_sd_alpha),
                                               allowed_sd(pattern.log_mean_beta, pattern.log_sd_beta)})
      .set("storm.pattern.log_correlation", log_value(correlation));
}

void add_ungauged(Analysis& analysis) {
  CaseDocument& document = analysis.folder.document;
  document.set("loss.method", "curve-number");
  leave_to_user(analysis, "loss.curve_number", "from the catchment's soils and land use");
  document
      .set("loss.retention_log_sd", kUsualRetentionLogSd,
           "not from this record: the usual dry and wet conditions, as 10% and 90% points")
      .comment("routing",
               "Or replace the three values with the table from `spate regress`, or in Poland with regression = "
               "\"ignar-1993\",\nand give [catchment] its channel_length_km and slope.")
      .set("routing.method", "wackermann");
  for (const char* key : {"routing.split", "routing.k1_h", "routing.k2_h"}) leave_to_user(analysis, key);
}

void add_gauged(const IgnarCatchment& catchment, Analysis& analysis) {
  std::vector<Scores> scores;
  for (const StormFlood& flood : catchment.floods) {
    if (flood.scores) scores.push_back(*flood.scores);
  }
  const Scores typical = median_scores(scores);
  const auto used = std::ranges::count(catchment.floods, "", &StormFlood::unused);
  CaseDocument& document = analysis.folder.document;

  analysis.summary.push_back({"loss",
                              {{"curve_number", "curve number", catchment.curve_number},
                               {"retention_log_sd", "sd of ln S", catchment.retention_log_sd}}});
  document.set("loss.method", "curve-number")
      .set("loss.curve_number", fitted_value(catchment.curve_number))
      .set("loss.retention_log_sd", to_decimals(catchment.retention_log_sd, 3))
      .comment(
          "loss",
          fmt::format("The median and spread of the retentions that close the volumes of {} of the deepest storms.",
                      used));

  document.set("routing.method", "wackermann")
      .comment("routing", fmt::format("Fitted flood by flood, averaged, and scaled to match the median peak. The "
                                      "median efficiency is {:.2f}.",
                                      typical.efficiency));
  add_routing_parameters(analysis, catchment.routing);

  analysis.summary.push_back({"baseflow", {{"flow_m3s", "flow, m³/s", catchment.baseflow_m3s}}});
  document.set("baseflow.flow_m3s", fitted_value(catchment.baseflow_m3s))
      .comment("baseflow", "The median flow before those storms.");

  analysis.summary.push_back({"calibration",
                              {{"events", "storms used", static_cast<double>(used)},
                               {"median_efficiency", "median efficiency", typical.efficiency},
                               {"median_peak_error_percent", "median error in peak, %", typical.peak_error_percent}}});
  if (typical.efficiency < kPoorEfficiency) {
    analysis.warnings.add(
        "poor-calibration", "",
        fmt::format("the floods' median efficiency is only {:.2f}; this model does not suit the catchment",
                    typical.efficiency));
  }
}

std::string storms_csv(const Record& record, std::span<const BetaStorm> storms, const IgnarCatchment& catchment) {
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
  return text;
}

}  // namespace

void apply_method(const IgnarOptions& method, const AnalyseOptions& options, Analysis& analysis) {
  for (const auto& [option, member] : kIgnarNumbers) option.check(method.*member);
  const Record& record = analysis.input.record;
  const StormRule rule{
      .depth_mm = method.storm_above_mm, .duration_h = method.storm_above_h, .dry_h = options.dry_hours};
  const std::vector<BetaStorm> storms = find_beta_storms(record, rule);
  const auto shaped = std::ranges::count_if(storms, [](const BetaStorm& storm) { return storm.curve.has_value(); });
  if (shaped < kFewestStorms) {
    throw InputError(fault::kTooFew, analysis.input.path,
                     fmt::format("found {} of three or more steps above {:g} mm and {:g} h; at least {} are needed, so "
                                 "check {}, or lower {} or {}",
                                 counted(static_cast<double>(shaped), "complete storm"), rule.depth_mm, rule.duration_h,
                                 kFewestStorms, option_name("rain_unit"), option_name("storm_above_mm"),
                                 option_name("storm_above_h")));
  }
  CubeRootNormal durations = fit_durations(storms, rule);
  durations.bounds.min = std::max(durations.bounds.min, step_h(record));
  add_annual_series(storms, durations, analysis);
  add_annual_depths(durations.bounds, analysis);
  add_beta_patterns(storms, analysis);

  IgnarCatchment catchment;
  if (record.flow_m3s.empty()) {
    add_ungauged(analysis);
  } else {
    const auto count = static_cast<std::size_t>(std::ceil(method.floods_per_year * analysis.years));
    catchment = calibrate_ignar(record, options.area_km2.value_or(kNan), storms, count, rule.dry_h);
    if (catchment.routing.empty()) {
      throw InputError(fault::kTooFew, option_name("flow"),
                       fmt::format("fewer than {} of the {} deepest storms have runoff without a gap; check the "
                                   "column and its unit, raise {}, or analyse the rain alone",
                                   kFewestIgnarFloods, catchment.floods.size(), option_name("floods_per_year")));
    }
    add_gauged(catchment, analysis);
  }
  analysis.warnings.add("one-storm-a-year", "",
                        fmt::format("this method draws one smooth storm a year, which can make frequent floods far too "
                                    "low; compare with observed peaks or with {} rahman",
                                    option_name("method")));
  analysis.folder.files.push_back({"events.csv", storms_csv(record, storms, catchment)});
}

}  // namespace spate::record_analysis
