// /fits: any list of distributions and estimators, along one dimension.
#include <fmt/format.h>

#include <algorithm>

#include "store/result/parts.hh"

namespace spate::result {
namespace {

struct FitArrays {
  h5::Dataset parameters, quantiles, zero_probability, plot_correlation, largest_departure, failure;
};

/// The values of FitArrays for one or more scenarios.
struct FitRows {
  std::vector<double> parameters, quantiles, zero_probability, plot_correlation, largest_departure;
  std::vector<std::string> failure;
};

FitArrays add_arrays(const Frame& frame, const std::vector<CurveFit>& fits, std::size_t width) {
  std::vector<std::string> labels;
  std::vector<std::string> distributions;
  std::vector<std::string> methods;
  std::vector<std::string> names;
  for (const CurveFit& each : fits) {
    distributions.emplace_back(name(each.fit.family));
    methods.emplace_back(name(each.fit.estimator));
    labels.push_back(fmt::format("{} by {}", distributions.back(), methods.back()));
    for (const std::string_view parameter : parameter_names(each.fit.family)) names.emplace_back(parameter);
    names.resize(labels.size() * width);
  }
  const h5::Group group = frame.root.add_group("fits");
  const h5::Dataset fit = group.add_scale<std::string>({"fit", "", "distribution and estimator"}, fits.size());
  const h5::Dataset parameter = group.add_index("parameter", "place of the parameter", width);
  fit.write(0, labels);
  group.add<std::string>({"distribution", "", "fitted distribution"}, {fit}).write(0, distributions);
  group.add<std::string>({"method", "", "estimator"}, {fit}).write(0, methods);
  group.add<std::string>({"parameter_name", "", "name of the parameter"}, {fit, parameter}).write(0, names);

  const std::vector<h5::Dataset> each_fit{frame.scenario, fit};
  return {group.add<double>({"parameters", "1", "parameters, for peaks in m3 s-1"}, {frame.scenario, fit, parameter}),
          group.add<double>({"quantiles", "m3 s-1", long_name(frame, "peak flow of the fit")},
                            {frame.scenario, fit, frame.aep}),
          group.add<double>({"zero_probability", "1", "share of years without a flood"}, each_fit),
          group.add<double>({"plot_correlation", "1", "probability-plot correlation with the curve"}, each_fit),
          group.add<double>({"largest_departure_percent", "percent", "largest departure from the curve"}, each_fit),
          group.add<std::string>({"failure", "", "why there is no fit; empty if there is one"}, each_fit)};
}

FitRows flatten(const std::vector<CurveFit>& fits, std::size_t width, std::size_t aeps) {
  FitRows rows;
  for (const CurveFit& each : fits) {
    const bool failed = !each.fit.failure.empty();
    rows.failure.push_back(each.fit.failure);
    rows.zero_probability.push_back(each.fit.zero_probability);
    rows.plot_correlation.push_back(failed ? kNan : each.plot_correlation);
    rows.largest_departure.push_back(failed ? kNan : each.largest_departure_percent);
    rows.parameters.insert(rows.parameters.end(), each.fit.parameters.begin(), each.fit.parameters.end());
    rows.parameters.resize(rows.failure.size() * width, kNan);
    rows.quantiles.insert(rows.quantiles.end(), each.quantiles.begin(), each.quantiles.end());
    rows.quantiles.resize(rows.failure.size() * aeps, kNan);
  }
  return rows;
}

/// The fits of any scenario, with their names alone.
std::vector<StoredFit> read_names(const h5::Group& group, std::size_t width) {
  const auto distributions = group.list("distribution").read<std::string>();
  const std::size_t count = distributions.size();
  const auto methods = group.dataset("method", {count}).read<std::string>();
  const auto names = group.dataset("parameter_name", {count, width}).read<std::string>();
  std::vector<StoredFit> fits;
  for (std::size_t i = 0; i < count; ++i) {
    fits.push_back({distributions[i], methods[i], row_of(names, i, width)});
    std::erase(fits.back().parameter_names, "");
  }
  return fits;
}

}  // namespace

PartWriter fits_writer(const Frame& frame, const std::vector<CurveFit>& fits, const Simulation& simulation) {
  std::size_t width = 0;
  for (const CurveFit& each : fits) width = std::max(width, parameter_names(each.fit.family).size());
  const FitArrays arrays = add_arrays(frame, fits, width);
  const h5::Group group = frame.root.group("fits");
  const h5::Dataset point = group.add_index("point", "point of the curve", curve_aep(simulation).size());
  const h5::Dataset curve =
      group.add<double>({"curve", kFlow, long_name(frame, "peak flow of the fit at the AEPs of the curve")},
                        {frame.scenario, group.list("fit"), point});
  return [arrays, curve, width, aeps = frame.aep.shape().at(0)](std::size_t scenario, const ScenarioResult& result) {
    if (!result.curve_fits_m3s.empty()) curve.write(scenario, result.curve_fits_m3s);
    const FitRows rows = flatten(result.fits, width, aeps);
    arrays.parameters.write(scenario, rows.parameters);
    arrays.quantiles.write(scenario, rows.quantiles);
    arrays.zero_probability.write(scenario, rows.zero_probability);
    arrays.plot_correlation.write(scenario, rows.plot_correlation);
    arrays.largest_departure.write(scenario, rows.largest_departure);
    arrays.failure.write(scenario, rows.failure);
  };
}

PartReader fits_reader(const h5::Group& root, const ResultHeader& header) {
  const h5::Group group = root.group("fits");
  const std::size_t width = group.list("parameter").shape().at(0);
  const std::size_t aeps = header.aep.size();
  const std::vector<StoredFit> named = read_names(group, width);
  const h5::Shape each_fit{header.scenarios, named.size()};
  const FitArrays arrays{group.dataset("parameters", {header.scenarios, named.size(), width}),
                         group.dataset("quantiles", {header.scenarios, named.size(), aeps}),
                         group.dataset("zero_probability", each_fit),
                         group.dataset("plot_correlation", each_fit),
                         group.dataset("largest_departure_percent", each_fit),
                         group.dataset("failure", each_fit)};
  return [=](std::size_t first, std::span<StoredScenario> scenarios) {
    const auto numbers = [&](const h5::Dataset& array) { return array.read<double>(first, scenarios.size()); };
    const FitRows rows{numbers(arrays.parameters),        numbers(arrays.quantiles),
                       numbers(arrays.zero_probability),  numbers(arrays.plot_correlation),
                       numbers(arrays.largest_departure), arrays.failure.read<std::string>(first, scenarios.size())};
    std::size_t at = 0;
    for (StoredScenario& scenario : scenarios) {
      scenario.fits = named;
      for (StoredFit& each : scenario.fits) {
        each.parameters = row_of(rows.parameters, at, width);
        each.parameters.resize(each.parameter_names.size());
        each.quantiles = row_of(rows.quantiles, at, aeps);
        each.zero_probability = rows.zero_probability[at];
        each.plot_correlation = rows.plot_correlation[at];
        each.largest_departure_percent = rows.largest_departure[at];
        each.failure = rows.failure[at];
        ++at;
      }
    }
  };
}

}  // namespace spate::result
