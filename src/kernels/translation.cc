#include "kernels/translation.hh"

#include <algorithm>
#include <cmath>
#include <functional>

namespace spate {
namespace {

// Tuned: the coarse and the fine cells in the width of the sharpest part of the response.
constexpr double kCoarseCells = 10.5;
constexpr double kFineCells = 170;
// Tuned: the cells of the first refinement in a coarse one, and those of the last in a fine one.
constexpr std::size_t kFirstRefinement = 4;
constexpr std::size_t kLastRefinement = 6;
/// The steepest slope of Clark's default time-area curve.
constexpr double kLeastSharpness = 1.5;

/// The share of an instant's excess that has arrived by each time, in times of concentration.
struct Arrival {
  std::function<double(double)> share;
  double base;
};

Arrival arrival_of(const Routing& routing) {
  if (const auto* clark = std::get_if<ClarkRouting>(&routing)) {
    return {[clark](double x) { return area_within(*clark, x); }, 1};
  }
  const ScsShape shape = std::get<ScsRouting>(routing).shape;
  return {[shape, whole = shape_area(shape)](double x) { return shape_area(shape, x / kScsLag) / whole; },
          kScsLag * table_of(shape).time.back()};
}

/// How many times narrower than the time of concentration the sharpest part of the response is.
double sharpness(const Routing& routing) {
  const auto* clark = std::get_if<ClarkRouting>(&routing);
  return std::clamp(clark != nullptr ? steepest_slope(*clark) : 0, kLeastSharpness, kSteepestTimeArea);
}

}  // namespace

Filter translation_filter(const Routing& routing, std::size_t cells_per_concentration) {
  const Arrival arrival = arrival_of(routing);
  const auto cells = static_cast<double>(cells_per_concentration);
  Filter filter{cells_per_concentration, static_cast<std::size_t>(std::ceil(arrival.base * cells - 1e-9)), {}};
  const std::size_t zones = zone_areas(routing).size();
  for (std::size_t zone = 0; zone < zones; ++zone) {
    Taps& taps = filter.zones.emplace_back(Taps{filter.length * zone / zones, {}});
    for (std::size_t k = taps.first; k < filter.length * (zone + 1) / zones; ++k) {
      const auto lag = static_cast<double>(k);
      taps.shares.push_back(static_cast<float>(arrival.share((lag + 1) / cells) - arrival.share(lag / cells)));
    }
  }
  return filter;
}

Translation translation(const Routing& routing) {
  if (!std::holds_alternative<ClarkRouting>(routing) && !std::holds_alternative<ScsRouting>(routing)) return {};
  const std::size_t zones = zone_areas(routing).size();
  const double sharp = sharpness(routing);
  // Each zone has whole cells. An instant's burst is missed by up to half a fine cell in the sharpest part's width.
  const auto coarse = zones * static_cast<std::size_t>(std::ceil(kCoarseCells * sharp / static_cast<double>(zones)));
  const double fine = kFineCells * std::max(sharp, std::min(static_cast<double>(zones), kSteepestTimeArea));
  const auto ratio = static_cast<std::size_t>(std::ceil(fine / static_cast<double>(coarse)));
  const auto* clark = std::get_if<ClarkRouting>(&routing);
  Translation result{
      translation_filter(routing, coarse),
      {translation_filter(routing, coarse * kFirstRefinement), translation_filter(routing, coarse * ratio)},
      clark != nullptr && (zones > 1 || !clark->time.empty())};
  if (result.jumps) result.finer[2] = translation_filter(routing, coarse * ratio * kLastRefinement);
  for (int tenth = 0; tenth <= 51; ++tenth) {
    result.ordinates.push_back(static_cast<float>(shape_flow(ScsShape::curvilinear, tenth / 10.0)));
  }
  return result;
}

}  // namespace spate
