#include "spate/workflows/calibrate.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <utility>

#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/core/text.hh"
#include "spate/model/keys.hh"
#include "spate/workflows/scenario_summary.hh"

namespace spate {
namespace {

/// With fewer floods, one odd flood can move the average, and the user is warned.
constexpr std::size_t kFewestTrustedFloods = 4;

/// Below this median efficiency, a model that is given each flood's volume still misses its shape.
constexpr double kPoorRoutingEfficiency = 0.6;

RoutingParameters parameters_to_fit(const Routing& routing, const std::optional<std::vector<std::string>>& wanted) {
  RoutingParameters parameters = parameters_of(routing);
  if (!wanted) return parameters;
  std::vector<std::string_view> keys;
  for (RoutingParameter& parameter : parameters) {
    parameter.free = std::ranges::count(*wanted, parameter.key) > 0;
    keys.push_back(parameter.key);
  }
  const auto unknown =
      std::ranges::find_if(*wanted, [&](const auto& key) { return std::ranges::count(keys, key) == 0; });
  if (!wanted->empty() && unknown == wanted->end()) return parameters;
  throw InputError(fault::kUnknown, option_name("fit"),
                   fmt::format("found \"{:.40}\"; expected keys of the case's routing, parted by commas: {}",
                               wanted->empty() ? "" : *unknown, fmt::join(keys, ", ")));
}

/// Columns that bear the gauges' names go by those names, and others by their order.
void order_gauges(Record& record, const std::vector<std::string>& gauges, Warnings& warnings) {
  if (record.gauges.size() == 1) {
    if (gauges.size() > 1) warnings.add("one-gauge", "", "the one column of rain is taken to fall on every zone alike");
    return;
  }
  if (record.gauges.size() != gauges.size()) {
    throw InputError(fault::kConflict, option_name("rain"),
                     fmt::format("found {} columns of rain; expected one{}", record.gauges.size(),
                                 gauges.empty() ? ", or a clark routing with gauges and zone_weights"
                                                : fmt::format(", or one for each of {}", fmt::join(gauges, ", "))));
  }
  if (!std::ranges::is_permutation(record.gauges, gauges)) {
    warnings.add("gauges-by-order", "",
                 fmt::format("the columns {} are taken for the gauges {}, in that order",
                             fmt::join(record.gauges, ", "), fmt::join(gauges, ", ")));
    return;
  }
  for (std::size_t i = 0; i < gauges.size(); ++i) {
    const auto place = static_cast<std::size_t>(std::ranges::find(record.gauges, gauges[i]) - record.gauges.begin());
    std::swap(record.gauges[i], record.gauges[place]);
    std::swap(record.rain_mm[i], record.rain_mm[place]);
  }
}

/// Whether the flood at `place` in order of time is left out for validation. Those floods are spread evenly, whatever
/// their size or fit, and the first is never one of them.
bool is_left_out(std::size_t place, double share) {
  constexpr double kRounding = 1e-9;  // so that three thirds make one
  const auto due = [&](std::size_t count) { return std::floor(static_cast<double>(count) * share + kRounding); };
  return due(place + 1) > due(place);
}

void fit_floods(std::vector<Flood> floods, const CalibrateOptions& options, RoutingCalibration& result) {
  std::vector<FloodFit> fits;
  for (Flood& flood : floods) {
    CalibratedFlood event{.flood = std::move(flood)};
    event.rain_mm = catchment_rain_mm(result.scenario, event.flood);
    event.total_rain_mm = std::accumulate(event.rain_mm.begin(), event.rain_mm.end(), 0.0);
    if (!is_left_out(result.floods.size(), options.validate))
      event.own = fits.emplace_back(fit_flood(result.scenario, event.flood, result.parameters, options.comparison));
    result.floods.push_back(std::move(event));
  }
  result.parameters = average_parameters(result.scenario.routing, fits);
  std::vector<Scores> own, used, left_out;
  for (CalibratedFlood& event : result.floods) {
    event.modelled = model_flood(result.scenario, event.flood, result.parameters, options.comparison);
    if (event.own) own.push_back(event.own->scores);
    (event.own ? used : left_out).push_back(event.modelled.scores);
  }
  result.own_fits = {own.size(), median_scores(own)};
  result.calibration = {used.size(), median_scores(used)};
  result.validation = {left_out.size(), median_scores(left_out)};
}

void warn_of_doubts(RoutingCalibration& result) {
  if (const std::size_t used = result.calibration.floods; used < kFewestTrustedFloods) {
    result.warnings.add("few-floods", "",
                        fmt::format("the parameters rest on only {}", counted(static_cast<double>(used), "flood")));
  }
  const bool validated = result.validation.floods > 0;
  if (!validated)
    result.warnings.add("not-validated", "", "no flood was left out, so the parameters are not validated");
  const double efficiency = (validated ? result.validation : result.calibration).scores.efficiency;
  if (efficiency < kPoorRoutingEfficiency) {
    result.warnings.add("poor-calibration", "",
                        fmt::format("the fit is poor, with a median efficiency of {:.2f}: the rain may not stand for "
                                    "the catchment, or the routing not suit it",
                                    efficiency));
  }
  for (const RoutingParameter& parameter : result.parameters) {
    if (!parameter.free || !parameter.key.ends_with("_h") || parameter.value >= step_h(result.record) / 2) continue;
    result.warnings.add(
        "coarse-record", "",
        fmt::format("routing.{} is less than half the record's step of {:g} h, which can hardly show it", parameter.key,
                    step_h(result.record)));
  }
}

/// The calibration is worth keeping, so a case whose doubts no longer suit it is still written.
void warn_of_old_doubts(const CaseDocument& document, Warnings& warnings) {
  std::string advice = "check that its doubts suit the new routing";
  try {
    static_cast<void>(document.validate());
  } catch (const InputError& error) {
    advice = "it will not run until you mend this: " + error.faults().front().text();
  }
  warnings.add("uncertainty-not-calibrated", "", "the calibrated case keeps its [uncertainty]; " + advice);
}

CaseDocument calibrated_case(CaseDocument document, const ScreenedRecord& record, RoutingCalibration& result) {
  const std::size_t warned_already = document.warnings().size();
  std::vector<std::string_view> keys;
  for (const RoutingParameter& parameter : result.parameters) {
    if (!parameter.free) continue;
    keys.push_back(parameter.key);
    try {
      document.set(dotted("routing", parameter.key), six_digits(parameter.value));
    } catch (const InputError&) {
      throw InputError(
          fault::kConflict, option_name("output"),
          fmt::format("a sweep of the case would overwrite the calibrated routing; drop the sweeps with {} 'sweep=[]'",
                      option_name("set")));
    }
    for (const Variable& variable : variables(result.scenario)) {
      if (variable.quantity != parameter.quantity || std::holds_alternative<double>(variable.distribution)) continue;
      result.warnings.add(
          "replaced-distribution", "",
          fmt::format("routing.{} was a distribution, and is a number in the calibrated case", parameter.key));
    }
  }
  const std::vector<Diagnostic> changes = document.warnings().values();
  for (const Diagnostic& each : std::span(changes).subspan(warned_already)) {
    result.warnings.add(each.followed_by(" in the calibrated case"));
  }
  if (document.get("uncertainty")) warn_of_old_doubts(document, result.warnings);
  document.comment("", fmt::format("routing: {} calibrated on {} of {}", fmt::join(keys, ", "),
                                   counted(static_cast<double>(result.calibration.floods), "flood"),
                                   printable(record_name(record))));
  return document;
}

}  // namespace

RoutingCalibration calibrate(const CaseDocument& document, RecordSource source, const CalibrateOptions& options) {
  if (!source.more_paths.empty() && !source.reading.flow) source.reading.flow = "";
  if (!has_flow(source))
    throw InputError(fault::kMissing, option_name("flow"), "missing; name the record's column of flow");
  kFloodCountOption.check(static_cast<double>(options.events));
  kValidateOption.check(options.validate);
  const Case input = document.validate();
  RoutingCalibration result{.title = input.study.title,
                            .chosen = choose_scenario(options.scenario, input.study),
                            .inputs = input_paths(input),
                            .warnings = input.warnings};
  result.scenario = input.study.scenario(result.chosen.number);
  require_event_model(result.scenario, "calibrating a routing");
  result.parameters = parameters_to_fit(result.scenario.routing, options.fit);

  const std::vector<std::string> gauges = zone_gauges(result.scenario);
  if (source.reading.rain.empty()) source.reading.rain = gauges;
  ScreenedRecord screened = screen_record(std::move(source), result.scenario.catchment.area_km2);
  result.record = std::move(screened.record);
  result.readings = screened.readings;
  for (const HashedFile& file : screened.files) result.inputs.emplace_back(file.path);
  result.warnings.add_all(screened.warnings);
  order_gauges(result.record, gauges, result.warnings);

  FloodSelection selection = select_floods(result.scenario, result.record, options.events);
  if (selection.floods.empty()) {
    throw InputError(fault::kTooFew, screened.path,
                     selection.passed_over.empty() ? "the flow has no peak, so there is no flood to calibrate on"
                                                   : "no flood can be calibrated on. The highest peaks:" +
                                                         passed_over_lines(result.record, selection.passed_over));
  }
  result.passed_over = std::move(selection.passed_over);
  fit_floods(std::move(selection.floods), options, result);
  warn_of_doubts(result);
  if (options.output) result.document = calibrated_case(document, screened, result).move_to(*options.output);
  return result;
}

std::string passed_over_lines(const Record& record, std::vector<PassedOver> peaks) {
  SPATE_EXPECT(std::ranges::all_of(peaks, [&](const PassedOver& peak) { return peak.step < record.flow_m3s.size(); }));
  constexpr std::size_t kMostLines = 5;
  std::ranges::stable_sort(peaks, std::greater(), [&](const PassedOver& peak) { return record.flow_m3s[peak.step]; });
  std::string lines;
  for (const PassedOver& peak : std::span(peaks).first(std::min(peaks.size(), kMostLines))) {
    lines += fmt::format("\n  {} m³/s at {}: {}", rounded(record.flow_m3s[peak.step]),
                         time_text(end_of(record, peak.step)), peak.reason);
  }
  if (peaks.size() > kMostLines) lines += fmt::format("\n  and {} lower", peaks.size() - kMostLines);
  return lines;
}

std::string hydrographs_csv(const RoutingCalibration& result) {
  std::string text = "event,role,time,rain_mm,baseflow_m3s,observed_m3s,modelled_m3s,own_fit_m3s\n";
  for (std::size_t number = 0; const CalibratedFlood& event : result.floods) {
    for (std::size_t i = 0; i < event.rain_mm.size(); ++i) {
      const double base = event.flood.baseflow_m3s[i];
      text += fmt::format("{},{},{},{:.6g},{:.6g},{:.6g},{:.6g},{}\n", number, role_of(event),
                          time_text(end_of(result.record, event.flood.stretch.first + i)), event.rain_mm[i], base,
                          base + event.flood.direct_m3s[i], base + event.modelled.direct_m3s[i],
                          event.own ? fmt::format("{:.6g}", base + event.own->direct_m3s[i]) : "");
    }
    ++number;
  }
  return text;
}

}  // namespace spate
