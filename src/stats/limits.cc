// Confidence limits by a parametric bootstrap-t: the error of a flood, in units of the fitted scale.
//
// That is exact for a family of location and scale. With a shape, the error also depends on the true shape, and
// resampling from the fitted one alone gives limits that are too narrow. So records are drawn from a range of shapes,
// and those are kept whose fitted shape is closest to the sample's.
//
// Closest is not equal, and the difference grows in the tails until a limit may turn back. True floods never do, so the
// limit is held level there.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/stats/goodness.hh"
#include "stats/bootstrap.hh"
#include "stats/families.hh"
#include "stats/rising_rank.hh"

namespace spate {
namespace {

/// Enough records are kept for kBeyondLimit of them to lie beyond each limit, within these counts.
constexpr double kBeyondLimit = 10, kFewestKept = 999, kMostKept = 19999;
constexpr double kHighestLevel = 0.9999;  ///< at which one of kMostKept records lies beyond each limit
constexpr std::size_t kDrawnPerKept = 6;  ///< for a family with a shape
constexpr int kPilotRecords = 100;        ///< for the standard error of the shape
constexpr double kReach = 4;              ///< of the range of shapes, in standard errors

struct Resample {
  Parameters truth, fitted;
  double distance = 0;  ///< between its fitted form and the sample's
};

double form_error(const Shape& shape, const Fit& fit, std::span<double> record, Draws& draws) {
  double squares = 0;
  double count = 0;
  for (int i = 0; i < kPilotRecords; ++i) {
    const Parameters fitted = refit(shape, fit.estimator, fit.parameters, record, draws);
    if (fitted.empty()) continue;
    squares += std::pow(shape.form.of(fitted) - shape.form.of(fit.parameters), 2);
    ++count;
  }
  return count > 0 ? std::sqrt(squares / count) : kInfinity;
}

/// Empty if too few records can be fitted.
std::vector<Resample> resample(const Fit& fit, std::size_t floods, std::size_t kept, Draws& draws) {
  const Shape& shape = info(fit.family).shape;
  const bool has_form = shape.form.of != nullptr;
  std::vector<double> record(floods);
  const double form = has_form ? shape.form.of(fit.parameters) : 0;
  const double error = has_form ? form_error(shape, fit, record, draws) : 0;
  // A fit near or past the end of the plausible range still has shapes drawn on that side.
  const double low =
      std::max(form - kReach * error, std::min(shape.form.least, form - std::min(error, std::abs(form))));
  const double high =
      std::min(form + kReach * error, std::max(shape.form.greatest, form + std::min(error, std::abs(form))));

  const std::size_t wanted = has_form ? kDrawnPerKept * kept : kept;
  std::vector<Resample> resamples;
  for (std::size_t tries = 0; tries < kTriesPerRefit * wanted && resamples.size() < wanted; ++tries) {
    Resample next{has_form ? shape.form.standard(std::lerp(low, high, draws.uniform())) : Parameters{0, 1}};
    next.fitted = refit(shape, fit.estimator, next.truth, record, draws);
    if (next.fitted.empty()) continue;
    if (has_form) next.distance = std::abs(shape.form.of(next.fitted) - form);
    resamples.push_back(std::move(next));
  }
  if (resamples.size() < kept) return {};
  std::ranges::stable_sort(resamples, {}, &Resample::distance);
  resamples.resize(kept);
  return resamples;
}

/// The share of years with a flood, from Jeffreys' beta distribution. A record without zeros is taken to have none.
double draw_flood_share(double floods, double zeros, Draws& draws) {
  if (zeros == 0) return 1;
  const double wet = draws.gamma(floods + 0.5);
  return wet / (wet + draws.gamma(zeros + 0.5));
}

/// The true flood, if the fit erred as this resample's did.
double corrected_flood(const Fit& fit, const Resample& resample, double probability) {
  if (probability >= 1) return 0;
  const FamilyInfo& family = info(fit.family);
  const Shape& shape = family.shape;
  const double error =
      shape.exceeded_with(resample.truth, probability) - shape.exceeded_with(resample.fitted, probability);
  const double value = shape.exceeded_with(fit.parameters, probability) +
                       error / shape.scale(resample.fitted) * shape.scale(fit.parameters);
  return std::isnan(value) ? kInfinity : flood_of(family, value);  // NaN if its terms overflow
}

}  // namespace

Limits confidence_limits(const Fit& fit, std::size_t n, std::span<const double> aep, double level, std::uint64_t seed) {
  const auto failed = [](std::string reason) { return Limits{{}, {}, 0, std::move(reason)}; };
  if (fit.parameters.empty()) return failed("the fit failed");
  if (!(level > 0 && level <= kHighestLevel)) {
    return failed(fmt::format("the level must be above 0 and at most {}, not {}", kHighestLevel, level));
  }
  const double zeros = std::round(fit.zero_probability * static_cast<double>(n));
  const std::size_t floods = n - static_cast<std::size_t>(zeros);
  if (floods <= fit.parameters.size()) {
    return failed(fmt::format("they need {} or more floods above zero", fit.parameters.size() + 1));
  }
  const double tail = (1 - level) / 2;
  const double kept = std::clamp(std::round(kBeyondLimit / tail) - 1, kFewestKept, kMostKept);
  Draws draws(seed);
  const std::vector<Resample> resamples = resample(fit, floods, static_cast<std::size_t>(kept), draws);
  if (resamples.empty()) return failed("too few records drawn from the fit could be fitted in turn");
  std::vector<double> shares(resamples.size());
  for (double& share : shares) share = draw_flood_share(static_cast<double>(floods), zeros, draws);

  const auto corrected = [&](std::size_t i, double at) { return corrected_flood(fit, resamples[i], at / shares[i]); };
  const std::size_t count = resamples.size();
  const auto beyond = static_cast<std::size_t>(std::max(std::round(tail * (kept + 1)) - 1, 0.0));
  Limits limits{rising_rank(corrected, count, beyond, aep), rising_rank(corrected, count, count - 1 - beyond, aep),
                count};
  for (std::size_t i = 0; i < aep.size(); ++i) {
    // At a low level, the correction for bias can carry both limits past the fit itself.
    limits.lower[i] = std::min(limits.lower[i], flood(fit, aep[i]));
    limits.upper[i] = std::max(limits.upper[i], flood(fit, aep[i]));
    if (!std::isfinite(limits.upper[i])) {
      return failed(fmt::format("the upper limit at AEP {} is too large to hold", aep[i]));
    }
  }
  return limits;
}

}  // namespace spate
