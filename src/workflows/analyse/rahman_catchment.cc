// Rahman's method: the losses, routing and baseflow.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>

#include "spate/core/error.hh"
#include "spate/model/keys.hh"
#include "spate/records/responses.hh"
#include "spate/records/storms.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

/// The fewest from which a median can set one odd flood aside.
constexpr std::ptrdiff_t kFewestFloods = 3;

/// The m that Rahman's paper takes.
constexpr double kUsualStorageExponent = 0.8;

/// Past these a calibration gets a warning. The balanced one leaves no bias where the model suits the catchment; the
/// cores alone are not calibrated on, and a single peak scatters more than the sum of all.
constexpr double kLargeBiasPercent = 10;
constexpr double kLargeCoreBiasPercent = 20;
constexpr double kLargeErrorPercent = 40;

/// Its times only start the search.
Routing starting_routing(const RahmanOptions& method) {
  kStorageExponentOption.check(method.storage_exponent);
  if (method.routing == "nonlinear-storage")
    return NonlinearStorageRouting{.k = 10.0, .m = method.storage_exponent.value_or(kUsualStorageExponent)};
  if (method.storage_exponent) {
    throw InputError(fault::kConflict, option_name("storage_exponent"),
                     fmt::format("belongs to {} nonlinear-storage; leave it out", option_name("routing")));
  }
  if (method.routing == "clark") return ClarkRouting{.concentration_h = 3.0, .storage_h = 5.0};
  if (method.routing == "wackermann") return WackermannRouting{.split = 0.5, .k1_h = 2.0, .k2_h = 6.0};
  if (method.routing == "scs") return ScsRouting{.concentration_h = 8.0};
  throw InputError(
      fault::kUnknown, option_name("routing"),
      fmt::format("found \"{:.40}\"; expected nonlinear-storage, clark, wackermann or scs", method.routing));
}

void set_routing_method(std::string_view name, CaseDocument& document) {
  document.set("routing.method", name);
  if (name == "scs") document.set("routing.shape", "triangular");
}

constexpr std::string_view kCoreColumns = "storm_start,storm_h,storm_mm,core_start,core_h,core_mm,ratio";

std::string core_cells(const Record& record, const Core& core) {
  const auto cells = [&](Stretch steps) {
    return fmt::format("{},{:g},{:.2f}", time_text(end_of(record, steps.first) - record.step),
                       static_cast<double>(steps.end - steps.first) * step_h(record),
                       storm_depth_mm(record.rain_mm.front(), steps));
  };
  return fmt::format("{},{},{:.3f}", cells(core.storm), cells(core.steps), core.ratio);
}

void add_blanks(std::string_view routing_name, const Routing& routing, std::span<const Core> cores,
                Analysis& analysis) {
  CaseDocument& document = analysis.folder.document;
  document.set("loss.method", "initial-continuing")
      .comment(
          "loss",
          "Rain alone cannot give the values below. Take them from regional studies or a similar gauged catchment.");
  leave_to_user(analysis, "loss.initial_mm", "of a complete storm: a number or a distribution");
  leave_to_user(analysis, "loss.continuing_mm_h");
  document.set("loss.storm_core", true);
  set_routing_method(routing_name, document);
  for (const RoutingParameter& each : parameters_of(routing)) {
    if (each.free) {
      leave_to_user(analysis, dotted("routing", each.key));
    } else {
      document.set(dotted("routing", each.key), fitted_value(each.value));
    }
  }
  leave_to_user(analysis, "baseflow.flow_m3s", "0 for none");
  std::string text = fmt::format("{}\n", kCoreColumns);
  for (const Core& core : cores) text += core_cells(analysis.input.record, core) + '\n';
  analysis.folder.files.push_back({"events.csv", text});
}

/// `model` and `modelled` hold only the responses that are used.
std::string responses_csv(const Record& record, std::span<const StormResponse> responses, const StormModel& model,
                          std::span<const ModelledResponse> modelled) {
  std::string text = fmt::format(
      "{},flow_before_m3s,initial_loss_mm,direct_peak_m3s,modelled_direct_peak_m3s,runoff_mm,"
      "modelled_runoff_mm,left_out\n",
      kCoreColumns);
  std::size_t i = 0;
  for (const StormResponse& each : responses) {
    text += core_cells(record, each.core);
    if (!each.unused.empty()) {
      text += fmt::format(",,,,,,,{}\n", each.unused);
      continue;
    }
    text += fmt::format(",{:.4g},{:.2f},{:.4g},{:.4g},{:.2f},{:.2f},\n", each.before_m3s, model.initial_mm[i],
                        each.peak_m3s, modelled[i].peak_m3s, each.runoff_mm, modelled[i].runoff_mm);
    ++i;
  }
  return text;
}

/// Modelled against observed values, as percentages of the observed sum, to one decimal.
class ModelErrors {
 public:
  void add(double modelled, double observed) {
    signed_ += modelled - observed;
    absolute_ += std::abs(modelled - observed);
    observed_ += observed;
  }
  [[nodiscard]] double bias_percent() const { return std::round(1000 * signed_ / observed_) / 10; }
  [[nodiscard]] double error_percent() const { return std::round(1000 * absolute_ / observed_) / 10; }

 private:
  double signed_ = 0, absolute_ = 0, observed_ = 0;
};

void add_scores(std::span<const StormResponse> used, const StormModel& model,
                std::span<const ModelledResponse> modelled, Analysis& analysis) {
  ModelErrors peaks, volumes, core_peaks, core_volumes;
  for (std::size_t i = 0; i < used.size(); ++i) {
    peaks.add(modelled[i].peak_m3s, used[i].peak_m3s);
    volumes.add(modelled[i].runoff_mm, used[i].runoff_mm);
    core_peaks.add(modelled[i].core_peak_m3s * (1 + model.peak_fraction) + model.baseflow_m3s,
                   used[i].peak_m3s + used[i].before_m3s);
    core_volumes.add(modelled[i].core_runoff_mm, used[i].runoff_mm);
  }
  analysis.summary.push_back(
      {"calibration",
       {{"events", "storms used", static_cast<double>(used.size())},
        {"peak_bias_percent", "bias in peaks, %", peaks.bias_percent()},
        {"volume_bias_percent", "bias in volumes, %", volumes.bias_percent()},
        {"peak_error_percent", "mean error in a peak, %", peaks.error_percent()},
        {"volume_error_percent", "mean error in a volume, %", volumes.error_percent()},
        {"core_peak_bias_percent", "bias in peaks from the cores alone, %", core_peaks.bias_percent()},
        {"core_volume_bias_percent", "bias in volumes from the cores alone, %", core_volumes.bias_percent()}}});
  const std::string biases = fmt::format("{:+.1f}% in peaks and {:+.1f}% in volumes", peaks.bias_percent() + 0.0,
                                         volumes.bias_percent() + 0.0);  // adding 0 turns −0 into 0
  analysis.folder.document.comment("loss",
                                   fmt::format("Calibrated on {} storms, with a bias of {}.", used.size(), biases));
  if (std::max(std::abs(peaks.bias_percent()), std::abs(volumes.bias_percent())) > kLargeBiasPercent) {
    analysis.warnings.add("biased-calibration", "",
                          fmt::format("the calibration has a bias of {}; try another {} or {}", biases,
                                      option_name("calibration"), option_name("routing")));
  }
  if (std::abs(core_peaks.bias_percent()) > kLargeCoreBiasPercent) {
    analysis.warnings.add(
        "biased-cores", "",
        fmt::format(
            "as a simulation sees them, the cores miss their storms' recorded peaks by {:+.0f}%, and its floods "
            "will too; where cores are nearly whole storms, loss.storm_core = false suits them better",
            core_peaks.bias_percent()));
  }
  if (peaks.error_percent() > kLargeErrorPercent) {
    analysis.warnings.add("poor-calibration", "",
                          fmt::format("the model misses a recorded peak by {:.0f}% on average, so its floods are "
                                      "doubtful. Intense rain may not be what floods this catchment: see events.csv",
                                      peaks.error_percent()));
  }
}

void add_model(std::string_view routing_name, const StormModel& model, Analysis& analysis) {
  CaseDocument& document = analysis.folder.document;
  const Distribution initial = initial_losses(model.initial_mm);
  const double mean_mm = std::accumulate(model.initial_mm.begin(), model.initial_mm.end(), 0.0) /
                         static_cast<double>(model.initial_mm.size());
  analysis.summary.push_back({"loss",
                              {{"initial_mm", "mean initial loss, mm", mean_mm},
                               {"continuing_mm_h", "continuing loss, mm/h", model.continuing_mm_h}}});
  document.set("loss.method", "initial-continuing")
      .set("loss.initial_mm", std::holds_alternative<double>(initial) ? listed_value(initial) : fitted_value(initial))
      .set("loss.continuing_mm_h", fitted_value(model.continuing_mm_h))
      .set("loss.storm_core", true, "the initial loss is a complete storm's, and a core bears part of it");

  set_routing_method(routing_name, document);
  add_routing_parameters(analysis, parameters_of(model.routing));

  analysis.summary.push_back(
      {"baseflow",
       {{"flow_m3s", "flow, m³/s", model.baseflow_m3s},
        {"peak_fraction", "share of a peak added for rain outside the core", model.peak_fraction}}});
  document.set("baseflow.flow_m3s", fitted_value(model.baseflow_m3s));
  if (model.peak_fraction > 0) {
    document.set("baseflow.peak_fraction", fitted_value(model.peak_fraction),
                 "what a storm's rain outside its core adds to the modelled peak");
  }
}

void warn_of_unused(std::span<const StormResponse> responses, Warnings& warnings) {
  std::map<std::string_view, int> reasons;
  for (const StormResponse& each : responses) {
    if (!each.unused.empty()) ++reasons[each.unused];
  }
  for (const auto& [reason, count] : reasons) {
    warnings.add("storms-left-out", "",
                 fmt::format("the calibration leaves out {} of {} storms ({}); see events.csv", count, responses.size(),
                             reason));
  }
}

}  // namespace

void add_rahman_catchment(const RahmanOptions& method, const AnalyseOptions& options, std::span<const Core> cores,
                          Analysis& analysis) {
  const Record& record = analysis.input.record;
  const Routing routing = starting_routing(method);
  if (record.flow_m3s.empty()) {
    add_blanks(method.routing, routing, cores, analysis);
    return;
  }
  const double area_km2 = options.area_km2.value_or(kNan);
  const auto responses = find_responses(record, area_km2, cores, options.dry_hours, method.runoff_threshold);
  std::vector<StormResponse> used;
  std::ranges::copy_if(responses, std::back_inserter(used), [](const auto& each) { return each.unused.empty(); });
  const auto floods =
      std::ranges::count_if(used, [](const auto& each) { return each.rise < each.window.end && each.peak_m3s > 0; });
  const auto too_few = [&] {
    return InputError(
        fault::kTooFew, analysis.input.path,
        fmt::format("too few floods to calibrate on: {} of the {} storm cores have a sound record of flow, and the "
                    "river rose in {}. Check the flow's column and unit and the area, lower {}, or leave out {}",
                    used.size(), cores.size(), floods, option_name("runoff_threshold"), option_name("flow")));
  };
  if (floods < kFewestFloods) throw too_few();
  const StormModel model = method.calibration == RahmanOptions::Calibration::balanced
                               ? balance_storms(record, area_km2, used, routing_shape(record, area_km2, used, routing))
                               : fit_each_storm(record, area_km2, used, routing);
  if (std::isnan(model.continuing_mm_h)) throw too_few();
  const std::vector<ModelledResponse> modelled = model_responses(record, area_km2, used, model);
  warn_of_unused(responses, analysis.warnings);
  add_scores(used, model, modelled, analysis);
  add_model(method.routing, model, analysis);
  analysis.folder.files.push_back({"events.csv", responses_csv(record, responses, model, modelled)});
}

}  // namespace spate::record_analysis
