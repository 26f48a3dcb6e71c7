// The [uncertainty] of a case from the continuous method, and its file of parameter sets.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/text.hh"
#include "spate/formats/parameter_sets_file.hh"
#include "spate/model/keys.hh"
#include "spate/records/flood_doubt.hh"
#include "workflows/analyse/continuous.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

constexpr std::string_view kSetsFile = "parameter-sets.csv";

/// Eight for each set. More would make the ends of the band more exact, and the run longer.
constexpr int kRealisations = 256;

constexpr int kDoubtDigits = 2;

/// As factors and offsets, so that the band follows a parameter that the user changes or sweeps.
std::string sets_csv(const ContinuousFit& fit) {
  const ContinuousCatchment& chosen = fit.scaled.scenario.continuous.value();
  const std::vector<schema::SoilParameter> parameters = calibrated_parameters(*fit.weather);
  const auto applied = [](const schema::SoilParameter& each) {
    return each.input.range.min > 0 ? Applied::factor : Applied::offset;
  };
  std::string text;
  for (const schema::SoilParameter& each : parameters)
    text += parameter_heading(dotted("continuous", each.input.key), applied(each)) + ',';
  text += parameter_heading("continuous.peak_factor", Applied::factor) + '\n';
  for (const GoodModel& set : fit.scaled.good) {
    for (const schema::SoilParameter& each : parameters) {
      // Both as a case has them, so that rounding takes no set out of range, and leaves the chosen one unchanged.
      const double own = significant(chosen.model.*each.value, kFittedDigits);
      const double value = significant(set.model.*each.value, kFittedDigits);
      text += fitted_value(applied(each) == Applied::factor ? value / own : value - own).text() + ',';
    }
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
  // Three standard deviations, which leaves room to change the shape itself within its range.
  constexpr double kFurthestShape = 0.25;
  const double own = std::abs(fit.scaled.scenario.continuous.value().tail_shape);
  const double furthest =
      std::min(kFurthestShape, std::floor(100 * (find_path("storm.depth.tail_shape")->range.max - own) - 1) / 100);
  const CaseValue shape = CaseValue::table({{"distribution", "normal"},
                                            {"mean", 0},
                                            {"sd", CaseValue(doubts.tail_shape).with_digits(kDoubtDigits)},
                                            {"min", -furthest},
                                            {"max", furthest},
                                            {"offset", true}});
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
      .set("uncertainty.keys.storm.depth.tail_shape", shape, "how rare floods grow")
      .set("uncertainty.keys.continuous.event_factor", unknown_factor(doubts.model_factor), "the model's own error");
  analysis.folder.files.push_back({kSetsFile, sets_csv(fit)});
}

}  // namespace spate::record_analysis
