// [simulation]
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/readers.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostAeps = 1000;

/// By default, all the scenarios together keep no more events than this.
constexpr std::uint64_t kKeptInAll = 1'000'000;

std::vector<double> read_aep(const Section& section) {
  auto aep = section.numbers("aep");
  if (!aep) return {};
  if (aep->empty() || aep->size() > kMostAeps) {
    section.problem("aep", fmt::format("found {} values; expected 1 to {}", aep->size(), kMostAeps));
    return {};
  }
  std::vector<double> sorted = *aep;
  std::ranges::sort(sorted);
  if (const auto twin = std::ranges::adjacent_find(sorted); twin != sorted.end()) {
    section.problem("aep", fmt::format("found {} twice; list each AEP once", *twin));
  }
  return std::move(*aep);
}

void read_partial_series(const Section& section, Simulation& simulation) {
  simulation.clustering = section.number("clustering").value_or(0);
  const auto rate = section.number("events_per_year");
  const double years = section.has("years") ? section.number("years").value_or(0) : 0;
  if (!rate) return;
  simulation.events_per_year = *rate;

  if (years > 0) {
    const double events = std::round(*rate * years);
    if (const Range& range = section.key("events").range; events < range.min || events > range.max) {
      section.problem("years", fmt::format("found {:g} years of {} events, which is {:g} events; expected {:g} to {:g}",
                                           years, *rate, events, range.min, range.max));
    } else {
      simulation.events = static_cast<std::uint64_t>(events);
    }
  }
  if (simulation.aep.empty()) return;
  if (const double aep = std::ranges::max(simulation.aep); event_probability(simulation, aep) >= 1) {
    section.problem("aep", fmt::format("no flood has an AEP of {} with {} events a year; list AEPs below {:.4g}, or "
                                       "raise events_per_year",
                                       aep, *rate, aep_of_rate(simulation, *rate)));
  }
}

}  // namespace

Simulation read_simulation(const Section& section, std::size_t scenarios) {
  Simulation simulation;
  for (const Series series : {Series::annual, Series::partial, Series::conditional}) {
    if (section.method() == name(series)) simulation.series = series;
  }
  simulation.sampling = section.word("sampling") == name(Sampling::random) ? Sampling::random : Sampling::sobol;
  simulation.events = section.whole("events").value_or(1);
  if (section.has("tolerance_percent")) simulation.tolerance_percent = section.number("tolerance_percent");
  simulation.seed = section.whole("seed").value_or(0);
  simulation.aep = read_aep(section);
  simulation.keep_events = section.whole("keep_events").value_or(0);
  if (!section.has("keep_events")) simulation.keep_events = std::min(simulation.keep_events, kKeptInAll / scenarios);
  if (simulation.series == Series::partial) read_partial_series(section, simulation);
  return simulation;
}

}  // namespace spate::case_file
