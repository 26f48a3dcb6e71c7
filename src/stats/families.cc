#include "stats/families.hh"

#include <algorithm>
#include <array>
#include <cmath>

namespace spate {
namespace {

constexpr std::array<std::string_view, 2> kLocationScale{"location", "scale"};
constexpr std::array<std::string_view, 2> kLog10LocationScale{"log10_location", "log10_scale"};
constexpr std::array<std::string_view, 2> kMeanSd{"mean", "sd"};
constexpr std::array<std::string_view, 2> kLog10MeanSd{"log10_mean", "log10_sd"};
constexpr std::array<std::string_view, 2> kShapeScale{"shape", "scale"};
constexpr std::array<std::string_view, 3> kMoments{"mean", "sd", "skew"};
constexpr std::array<std::string_view, 3> kLog10Moments{"log10_mean", "log10_sd", "log10_skew"};
constexpr std::array<std::string_view, 3> kLocationScaleShape{"location", "scale", "shape"};

/// In the order of `Family`.
constexpr std::array kFamilies{
    FamilyInfo{"gumbel", kLocationScale, kGumbel},
    FamilyInfo{"pearson3", kMoments, kPearson3},
    FamilyInfo{"log-pearson3", kLog10Moments, kPearson3, true},
    FamilyInfo{"normal", kMeanSd, kNormal},
    FamilyInfo{"lognormal", kLog10MeanSd, kNormal, true},
    FamilyInfo{"lognormal3", kMoments, kLognormal3},
    FamilyInfo{"log-gumbel", kLog10LocationScale, kGumbel, true},
    FamilyInfo{"gamma", kShapeScale, kGamma},
    FamilyInfo{"gev", kLocationScaleShape, kGev},
};

constexpr std::array kFamiliesAsShown{Family::normal,   Family::lognormal,    Family::lognormal3,
                                      Family::gumbel,   Family::log_gumbel,   Family::gamma,
                                      Family::pearson3, Family::log_pearson3, Family::gev};
constexpr std::array kEstimators{Estimator::moments, Estimator::ml, Estimator::l_moments};

template <class Item>
std::optional<Item> named(std::span<const Item> items, std::string_view text) {
  for (const Item item : items) {
    if (name(item) == text) return item;
  }
  return std::nullopt;
}

}  // namespace

const FamilyInfo& info(Family family) { return kFamilies.at(static_cast<std::size_t>(family)); }

std::span<const Family> all_families() { return kFamiliesAsShown; }

std::span<const Estimator> all_estimators() { return kEstimators; }

std::string_view name(Family family) { return info(family).name; }

std::string_view name(Estimator estimator) {
  constexpr std::array<std::string_view, 3> kNames{"moments", "ml", "l-moments"};
  return kNames.at(static_cast<std::size_t>(estimator));
}

std::optional<Family> family_named(std::string_view text) { return named(all_families(), text); }

std::optional<Estimator> estimator_named(std::string_view text) { return named(all_estimators(), text); }

std::span<const std::string_view> parameter_names(Family family) { return info(family).parameter_names; }

std::vector<double> fitted_values(const FamilyInfo& family, Values sample) {
  std::vector<double> values;
  values.reserve(sample.size());
  for (const double value : sample) {
    if (value > 0) values.push_back(family.of_log10 ? std::log10(value) : value);
  }
  return values;
}

double flood_of(const FamilyInfo& family, double value) {
  return family.of_log10 ? std::pow(10.0, value) : std::max(value, 0.0);
}

Parameters estimate(const Shape& shape, Estimator estimator, Values values) {
  if (estimator == Estimator::ml) return shape.by_likelihood(values);
  if (estimator == Estimator::l_moments) return shape.by_l_moments(sample_l_moments(values));
  return shape.by_moments(sample_moments(values));
}

double log_likelihood(const Shape& shape, Values parameters, Values values) {
  double sum = 0;
  for (const double value : values) sum += shape.log_density(parameters, value);
  return sum;
}

}  // namespace spate
