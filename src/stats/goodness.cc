#include "spate/stats/goodness.hh"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "stats/bootstrap.hh"
#include "stats/families.hh"

namespace spate {
namespace {

// Each count is one short of a multiple of 20, which makes a Monte Carlo test at 5% exact.
constexpr std::size_t kResamples = 199;
constexpr std::size_t kCachedResamples = 999;
constexpr std::size_t kCachedResamplesWithoutForm = 4999;
constexpr std::size_t kFewestResamples = 19;

constexpr double kNullStep = 0.05;  ///< of the form, between cached null distributions
constexpr double kPlotStep = 0.04;  ///< of the form, between tabulated probability plots

/// For χ², plot correlation and Kolmogorov–Smirnov, a number that grows as the fit worsens.
using Misfits = std::array<double, 3>;

/// The rising misfits of records that truly follow the distribution.
using Null = std::array<std::vector<double>, 3>;

/// The three tests, for one distribution and estimator and one length of record.
class Tester {
 public:
  Tester(const Fit& fit, std::size_t n)
      : shape_(info(fit.family).shape), estimator_(fit.estimator), aep_(plotting_positions(n)) {
    // Moore's 2 n^0.4 classes, but with five floods expected in each if that leaves a degree of freedom.
    const auto moore = static_cast<std::size_t>(std::lround(2 * std::pow(static_cast<double>(n), 0.4)));
    classes_ = std::max(std::min(moore, n / 5), fit.parameters.size() + 2);
  }

  /// Records whose fit fails are left out, since the sample under test is one whose fit did not.
  Null simulate(Values truth, std::size_t resamples, std::uint64_t seed) {
    Null null;
    Draws draws(seed);
    std::vector<double> record(aep_.size());
    for (std::size_t tries = 0; tries < kTriesPerRefit * resamples && null[0].size() < resamples; ++tries) {
      const Parameters fitted = refit(shape_, estimator_, truth, record, draws);
      if (fitted.empty()) continue;
      const Misfits found = misfits(fitted, record);
      for (std::size_t test = 0; test < found.size(); ++test) null.at(test).push_back(found.at(test));
    }
    for (auto& values : null) std::ranges::sort(values);
    return null;
  }

  const Null& cached_null(Values parameters) {
    const long node = shape_.form.of != nullptr ? std::lround(shape_.form.of(parameters) / kNullStep) : 0;
    const auto [entry, is_new] = nulls_.try_emplace(node);
    if (is_new) {
      const auto seed = static_cast<std::uint64_t>(node);
      entry->second = shape_.form.of != nullptr ? simulate(shape_.form.standard(static_cast<double>(node) * kNullStep),
                                                           kCachedResamples, seed)
                                                : simulate(Parameters{0, 1}, kCachedResamplesWithoutForm, seed);
    }
    return entry->second;
  }

  Goodness judge(Values parameters, std::vector<double> values, const Null& null) {
    const Misfits found = misfits(parameters, values);
    const auto n = static_cast<double>(values.size());
    const auto chi_square = [&](double misfit) { return std::floor(misfit) * static_cast<double>(classes_) / n - n; };
    return {verdict(found[0], null[0], chi_square), verdict(found[1], null[1], [](double misfit) { return -misfit; }),
            verdict(found[2], null[2], [](double misfit) { return misfit; })};
  }

 private:
  template <class Statistic>
  static TestResult verdict(double misfit, Values null, Statistic statistic) {
    if (null.size() < kFewestResamples) return {statistic(misfit)};
    const auto as_bad = static_cast<std::size_t>(null.end() - std::ranges::lower_bound(null, misfit));
    const std::size_t rejected_ranks = (null.size() + 1) / 20;
    return {statistic(misfit), static_cast<double>(as_bad + 1) / static_cast<double>(null.size() + 1),
            statistic(null[null.size() - rejected_ranks]), as_bad >= rejected_ranks};
  }

  /// Sorts `values`, largest first.
  Misfits misfits(Values parameters, std::vector<double>& values) {
    std::ranges::sort(values, std::greater());
    const auto n = static_cast<double>(values.size());
    std::vector<double> counts(classes_);
    double distance = 0;
    double above = 0;
    for (const double value : values) {
      const double p = shape_.exceedance(parameters, value);
      ++counts[std::min(static_cast<std::size_t>(p * static_cast<double>(classes_)), classes_ - 1)];
      distance = std::max({distance, p - above / n, (above + 1) / n - p});
      ++above;
    }
    double squares = 0;
    for (const double count : counts) squares += count * count;
    // χ² takes few values, and ties would make its test too lenient. The distance, as a fraction, breaks them.
    return {squares + distance / 2, -correlation(values, plot(parameters)), distance};
  }

  [[nodiscard]] std::vector<double> exact_plot(Values parameters) const {
    std::vector<double> scores(aep_.size());
    std::ranges::transform(aep_, scores.begin(), [&](double p) { return shape_.exceeded_with(parameters, p); });
    return scores;
  }

  /// The fitted values at the plotting positions, up to location and scale, which a correlation ignores. The gamma's
  /// quantiles are slow, so they are interpolated between tabulated skews.
  std::vector<double> plot(Values parameters) {
    if (shape_.draw == nullptr) return exact_plot(parameters);
    const double position = shape_.form.of(parameters) / kPlotStep;
    const double node = std::round(position);
    const double t = position - node;
    const std::vector<double>& before = tabulated_plot(node - 1);
    const std::vector<double>& after = tabulated_plot(node + 1);
    std::vector<double> scores = tabulated_plot(node);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] += t * (after[i] - before[i] + t * (after[i] - 2 * scores[i] + before[i])) / 2;
    }
    return scores;
  }

  const std::vector<double>& tabulated_plot(double node) {
    std::vector<double>& scores = plots_[node];
    if (scores.empty()) {
      const Parameters pearson3 = kPearson3.form.standard(node * kPlotStep);
      for (const double p : aep_) scores.push_back(kPearson3.exceeded_with(pearson3, p));
    }
    return scores;
  }

  const Shape& shape_;
  Estimator estimator_;
  std::vector<double> aep_;
  std::size_t classes_;
  std::map<double, std::vector<double>> plots_;
  std::map<long, Null> nulls_;
};

/// What the tests share: `test` gets the values, if there are enough to leave something to test after the fitting.
template <class Test>
Goodness assess(const Fit& fit, Values sample, Test test) {
  if (fit.parameters.empty()) return {};
  const std::vector<double> values = fitted_values(info(fit.family), sample);
  Goodness result = values.size() >= fit.parameters.size() + 2 ? test(values) : Goodness{};
  if (fit.estimator == Estimator::ml) {
    result.aic = 2 * (static_cast<double>(fit.parameters.size()) - log_likelihood(fit, sample));
  }
  return result;
}

}  // namespace

std::vector<double> plotting_positions(std::size_t n) {
  std::vector<double> aep(n);
  for (std::size_t i = 0; i < n; ++i) aep[i] = (static_cast<double>(i) + 0.6) / (static_cast<double>(n) + 0.2);
  return aep;
}

Goodness goodness(const Fit& fit, std::span<const double> sample, std::uint64_t seed) {
  return assess(fit, sample, [&](const std::vector<double>& values) {
    Tester tester(fit, values.size());
    return tester.judge(fit.parameters, values, tester.simulate(fit.parameters, kResamples, seed));
  });
}

struct QuickTests::Cache {
  std::map<std::tuple<const Shape*, Estimator, std::size_t>, Tester> testers;
};

Goodness QuickTests::operator()(const Fit& fit, std::span<const double> sample) {
  if (!cache_) cache_ = std::make_shared<Cache>();
  return assess(fit, sample, [&](const std::vector<double>& values) {
    const std::tuple key{&info(fit.family).shape, fit.estimator, values.size()};
    Tester& tester = cache_->testers.try_emplace(key, fit, values.size()).first->second;
    return tester.judge(fit.parameters, values, tester.cached_null(fit.parameters));
  });
}

}  // namespace spate
