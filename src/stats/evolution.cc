#include "spate/stats/evolution.hh"

#include <algorithm>
#include <cmath>
#include <utility>

#include "spate/core/numerics.hh"

namespace spate {

Evolution::Evolution(Costs costs, std::size_t dimensions, std::size_t size)
    : costs_(std::move(costs)), members_(size, {Point(dimensions), kInfinity}) {
  for (Minimum& member : members_) std::ranges::generate(member.point, [&] { return uniform(0, 1); });
  std::vector<Point> trials(size);
  std::ranges::transform(members_, trials.begin(), &Minimum::point);
  select(std::move(trials), std::vector<double>(size));
}

// The standard's distributions differ from one library to another, but its engines do not.
double Evolution::uniform(double low, double high) {
  return low + (high - low) * static_cast<double>(random_() >> 11U) * 0x1p-53;
}

const Evolution::Point& Evolution::any_of_first(std::size_t count) { return members_[random_() % count].point; }

void Evolution::select(std::vector<Point> trials, std::span<const double> allowances) {
  const std::vector<double> costs = costs_(trials);
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (costs[i] <= members_[i].value + allowances[i]) members_[i] = {std::move(trials[i]), costs[i]};
  }
  std::ranges::stable_sort(members_, {}, &Minimum::value);
}

void Evolution::minimise(int generations, double settled) {
  // The usual settings for a few smooth parameters that depend on each other.
  constexpr double kLeastStep = 0.45, kGreatestStep = 0.9, kCrossover = 0.9;
  for (int generation = 0; generation < generations; ++generation) {
    if (members_[members_.size() * 3 / 4].value - members_.front().value < settled) return;
    // At first any member may lead, so that the first valley to be found does not take them all.
    const std::size_t leaders =
        std::max(1 + members_.size() / 8, members_.size() - std::min<std::size_t>(generation, members_.size()));
    std::vector<Point> trials;
    for (const Minimum& member : members_) {
      const Point& leader = any_of_first(leaders);
      const Point& from = any_of_first(members_.size());
      const Point& to = any_of_first(members_.size());
      const double step = uniform(kLeastStep, kGreatestStep);
      Point& trial = trials.emplace_back(member.point);
      for (std::size_t k = 0; k < trial.size(); ++k) {
        if (uniform(0, 1) > kCrossover) continue;
        const double moved = trial[k] + step * (leader[k] - trial[k] + to[k] - from[k]);
        trial[k] = moved < 0 ? trial[k] / 2 : moved > 1 ? (trial[k] + 1) / 2 : moved;
      }
    }
    select(std::move(trials), std::vector<double>(members_.size()));
  }
}

void Evolution::sample(int generations, double temperature) {
  // Ter Braak's step suits a normal density. Shorter ones help along curved ridges, and the jitter parts equal points.
  constexpr double kLeastShare = 0.3, kGreatestShare = 1.2, kJitter = 0.017;
  const double best_step = 2.38 / std::sqrt(2 * static_cast<double>(members_.front().point.size()));
  for (int generation = 0; generation < generations; ++generation) {
    std::vector<Point> trials;
    std::vector<double> allowances;
    for (const Minimum& member : members_) {
      const Point& from = any_of_first(members_.size());
      const Point& to = any_of_first(members_.size());
      const double step = best_step * uniform(kLeastShare, kGreatestShare);
      Point& trial = trials.emplace_back(member.point);
      for (std::size_t k = 0; k < trial.size(); ++k) trial[k] += step * (to[k] - from[k]) + uniform(-kJitter, kJitter);
      if (std::ranges::any_of(trial, [](double x) { return x < 0 || x > 1; })) trial = member.point;
      allowances.push_back(-temperature * std::log1p(-uniform(0, 1)));
    }
    select(std::move(trials), allowances);
  }
}

}  // namespace spate
