// The [uncertainty] of a case from the continuous method, and its file of parameter sets.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/formats/parameter_sets_file.hh"
#include "spate/model/keys.hh"
#include "spate/records/flood_doubt.hh"
#include "workflows/analyse/continuous.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

constexpr std::string_view kSetsFile = "parameter-sets.csv";

/// Eight for each set. They leave the ends of the band within about 2%, and keep a run to a second or two.
constexpr int kRealisations = 256;

constexpr int kDoubtDigits = 2;

/// As factors wherever that has a meaning, so that the band follows a parameter that the user changes or sweeps.
std::string sets_csv(const ContinuousFit& fit) {
  const ContinuousCatchment& chosen = fit.scaled.scenario.continuous.value();
  const std::vector<schema::SoilParameter> parameters = calibrated_parameters(*fit.weather);
  const auto is_factor = [](const schema::SoilParameter& each) { return each.input.range.min > 0; };
  std::string text;
  for (const schema::SoilParameter& each : parameters)
    text += fmt::format("{}continuous.{},", is_factor(each) ? kFactorHeading : "", each.input.key);
  text += fmt::format("{}continuous.peak_factor\n", kFactorHeading);
  for (const GoodModel& set : fit.scaled.good) {
    for (const schema::SoilParameter& each : parameters)
      text += fitted_value(set.model.*each.value / (is_factor(each) ? chosen.model.*each.value : 1)).text() + ',';
    text += fitted_value(set.peak_factor / chosen.peak_factor).text() + '\n';
  }
  return text;
}

CaseValue unknown_factor(double log_sd) {
  constexpr double kLeastSd = 0.001;  // a distribution must have some spread
  return CaseValue::table({{"distribution", "lognormal"},
                           {"log_mean", 0},
                           {"log_sd", CaseValue(std::max(log_sd, kLeastSd)).with_digits(kDoubtDigits)},
                           {"factor", true}});
}

}  // namespace

void write_continuous_uncertainty(const ContinuousFit& fit, Analysis& analysis) {
  const FloodDoubts doubts = flood_doubts(fit.scaled, fit.check.gauged_years);
  const Range& shapes = find_path("storm.depth.tail_shape")->range;
  const Normal shape{fit.scaled.scenario.continuous.value().tail_shape, doubts.tail_shape, {shapes.min, shapes.max}};
  analysis.folder.document
      .comment("uncertainty",
               "What the record leaves unknown, for the band about the floods. Add your own doubts, such as the "
               "gauge's rating.")
      .set("uncertainty.realisations", kRealisations, "0 for no band")
      .set("uncertainty.confidence", 0.9)
      .set("uncertainty.indices", false, "true also finds which doubt matters most, and takes seven times as long")
      .set("uncertainty.file", kSetsFile, "soil models that fit the gauge nearly as well")
      .comment("uncertainty.keys", "")
      .set("uncertainty.keys.continuous.peak_factor",
           unknown_factor(std::hypot(doubts.peak_factor, fit.instantaneous_log_sd)), "few floods are gauged")
      .set("uncertainty.keys.storm.depth.factor", unknown_factor(doubts.depth_factor), "few deep storms are recorded")
      .set("uncertainty.keys.storm.depth.tail_shape", CaseValue(shape).with_digits(kDoubtDigits),
           "how rare floods grow")
      .set("uncertainty.keys.continuous.event_factor", unknown_factor(doubts.model_factor), "the model's own error");
  analysis.folder.files.push_back({kSetsFile, sets_csv(fit)});
}

}  // namespace spate::record_analysis
