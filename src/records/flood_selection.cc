#include "spate/records/flood_selection.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace spate {
namespace {

// Shares of a peak's height above the record's low flow.
constexpr double kApart = 0.3;       // the flow falls to this on both sides of a flood that stands alone
constexpr double kNewRise = 0.05;    // a rise of this much beyond it belongs to another flood
constexpr double kReceded = 0.02;    // the flood ends here
constexpr double kLeastFlood = 0.1;  // of the highest flood chosen

constexpr double kDrySpellH = 6;         ///< before a flood's storm; on a slow river, a quarter of the time of rise
constexpr double kEarliestRainH = 48;    ///< before the rise; on a slow river, twice the time of rise
constexpr std::size_t kFewestSteps = 5;  ///< of direct runoff, for a hydrograph with a shape to fit

class Selector {
 public:
  Selector(const Scenario& scenario, const Record& record)
      : scenario_(scenario), record_(record), flow_(record.flow_m3s), use_(flow_.size(), Use::none) {}

  FloodSelection select(std::size_t most) {
    for (const std::size_t peak : peaks_from_highest()) {
      if (chosen_.floods.size() >= most || height(peak) <= least_height_) break;
      if (use_[peak] == Use::none) consider(peak);
    }
    std::ranges::sort(chosen_.floods, {}, [](const Flood& flood) { return flood.stretch.first; });
    std::ranges::sort(chosen_.passed_over, {}, &PassedOver::step);
    return std::move(chosen_);
  }

 private:
  enum class Use : char { none, seen, chosen };

  struct Side {
    std::size_t lowest = 0;
    bool apart = false;
    bool meets_gap = false;
  };

  [[nodiscard]] double height(std::size_t step) const { return flow_[step] - low_m3s_; }
  [[nodiscard]] std::size_t steps_in(double hours) const {
    return static_cast<std::size_t>(std::ceil(hours / step_h(record_)));
  }

  /// NaN if any gauge has a gap.
  [[nodiscard]] double rain_at(std::size_t step) const {
    double sum = 0;
    for (const std::vector<double>& gauge : record_.rain_mm) sum += gauge[step];
    return sum;
  }

  /// Also finds the low flow, which is passed nine tenths of the time.
  std::vector<std::size_t> peaks_from_highest() {
    std::vector<double> known;
    std::ranges::copy_if(flow_, std::back_inserter(known), [](double flow) { return !std::isnan(flow); });
    if (known.empty()) return {};
    const auto tenth = known.begin() + std::ssize(known) / 10;
    std::ranges::nth_element(known, tenth);
    low_m3s_ = *tenth;
    std::vector<std::size_t> peaks;
    for (std::size_t i = 1; i + 1 < flow_.size(); ++i) {
      if (height(i) > 0 && !(flow_[i - 1] >= flow_[i]) && !(flow_[i + 1] > flow_[i])) peaks.push_back(i);
    }
    std::ranges::stable_sort(peaks, std::greater(), [&](std::size_t i) { return flow_[i]; });
    return peaks;
  }

  /// Follows the flow down from a peak: until it has receded, rises anew, or has stayed low for three times as long as
  /// it took to get there.
  [[nodiscard]] Side descend(std::size_t peak, bool forwards) const {
    Side side{.lowest = peak};
    std::size_t fall = 0;
    for (std::size_t away = 1; forwards ? peak + away < flow_.size() : away <= peak; ++away) {
      const std::size_t i = forwards ? peak + away : peak - away;
      if (std::isnan(flow_[i])) break;
      if (use_[i] == Use::chosen || flow_[i] > flow_[peak]) return side;
      if (side.apart && (flow_[i] > flow_[side.lowest] + kNewRise * height(peak) || away > 4 * fall + 2)) return side;
      if (flow_[i] < flow_[side.lowest]) side.lowest = i;
      if (!side.apart && height(i) <= kApart * height(peak)) {
        side.apart = true;
        fall = away;
      }
      if (height(i) <= kReceded * height(peak)) return side;
    }
    side.meets_gap = true;
    return side;
  }

  /// The last dry step before the storm that made the flow rise. A slow river's rain may have ended before the rise.
  [[nodiscard]] std::size_t storm_start(std::size_t rise, std::size_t peak) const {
    const std::size_t spell = std::max(steps_in(kDrySpellH), (peak - rise) / 4);
    const std::size_t reach = std::max(steps_in(kEarliestRainH), 2 * (peak - rise));
    std::size_t first = rise;
    for (std::size_t i = rise + 1; i-- > 1 && rise - i < reach && first <= i + spell;) {
      if (use_[i - 1] == Use::chosen || std::isnan(flow_[i - 1])) break;
      if (rain_at(i) != 0) first = i - 1;  // a gap as well, since the storm may have begun in it
    }
    return first;
  }

  /// Why the flood cannot be fitted, if it cannot.
  [[nodiscard]] std::optional<std::string> why_unfit(const Flood& flood) const {
    const std::vector<double> rain = catchment_rain_mm(scenario_, flood);
    const double rain_mm = std::accumulate(rain.begin(), rain.end(), 0.0);
    if (flood.direct_mm > rain_mm) {
      return fmt::format("its direct runoff of {:.3g} mm is more than its rain of {:.3g} mm", flood.direct_mm, rain_mm);
    }
    if (std::ranges::max(std::span(rain).first(flood.peak + 1)) == 0) return "no rain fell before its peak";
    if (std::ranges::count_if(flood.direct_m3s, [](double flow) { return flow > 0; }) < std::ptrdiff_t{kFewestSteps}) {
      return fmt::format("its direct runoff lasts less than {} steps of the record", kFewestSteps);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::string> why_unfit(const Side& before, const Side& after, Stretch stretch) const {
    for (const Side& side : {before, after}) {
      if (side.apart) continue;
      return side.meets_gap ? "it runs into a gap, a suspect stretch or an end of the record"
                            : "it runs into another flood";
    }
    for (std::size_t i = stretch.first; i < stretch.end; ++i) {
      if (std::isnan(rain_at(i))) return "its rain has a gap or is suspect";
    }
    if (stretch.end - stretch.first > steps_in(kLongestRainH)) return "it lasts for more than a year";
    return std::nullopt;
  }

  void consider(std::size_t peak) {
    const Side before = descend(peak, false);
    const Side after = descend(peak, true);
    Stretch stretch{storm_start(before.lowest, peak), after.lowest + 1};
    std::optional<std::string> fault = why_unfit(before, after, stretch);
    if (!fault) {
      Flood flood = separate_flood(record_, stretch, scenario_.catchment.area_km2);
      fault = why_unfit(flood);
      if (!fault) chosen_.floods.push_back(std::move(flood));
    }
    if (fault) {
      chosen_.passed_over.push_back({peak, *fault});
      stretch.first = before.lowest;
    } else {
      least_height_ = std::max(least_height_, kLeastFlood * height(peak));
    }
    for (std::size_t i = stretch.first; i < stretch.end; ++i) use_[i] = fault ? Use::seen : Use::chosen;
  }

  const Scenario& scenario_;
  const Record& record_;
  const std::vector<double>& flow_;
  std::vector<Use> use_;
  double low_m3s_ = 0;
  double least_height_ = 0;
  FloodSelection chosen_;
};

}  // namespace

FloodSelection select_floods(const Scenario& scenario, const Record& record, std::size_t most) {
  return Selector(scenario, record).select(most);
}

}  // namespace spate
