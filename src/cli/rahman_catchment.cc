// spate analyse --method rahman: the losses, routing and baseflow.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>

#include "inputs.hh"
#include "rahman.hh"
#include "spate/records/calibration.hh"
#include "spate/records/quality.hh"
#include "spate/records/storms.hh"

namespace spate::cli {
namespace {

constexpr std::ptrdiff_t kFewestFloods = 3;
constexpr double kLargeBiasPercent = 10;
constexpr double kLargeCoreBiasPercent = 20;
constexpr double kLargeErrorPercent = 40;

struct NamedRouting {
  std::string name;
  Routing routing;  ///< its times only start the search
};

NamedRouting chosen_routing(const Arguments& arguments) {
  const std::optional<double> m = number_option(arguments, "--storage-exponent", 0.2, 1);
  const std::string name = arguments.has("--routing") ? arguments.one("--routing") : "nonlinear-storage";
  if (name == "nonlinear-storage") return {name, NonlinearStorageRouting{10.0, m.value_or(0.8)}};
  if (m) throw InputError("--storage-exponent", "belongs to --routing nonlinear-storage; leave it out");
  if (name == "clark") return {name, ClarkRouting{3.0, 5.0}};
  if (name == "wackermann") return {name, WackermannRouting{0.5, 2.0, 6.0}};
  if (name == "scs") return {name, ScsRouting{.concentration_h = 8.0}};
  throw unexpected("--routing", name, "nonlinear-storage, clark, wackermann or scs");
}

std::string routing_head(const std::string& name) {
  return fmt::format("[routing]\nmethod = \"{}\"\n{}", name, name == "scs" ? "shape = \"triangular\"\n" : "");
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

void add_blanks(const AnalysisInput& input, std::span<const Core> cores, Analysis& analysis) {
  refuse_without(input.arguments, "--flow", {"--calibration", "--runoff-threshold", "--storage-exponent"});
  const auto [name, routing] = chosen_routing(input.arguments);
  analysis.to_supply = {"loss.initial_mm", "loss.continuing_mm_h"};
  analysis.tables += fmt::format(
      "# Rain alone cannot give the values below. Take them from regional studies or a similar gauged catchment.\n"
      "[loss]\nmethod = \"initial-continuing\"\ninitial_mm = {0}  # of a complete storm: a number or a distribution\n"
      "continuing_mm_h = {0}\nstorm_core = true\n\n{1}",
      kSupply, routing_head(name));
  for (const RoutingParameter& each : parameters_of(routing)) {
    analysis.tables += fmt::format("{} = {}\n", each.key, each.free ? std::string(kSupply) : case_number(each.value));
    if (each.free) analysis.to_supply.push_back(fmt::format("routing.{}", each.key));
  }
  analysis.tables += fmt::format("\n[baseflow]\nflow_m3s = {}  # 0 for none\n", kSupply);
  analysis.to_supply.emplace_back("baseflow.flow_m3s");
  std::string text = fmt::format("{}\n", kCoreColumns);
  for (const Core& core : cores) text += core_cells(input.record, core) + '\n';
  analysis.files.push_back({"events.csv", text});
}

/// `model` and `modelled` hold only the responses that are used.
NamedText events_file(const Record& record, std::span<const StormResponse> responses, const StormModel& model,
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
  return {"events.csv", text};
}

/// Modelled against observed values, as percentages of the observed sum.
class Errors {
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

void add_scores(std::span<const StormResponse> used, const StormModel& model, std::span<const ModelledResponse> modelled,
                Analysis& analysis) {
  Errors peaks, volumes, core_peaks, core_volumes;
  for (std::size_t i = 0; i < used.size(); ++i) {
    peaks.add(modelled[i].peak_m3s, used[i].peak_m3s);
    volumes.add(modelled[i].runoff_mm, used[i].runoff_mm);
    core_peaks.add(modelled[i].core_peak_m3s * (1 + model.peak_fraction) + model.baseflow_m3s,
                   used[i].peak_m3s + used[i].before_m3s);
    core_volumes.add(modelled[i].core_runoff_mm, used[i].runoff_mm);
  }
  analysis.figures.insert(
      analysis.figures.end(),
      {{"calibration", "events", "storms used", static_cast<double>(used.size())},
       {"calibration", "peak_bias_percent", "bias in peaks, %", peaks.bias_percent()},
       {"calibration", "volume_bias_percent", "bias in volumes, %", volumes.bias_percent()},
       {"calibration", "peak_error_percent", "mean error in a peak, %", peaks.error_percent()},
       {"calibration", "volume_error_percent", "mean error in a volume, %", volumes.error_percent()},
       {"calibration", "core_peak_bias_percent", "bias in peaks from the cores alone, %", core_peaks.bias_percent()},
       {"calibration", "core_volume_bias_percent", "bias in volumes from the cores alone, %",
        core_volumes.bias_percent()}});
  const std::string biases = fmt::format("{:+.1f}% in peaks and {:+.1f}% in volumes", peaks.bias_percent() + 0.0,
                                         volumes.bias_percent() + 0.0);
  analysis.tables += fmt::format("# Calibrated on {} storms, with a bias of {}.\n", used.size(), biases);
  if (std::max(std::abs(peaks.bias_percent()), std::abs(volumes.bias_percent())) > kLargeBiasPercent) {
    analysis.warnings.push_back("the calibration has a bias of " + biases + "; try another --calibration or --routing");
  }
  if (std::abs(core_peaks.bias_percent()) > kLargeCoreBiasPercent) {
    analysis.warnings.push_back(fmt::format(
        "as a simulation sees them, the cores miss their storms' recorded peaks by {:+.0f}%, and its floods will too; "
        "where cores are nearly whole storms, loss.storm_core = false suits them better",
        core_peaks.bias_percent()));
  }
  if (peaks.error_percent() > kLargeErrorPercent) {
    analysis.warnings.push_back(fmt::format(
        "the model misses a recorded peak by {:.0f}% on average, so its floods are doubtful. Intense rain may not be "
        "what floods this catchment: see events.csv",
        peaks.error_percent()));
  }
}

void add_model(const std::string& routing_name, const StormModel& model, Analysis& analysis) {
  const Distribution initial = initial_losses(model.initial_mm);
  const double mean_mm = std::accumulate(model.initial_mm.begin(), model.initial_mm.end(), 0.0) /
                         static_cast<double>(model.initial_mm.size());
  analysis.figures.push_back({"loss", "initial_mm", "mean initial loss, mm", mean_mm});
  analysis.figures.push_back({"loss", "continuing_mm_h", "continuing loss, mm/h", model.continuing_mm_h});
  analysis.tables += fmt::format(
      "[loss]\nmethod = \"initial-continuing\"\ninitial_mm = {}\ncontinuing_mm_h = {}\n"
      "storm_core = true  # the initial loss is a complete storm's, and a core bears part of it\n\n"
      "{}",
      case_value(initial), case_number(model.continuing_mm_h), routing_head(routing_name));
  for (const RoutingParameter& each : parameters_of(model.routing)) {
    analysis.figures.push_back({"routing", std::string(each.key), std::string(each.key), each.value});
    analysis.tables += fmt::format("{} = {}\n", each.key, case_number(each.value));
  }
  analysis.figures.push_back({"baseflow", "flow_m3s", "flow, m³/s", model.baseflow_m3s});
  analysis.figures.push_back(
      {"baseflow", "peak_fraction", "share of a peak added for rain outside the core", model.peak_fraction});
  analysis.tables += fmt::format("\n[baseflow]\nflow_m3s = {}\n", case_number(model.baseflow_m3s));
  if (model.peak_fraction > 0) {
    analysis.tables +=
        fmt::format("peak_fraction = {}  # what a storm's rain outside its core adds to the modelled peak\n",
                    case_number(model.peak_fraction));
  }
}

void warn_of_unused(std::span<const StormResponse> responses, Analysis& analysis) {
  std::map<std::string_view, int> reasons;
  for (const StormResponse& each : responses) {
    if (!each.unused.empty()) ++reasons[each.unused];
  }
  for (const auto& [reason, count] : reasons) {
    analysis.warnings.push_back(fmt::format("the calibration leaves out {} of {} storms ({}); see events.csv", count,
                                            responses.size(), reason));
  }
}

}  // namespace

void add_catchment(const AnalysisInput& input, std::span<const Core> cores, Analysis& analysis) {
  const Record& record = input.record;
  if (record.flow_m3s.empty()) {
    add_blanks(input, cores, analysis);
    return;
  }
  const Arguments& arguments = input.arguments;
  const auto [name, routing] = chosen_routing(arguments);
  const std::string calibration = arguments.has("--calibration") ? arguments.one("--calibration") : "balanced";
  if (calibration != "balanced" && calibration != "per-event") {
    throw unexpected("--calibration", calibration, "balanced or per-event");
  }
  const double threshold_mm_h = number_option(arguments, "--runoff-threshold", 1e-6, 10).value_or(0.01);
  const auto responses = find_responses(record, input.area_km2, cores, dry_spell_h(arguments), threshold_mm_h);
  std::vector<StormResponse> used;
  std::ranges::copy_if(responses, std::back_inserter(used), [](const StormResponse& each) { return each.unused.empty(); });
  const auto floods = std::ranges::count_if(
      used, [](const StormResponse& each) { return each.rise < each.window.end && each.peak_m3s > 0; });
  const auto too_few = [&] {
    return InputError(
        arguments.one("RECORD"),
        fmt::format("too few floods to calibrate on: {} of the {} storm cores have a sound record of flow, "
                    "and the river rose in {}. Check the flow's column and unit and the area, lower "
                    "--runoff-threshold, or leave out --flow",
                    used.size(), cores.size(), floods));
  };
  if (floods < kFewestFloods) throw too_few();
  const StormModel model =
      calibration == "balanced"
          ? balance_storms(record, input.area_km2, used, routing_shape(record, input.area_km2, used, routing))
          : fit_each_storm(record, input.area_km2, used, routing);
  if (std::isnan(model.continuing_mm_h)) throw too_few();
  const std::vector<ModelledResponse> modelled = model_responses(record, input.area_km2, used, model);
  warn_of_unused(responses, analysis);
  add_scores(used, model, modelled, analysis);
  add_model(name, model, analysis);
  analysis.files.push_back(events_file(record, responses, model, modelled));
}

}  // namespace spate::cli
