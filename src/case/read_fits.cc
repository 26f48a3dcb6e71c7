// [fit], [observed] and [acceptance]
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "case/readers.hh"
#include "case/wording.hh"
#include "spate/stats/goodness.hh"

namespace spate::case_file {
namespace {

/// The one of `all` that `node`, the value of `key` or an item of it, names.
template <class Choice>
std::optional<Choice> named(const Section& section, std::string_view key, const Node& node,
                            std::span<const Choice> all) {
  std::vector<std::string_view> names;
  for (const Choice each : all) {
    if (name(each) == text_of(&node)) return each;
    names.push_back(name(each));
  }
  // "lmoments" is as near to "moments" as to "l-moments", and the first of equals is suggested.
  std::vector<std::string_view> longest_first = names;
  std::ranges::stable_sort(longest_first, std::greater<>(), &std::string_view::size);
  const std::string_view meant = nearest(text_of(&node), longest_first);
  section.problem(key,
                  fmt::format("{}; expected {}{}", found(node), either(names),
                              meant.empty() ? "" : fmt::format("; did you mean {}?", meant)),
                  &node);
  return std::nullopt;
}

template <class Choice>
std::vector<Choice> each_named(const Section& section, std::string_view key, std::span<const Choice> all) {
  std::vector<Choice> chosen;
  if (!section.texts(key)) return chosen;
  for (const NodePtr& item : section.value(key)->children) {
    const std::optional<Choice> one = named(section, key, *item, all);
    if (one && std::ranges::count(chosen, *one) > 0) {
      section.problem(key, fmt::format("found {} twice; list each once", name(*one)), item.get());
    } else if (one) {
      chosen.push_back(*one);
    }
  }
  return chosen;
}

/// The envelope of the world's largest measured floods (Herschy, 2002).
double world_record_m3s(double area_km2) {
  return std::min(100 * std::pow(area_km2, 0.8), 500 * std::pow(area_km2, 0.43));
}

/// The factor that takes the file's peaks to m³/s. Where nothing names their unit, they must be plausible in m³/s.
std::optional<double> read_unit(const Section& section, const PeakFile& file, double area_km2) {
  // The largest floods of chalk streams and of desert rivers are still several times this share of the record.
  constexpr double kLeastShareOfRecord = 1e-4;
  // The envelope is a fitted line, which a few real floods pass, and the gauge may lie below the case's outlet.
  constexpr double kMostShareOfRecord = 2;
  if (file.m3s_per_unit) return file.m3s_per_unit;
  if (file.unit_doubt) {
    section.report().problems({*file.unit_doubt});
    return std::nullopt;
  }
  // One stray peak says nothing of the unit, and has its own warning.
  std::vector<double> largest = file.peaks;
  std::ranges::sort(largest, std::greater());
  const double record = world_record_m3s(area_km2);
  const bool is_large = largest[1] > record, is_small = largest[0] < kLeastShareOfRecord * record;
  // After another problem, the area may be a placeholder.
  if (!(is_large || is_small) || section.report().has_problems()) return 1;
  const std::string text = fmt::format(
      "found no unit for the peaks, and flows of up to {:g} are too {} to assume m³/s on {:g} "
      "km², where the world record is about {:.0f} m³/s; give observed.unit as m3/s, l/s, "
      "ML/d, cfs or kcfs",
      largest[0], is_large ? "large" : "small", area_km2, record);
  if (is_large && largest[1] <= kMostShareOfRecord * record) {
    section.warn("assumed-unit", "file", text + ". They are taken as m³/s");
    return 1;
  }
  section.problem(fault::kAmbiguous, "file", text);
  return std::nullopt;
}

Observed series_of(const PeakFile& file, double m3s_per_unit) {
  const std::size_t count = file.peaks.size();
  Observed observed;
  for (const std::optional<int>& year : file.known_years) observed.year.push_back(year.value_or(-1));
  for (const double peak : file.peaks) observed.peak_m3s.push_back(peak * m3s_per_unit);
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) { return file.peaks[a] > file.peaks[b]; });
  const std::vector<double> positions = plotting_positions(count);
  observed.plotting_position.resize(count);
  for (std::size_t rank = 0; rank < count; ++rank) observed.plotting_position[order[rank]] = positions[rank];
  return observed;
}

/// Fills in the fit and its limits. Returns why that could not be done, or nothing.
std::string add_fit(Observed& observed, FitChoice choice, const Simulation& simulation) {
  const Fit fitted = fit(choice.family, choice.estimator, observed.peak_m3s);
  if (!fitted.failure.empty()) return "cannot be fitted to the observed peaks: " + fitted.failure;
  observed.distribution = name(choice.family);
  observed.method = name(choice.estimator);
  for (const std::string_view each : parameter_names(choice.family)) observed.parameter_names.emplace_back(each);
  observed.parameters = fitted.parameters;
  observed.zero_probability = fitted.zero_probability;
  observed.curve_aep = curve_aep(simulation);

  // One bootstrap serves both lists. Its seed is not the simulation's, so the limits are those of `spate fit`.
  std::vector<double> aep = simulation.aep;
  aep.insert(aep.end(), observed.curve_aep.begin(), observed.curve_aep.end());
  const Limits limits = confidence_limits(fitted, observed.peak_m3s.size(), aep, observed.confidence);
  if (!limits.failure.empty()) return "has no confidence limits for the observed peaks: " + limits.failure;
  observed.resamples = limits.resamples;
  for (std::size_t i = 0; i < aep.size(); ++i) {
    Estimates& into = i < simulation.aep.size() ? observed.quantiles_m3s : observed.curve_m3s;
    into.value.push_back(flood(fitted, aep[i]));
    into.lower.push_back(limits.lower[i]);
    into.upper.push_back(limits.upper[i]);
  }
  return "";
}

}  // namespace

std::vector<FitChoice> read_fits(const Section& root, Series series) {
  const Section section = root.section("fit");
  const std::vector<Family> families = each_named(section, "distributions", all_families());
  const std::vector<Estimator> estimators = each_named(section, "methods", all_estimators());
  std::vector<FitChoice> fits;
  for (const Family family : families) {
    for (const Estimator estimator : estimators) fits.push_back({family, estimator});
  }
  if (series != Series::conditional) return fits;
  if (root.has("fit") && !fits.empty()) {
    root.warn("unused-key", "fit",
              "a conditional series has no probability curve, so nothing is fitted; remove [fit], or use an "
              "annual or partial series");
  }
  return {};
}

std::optional<Observed> read_observed(const Section& root, const Simulation& simulation, double area_km2,
                                      Files& files) {
  if (!root.has("observed")) return std::nullopt;
  const Section section = root.section("observed");
  const Node* family_node = section.value("distribution");
  const Node* estimator_node = section.value("method");
  if (family_node == nullptr || estimator_node == nullptr) return std::nullopt;
  const std::optional<Family> family = named(section, "distribution", *family_node, all_families());
  const std::optional<Estimator> estimator = named(section, "method", *estimator_node, all_estimators());
  const std::optional<double> confidence = section.number("confidence");
  const std::optional<std::string> path = section.text("file");
  const std::optional<PeakFile> file = path ? files.peaks(section, *path) : std::nullopt;
  const std::optional<double> m3s_per_unit = file ? read_unit(section, *file, area_km2) : std::nullopt;
  if (!path || !file || !m3s_per_unit || !family || !estimator || !confidence || simulation.aep.empty()) {
    return std::nullopt;
  }

  Observed observed = series_of(*file, *m3s_per_unit);
  observed.file = *path;
  observed.confidence = *confidence;
  const std::string failure = add_fit(observed, {*family, *estimator}, simulation);
  if (failure.empty()) return observed;
  section.problem(fault::kNoSolution, "",
                  fmt::format("{} by {} {}; choose another distribution or method, as `spate fit` ranks them",
                              name(*family), name(*estimator), failure));
  return std::nullopt;
}

Acceptance read_acceptance(const Section& root, Series series) {
  if (!root.has("acceptance")) return {};
  const Section section = root.section("acceptance");
  Acceptance acceptance{.records = section.whole("records").value_or(0),
                        .record_years = section.whole("record_years").value_or(0),
                        .families = each_named(section, "distributions", all_families()),
                        .estimators = each_named(section, "methods", all_estimators())};
  for (const std::string_view key : {"distributions", "methods"}) {
    if (const Node* list = section.given(key); list != nullptr && is<List>(*list) && list->children.empty()) {
      section.problem(key, "found an empty list; name one or more, or leave the key out");
    }
  }
  if (acceptance.records > 0 && series != Series::annual) {
    section.problem(fault::kConflict, "",
                    fmt::format("a record needs one storm a year, but the series is {}; set simulation.series = "
                                "\"annual\", or acceptance.records = 0",
                                name(series)));
  }
  return acceptance;
}

}  // namespace spate::case_file
