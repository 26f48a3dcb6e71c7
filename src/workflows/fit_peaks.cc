#include "spate/workflows/fit_peaks.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>
#include <utility>

#include "spate/core/error.hh"
#include "spate/ensemble/result.hh"

namespace spate {
namespace {

/// Each is a column of the table of floods, and is worked out for every resample of the confidence limits.
constexpr std::size_t kMostFittedAeps = 100;

void check_fit_options(const PeakFitOptions& options) {
  for (const double aep : options.aep) kAepOption.check(aep);
  if (options.aep.empty()) throw InputError(fault::kMissing, option_name("aep"), "expected one or more probabilities");
  if (options.aep.size() > kMostFittedAeps) {
    throw InputError(fault::kTooLarge, option_name("aep"),
                     fmt::format("found {} probabilities; the limit is {}", options.aep.size(), kMostFittedAeps));
  }
  kConfidenceOption.check(options.confidence);
}

AssessedFit assess_fit(Family family, Estimator estimator, const PeakFits& result) {
  const std::vector<double>& peaks = result.sample.peaks;
  AssessedFit each{.fit = fit(family, estimator, peaks)};
  if (!each.fit.failure.empty()) return each;
  for (const double aep : result.aep) each.quantiles.push_back(flood(each.fit, aep));
  if (!std::ranges::all_of(each.quantiles, [](double quantile) { return std::isfinite(quantile); })) {
    return {.fit = {.family = family, .estimator = estimator, .failure = "its floods are too large to compute"}};
  }
  for (const double aep : result.curve_aep) each.curve.push_back(flood(each.fit, aep));
  each.goodness = goodness(each.fit, peaks);
  if (result.confidence) each.limits = confidence_limits(each.fit, peaks.size(), result.aep, *result.confidence);
  return each;
}

/// Less is better. Of the statistics, only the K-S distance is on one scale for all distributions and estimators.
std::tuple<bool, int, double> ranking_key(const AssessedFit& each) {
  constexpr double kDistanceSteps = 1e9;  // rounded, so that a change of unit does not reorder fits that are the same
  const Goodness& tests = each.goodness;
  const int passed =
      int{tests.chi_square.accepted} + int{tests.plot_correlation.accepted} + int{tests.kolmogorov_smirnov.accepted};
  const double distance = tests.kolmogorov_smirnov.statistic;
  return {!each.fit.failure.empty(), -passed, std::round(kDistanceSteps * (std::isnan(distance) ? 1 : distance))};
}

std::vector<PlottedPeak> plotted_peaks(const PeakFile& sample) {
  std::vector<PlottedPeak> plotted;
  for (std::size_t i = 0; i < sample.peaks.size(); ++i)
    plotted.push_back({sample.known_years.empty() ? std::nullopt : sample.known_years[i], sample.peaks[i]});
  std::ranges::stable_sort(plotted, std::greater(), &PlottedPeak::peak);
  const std::vector<double> aep = plotting_positions(plotted.size());
  for (std::size_t i = 0; i < plotted.size(); ++i) plotted[i].aep = aep[i];
  return plotted;
}

/// Such a fit calls an observed flood impossible, which no test's p-value makes plain.
void warn_of_bounded_fits(PeakFits& result) {
  const double largest = result.plotted.front().peak;
  std::vector<std::string> bounded;
  for (const AssessedFit& each : result.fits) {
    if (!each.fit.failure.empty() || exceedance(each.fit, largest) > 0) continue;
    bounded.push_back(fmt::format("{} by {}", name(each.fit.family), name(each.fit.estimator)));
  }
  if (bounded.empty()) return;
  result.warnings.add("bounded-fit", "",
                      fmt::format("the largest peak, {:g}, is beyond the reach of {}; do not use for rare floods",
                                  largest, fmt::join(bounded, ", ")));
}

PeakFits fit_sample(PeakFile sample, const PeakFitOptions& options) {
  PeakFits result{.sample = std::move(sample),
                  .aep = options.aep,
                  .curve_aep = curve_aep({.aep = options.aep}),
                  .confidence = options.confidence};
  result.plotted = plotted_peaks(result.sample);
  result.warnings = result.sample.warnings;
  for (const Family family : options.distributions) {
    for (const Estimator estimator : options.methods) result.fits.push_back(assess_fit(family, estimator, result));
  }
  std::ranges::stable_sort(result.fits, {}, ranking_key);
  warn_of_bounded_fits(result);
  return result;
}

}  // namespace

PeakFits fit_peaks(const std::filesystem::path& path, const PeakOptions& reading, const PeakFitOptions& options) {
  check_fit_options(options);
  kYearStartMonthOption.check(reading.year_start_month);
  return fit_sample(read_peak_file(path, reading), options);
}

PeakFits fit_peaks(std::vector<double> peaks, const PeakFitOptions& options) {
  check_fit_options(options);
  if (!std::ranges::all_of(peaks, [](double peak) { return peak >= 0 && std::isfinite(peak); }))
    throw InputError(fault::kBadValue, "peaks", "expected finite flows from 0 up");
  if (const auto floods = peaks.size() - std::ranges::count(peaks, 0.0); floods < kFewestPeaks) {
    throw InputError(fault::kTooFew, "peaks",
                     fmt::format("found {} above zero; a fit needs at least {}", floods, kFewestPeaks));
  }
  return fit_sample({.peaks = std::move(peaks)}, options);
}

}  // namespace spate
