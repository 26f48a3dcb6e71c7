#include "spate/records/responses.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

/// A flood is followed past its core for so many median lags, and for at least a day. A lag is sought within five days.
constexpr double kLagsInTail = 4, kShortestTailH = 24, kLongestLagH = 120;

constexpr double kNextStormShare = 0.1;    // of this storm's depth: less rain than that is not another storm
constexpr double kMostRunoffShare = 1.25;  // allows for a gauge that catches too little
constexpr double kLongestWindowH = 2000;   // rain that goes on for longer is not one storm
constexpr double kFarLossQuartiles = 4;    // times the upper quartile: Tukey's far fence, if the lower one is zero
constexpr double kLeastFarLossMm = 25;     // a smaller loss is believable, whatever the others are

/// Initial losses count as one number if their standard deviation is within this share of their mean, or this depth.
constexpr double kLeastLossCv = 0.05, kLeastLossSdMm = 0.1;
constexpr double kLossBoundFactor = 1.25;  // on the largest initial loss, for the upper bound of their distribution

/// The step, at most `tail` past the core, at which later storms have brought rain that matters, or the record has a
/// gap.
std::size_t window_end(const Record& record, const Core& core, std::size_t tail) {
  const std::vector<double>& rain = record.rain_mm.front();
  const std::size_t last = std::min(core.steps.end + tail, rain.size());
  double allowed_mm = kNextStormShare * storm_depth_mm(rain, core.storm);
  for (std::size_t i = core.steps.end; i < last; ++i) {
    if (i >= core.storm.end) allowed_mm -= rain[i];
    if (!(allowed_mm >= 0) || std::isnan(record.flow_m3s[i])) return i;
  }
  return last;
}

/// Some multiples of the median time from the middle of a core to the highest flow after it.
std::size_t tail_steps(const Record& record, std::span<const Core> cores) {
  std::vector<std::size_t> lags;
  for (const Core& core : cores) {
    const std::size_t end = window_end(record, core, static_cast<std::size_t>(kLongestLagH / step_h(record)));
    const auto flow = within(record.flow_m3s, {std::midpoint(core.steps.first, core.steps.end), end});
    lags.push_back(static_cast<std::size_t>(std::ranges::max_element(flow) - flow.begin()));
  }
  std::ranges::sort(lags);
  const double lag = lags.empty() ? 0 : static_cast<double>(lags[lags.size() / 2]);
  return static_cast<std::size_t>(std::max({kLagsInTail * lag, kShortestTailH / step_h(record), 3.0}));
}

std::string_view why_unused(const Record& record, const StormResponse& response, double dry_h) {
  const auto [first, end] = response.window;
  if (!is_whole(record.rain_mm.front(), response.core.storm, step_h(record), dry_h)) return "a gap in the rain";
  const auto flow = within(record.flow_m3s, {first - 1, std::min(end + 1, length(record))});
  const auto gap = std::ranges::find_if(flow, [](double value) { return std::isnan(value); });
  // A gap may end the window, but only once the flood has fallen by half.
  const bool has_fallen = gap + 1 == flow.end() && 2 * gap[-1] <= flow[0] + *std::max_element(flow.begin(), gap);
  if (gap != flow.end() && !has_fallen) return "a gap in the flow";
  if (static_cast<double>(end - first) * step_h(record) > kLongestWindowH) return "the rain never stops";
  return {};
}

void measure(const Record& record, double area_km2, double threshold_mm_h, StormResponse& response) {
  const auto [first, end] = response.window;
  response.before_m3s = record.flow_m3s[first - 1];
  response.rise = end;
  double lowest_m3s = response.before_m3s;  // the river may still be falling when the storm starts
  for (std::size_t i = first; i < end; ++i) {
    const double flow = record.flow_m3s[i];
    lowest_m3s = std::min(lowest_m3s, flow);
    if (response.rise == end && flow - lowest_m3s > threshold_mm_h * m3s_per_mm_h(area_km2)) {
      response.rise = i;
      response.rise_m3s = flow - lowest_m3s;
    }
    const double direct_m3s = std::max(0.0, flow - response.before_m3s);
    response.peak_m3s = std::max(response.peak_m3s, direct_m3s);
    response.runoff_mm += direct_m3s * step_h(record) / m3s_per_mm_h(area_km2);
  }
  const std::vector<double>& rain = record.rain_mm.front();
  response.initial_mm = storm_depth_mm(rain, {first, std::min(response.rise, rain_of(response).end)});
  if (response.runoff_mm > kMostRunoffShare * storm_depth_mm(rain, response.window)) {
    response.unused = "more runoff than rain";
  }
}

/// Snow, or a fault of a gauge or its clock, looks like a vast initial loss, and one such ruins a fit by moments.
void set_aside_far_losses(std::vector<StormResponse>& responses) {
  std::vector<double> losses;
  for (const StormResponse& response : responses) {
    if (response.unused.empty()) losses.push_back(response.initial_mm);
  }
  if (losses.empty()) return;
  std::ranges::sort(losses);
  const double fence_mm = std::max(kFarLossQuartiles * losses[3 * losses.size() / 4], kLeastFarLossMm);
  for (StormResponse& response : responses) {
    if (response.unused.empty() && response.initial_mm > fence_mm) response.unused = "the river rose far too late";
  }
}

}  // namespace

Stretch rain_of(const StormResponse& response) {
  return {response.window.first, std::min(response.core.storm.end, response.window.end)};
}

std::vector<StormResponse> find_responses(const Record& record, double area_km2, std::span<const Core> cores,
                                          double dry_h, double threshold_mm_h) {
  SPATE_EXPECT(record.flow_m3s.size() == length(record));
  const std::size_t tail = tail_steps(record, cores);
  std::vector<StormResponse> responses;
  for (const Core& core : cores) {
    StormResponse response{.core = core, .window = {core.storm.first, window_end(record, core, tail)}};
    response.unused = why_unused(record, response, dry_h);
    if (response.unused.empty()) measure(record, area_km2, threshold_mm_h, response);
    responses.push_back(response);
  }
  set_aside_far_losses(responses);
  return responses;
}

Distribution initial_losses(std::span<const double> initial_mm) {
  SPATE_EXPECT(!initial_mm.empty());
  const auto count = static_cast<double>(initial_mm.size());
  const double mean = std::accumulate(initial_mm.begin(), initial_mm.end(), 0.0) / count;
  double variance = 0;
  for (const double each : initial_mm) variance += (each - mean) * (each - mean) / count;
  if (std::sqrt(variance) <= std::max(kLeastLossCv * mean, kLeastLossSdMm)) return mean;
  return Beta{mean, std::sqrt(variance), {0, kLossBoundFactor * std::ranges::max(initial_mm)}};
}

}  // namespace spate
