#include "ensemble/band_floods.hh"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace spate {
namespace {

/// The place at which a rising curve has this flood. Of a level stretch, it is that nearest to `near`.
double place_of_flood(std::span<const double> curve, double flood, double near) {
  const auto crossing = [&](auto after) {
    const auto count = static_cast<double>(after - curve.begin());
    if (after == curve.begin() || after == curve.end()) return std::max(count - 1, 0.0);
    return count - (*after - flood) / (*after - after[-1]);
  };
  return std::min(std::max(near, crossing(std::ranges::lower_bound(curve, flood))),
                  crossing(std::ranges::upper_bound(curve, flood)));
}

/// One of the floods, in each realisation.
std::vector<double> across(std::span<const RealisationFloods> floods, std::size_t which) {
  std::vector<double> values(floods.size());
  std::ranges::transform(floods, values.begin(), [&](const RealisationFloods& each) { return each[which]; });
  return values;
}

/// The mean over the realisations of the AEP of each flood on a ladder.
class MeanAep {
 public:
  /// The realisations' curves start at their flood `first`, and are at `aep`. The ladder must span them.
  MeanAep(std::span<const RealisationFloods> floods, std::size_t first, std::span<const double> aep,
          std::vector<double> ladder)
      : ladder_(std::move(ladder)) {
    std::ranges::sort(ladder_);
    aep_.resize(ladder_.size());
    for (const RealisationFloods& each : floods) {
      const std::span curve = std::span(each).subspan(first);
      std::size_t above = 0;
      for (std::size_t i = 0; i < ladder_.size() && ladder_[i] < curve.back(); ++i) {
        while (curve[above] <= ladder_[i]) ++above;
        aep_[i] += above == 0 ? 1
                              : std::lerp(aep[above - 1], aep[above],
                                          (ladder_[i] - curve[above - 1]) / (curve[above] - curve[above - 1]));
      }
    }
    for (double& sum : aep_) sum /= static_cast<double>(floods.size());
  }

  [[nodiscard]] double flood(double aep) const {
    const auto i = static_cast<std::size_t>(std::ranges::lower_bound(aep_, aep, std::greater()) - aep_.begin());
    if (i == 0) return ladder_.front();
    return std::lerp(ladder_[i - 1], ladder_[i], (aep_[i - 1] - aep) / (aep_[i - 1] - aep_[i]));
  }

 private:
  std::vector<double> ladder_, aep_;
};

/// At each of a realisation's floods.
BandFloods all_band_floods(const Study& study, std::span<const RealisationFloods> floods) {
  const double tail = (1 - study.uncertainty.confidence) / 2;
  BandFloods band;
  std::vector<double> ladder;  // as fine as the curves are, wherever they lie
  for (std::size_t i = 0; i < floods.front().size(); ++i) {
    std::vector<double> sorted = across(floods, i);
    std::ranges::sort(sorted);
    band.lower.push_back(percentile(sorted, tail));
    band.median.push_back(percentile(sorted, 0.5));
    band.upper.push_back(percentile(sorted, 1 - tail));
    ladder.insert(ladder.end(), {sorted.front(), band.lower[i], band.median[i], band.upper[i], sorted.back()});
  }
  const std::vector<double>& listed = study.simulation.aep;
  const std::vector<double> aep = realisation_aep(study.simulation);
  if (aep.empty()) {
    band.expected.assign(listed.size(), kNan);
    return band;
  }
  const MeanAep mean(floods, listed.size(), aep, std::move(ladder));
  for (const std::vector<double>* some : {&listed, &aep}) {
    for (const double each : *some) band.expected.push_back(mean.flood(each));
  }
  return band;
}

}  // namespace

ControlCorrection::ControlCorrection(const Simulation& simulation, const ScenarioResult& own,
                                     const ScenarioResult& control) {
  // Several times the usual noise: 28% of an ARI, or a tenth of a mean. More would come from a curve too level to read.
  constexpr double kFurthestPoints = 2, kFurthestRatio = 1.1;
  const bool is_better =
      own.events >= control.events &&
      (simulation.sampling == Sampling::sobol || widest_interval_percent(own) <= widest_interval_percent(control));
  const std::vector<double>& listed = simulation.aep;
  if (simulation.series == Series::conditional) {
    for (std::size_t i = 0; i < listed.size(); ++i) {
      const double ratio = own.peak_m3s.value[i] / control.peak_m3s.value[i];
      ratios_.push_back(is_better && ratio < kFurthestRatio && ratio > 1 / kFurthestRatio ? ratio : 1);
    }
    return;
  }
  const auto shift_at = [&](double place, double flood) {
    return std::clamp(place_of_flood(control.curve_peak_m3s, flood, place) - place, -kFurthestPoints, kFurthestPoints);
  };
  // Where the scenario's own curve is not known, the shift stays as it was, so that every curve still rises.
  std::vector<double> shifts(control.curve_peak_m3s.size());
  bool is_first = true;
  for (std::size_t i = 0; is_better && i < own.curve_peak_m3s.size(); ++i) {
    if (std::isnan(own.curve_peak_m3s[i])) continue;
    const std::size_t point = kFrequentPoints + i;
    std::ranges::fill(std::span(shifts).subspan(std::exchange(is_first, false) ? 0 : point),
                      shift_at(static_cast<double>(point), own.curve_peak_m3s[i]));
  }
  for (std::size_t i = 0; i < listed.size(); ++i) {
    const double place = kFrequentPoints + point_at_aep(listed[i]);
    const bool is_known = is_better && !std::isnan(own.peak_m3s.lower[i]);
    places_.push_back(place + (is_known ? shift_at(place, own.peak_m3s.value[i]) : value_at_place(shifts, place)));
  }
  for (std::size_t point = 0; point < shifts.size(); ++point) {
    places_.push_back(static_cast<double>(point) + shifts[point]);
    if (point > 0) places_.back() = std::max(places_.back(), places_.end()[-2]);
  }
}

RealisationFloods ControlCorrection::floods(std::span<const double> curve) const {
  RealisationFloods found;
  found.reserve(places_.size() + ratios_.size());
  for (const double place : places_) found.push_back(value_at_place(curve, place));
  for (std::size_t i = 0; i < ratios_.size(); ++i) found.push_back(ratios_[i] * curve[i]);
  return found;
}

std::vector<double> realised_curve(const Simulation& simulation, const ScenarioResult& result) {
  return simulation.series == Series::conditional ? result.peak_m3s.value : result.curve_peak_m3s;
}

Band band_of(const Study& study, std::span<const RealisationFloods> floods) {
  const std::size_t points = study.uncertainty.realisations;
  const auto sample = [&](std::size_t number) { return floods.subspan(number * points, points); };
  const std::vector<double>& listed = study.simulation.aep;
  const std::vector<double> curve = curve_aep(study.simulation);
  const BandFloods all = all_band_floods(study, sample(Realisation::kFirstSample));
  Band band;
  for (const auto& [name, member] : kBandFloods) {
    const std::vector<double>& values = all.*member;
    (band.peak.*member).assign(values.begin(), values.begin() + std::ssize(listed));
    for (std::size_t i = 0; i < curve.size(); ++i) {
      (band.curve.*member)
          .push_back(study.simulation.series == Series::conditional
                         ? values[std::ranges::find(listed, curve[i]) - listed.begin()]
                         : values[listed.size() + kFrequentPoints + i]);
    }
  }
  for (const RealisationFloods& each : sample(Realisation::kFirstSample))
    band.realisation_peaks.insert(band.realisation_peaks.end(), each.begin(), each.begin() + std::ssize(listed));
  for (std::size_t mixed = Realisation::kFirstMixedSample; mixed < sample_count(study.uncertainty); ++mixed) {
    for (std::size_t i = 0; i < listed.size(); ++i) {
      band.indices.push_back(sobol_indices(across(sample(Realisation::kFirstSample), i),
                                           across(sample(Realisation::kSecondSample), i), across(sample(mixed), i)));
    }
  }
  return band;
}

}  // namespace spate
