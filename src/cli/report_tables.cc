// A result for people to read.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "report.hh"
#include "report_observed.hh"
#include "report_parts.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

using Align = Table::Align;

Table flood_table(const ResultHeader& header) {
  const bool conditional = header.series == Series::conditional;
  std::vector<Table::Column> columns{{conditional ? "rain AEP" : "AEP"},
                                     {"1 in"},
                                     {conditional ? "mean peak m³/s" : "peak m³/s"},
                                     {"95% interval"},
                                     {conditional ? "mean volume m³" : "volume m³"}};
  if (conditional) columns.insert(columns.end() - 1, {"sd m³/s"});
  if (!conditional) columns.push_back({"event"});
  if (header.scenarios > 1) columns.insert(columns.begin(), {"scenario", Align::left});
  return Table(columns);
}

void add_floods(Table& table, const ResultHeader& header, const StoredScenario& scenario) {
  const Estimates& peak = scenario.peak_m3s;
  for (std::size_t i = 0; i < header.aep.size(); ++i) {
    std::vector<std::string> cells{aep_text(header.aep[i]), one_in(header.aep[i]), rounded(peak.value[i]),
                                   interval_text(peak, i), rounded(scenario.volume_m3.value[i])};
    if (header.series == Series::conditional) {
      cells.insert(cells.end() - 1, rounded(scenario.peak_sd_m3s[i]));
    } else {
      cells.push_back(scenario.peak_event[i] < 0 ? "-" : std::to_string(scenario.peak_event[i]));
    }
    if (header.scenarios > 1) cells.insert(cells.begin(), i == 0 ? scenario.label : "");
    table.add(cells);
  }
}

/// The lowest and highest peak at one AEP.
struct FloodRange {
  double lowest = kNan, highest = kNan;
  std::string lowest_in, highest_in;
};

void widen(FloodRange& range, double peak_m3s, const std::string& label) {
  if (!std::isfinite(peak_m3s)) return;
  if (std::isnan(range.lowest) || peak_m3s < range.lowest)
    std::tie(range.lowest, range.lowest_in) = std::tie(peak_m3s, label);
  if (std::isnan(range.highest) || peak_m3s > range.highest) {
    std::tie(range.highest, range.highest_in) = std::tie(peak_m3s, label);
  }
}

std::string range_table(const ResultHeader& header, const std::vector<FloodRange>& ranges) {
  Table table({{header.series == Series::conditional ? "rain AEP" : "AEP"},
               {"1 in"},
               {"lowest m³/s"},
               {"in scenario", Align::left},
               {"highest m³/s"},
               {"in scenario", Align::left}});
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    table.add({aep_text(header.aep[i]), one_in(header.aep[i]), rounded(ranges[i].lowest), ranges[i].lowest_in,
               rounded(ranges[i].highest), ranges[i].highest_in});
  }
  return table.text();
}

/// One fit at its worst over the scenarios.
struct Agreement {
  std::string name;
  double correlation = kNan;
  double departure_percent = kNan;
  std::size_t failures = 0;
  std::string first_failure;
};

void worsen(Agreement& agreement, const StoredFit& fit) {
  agreement.name = fit.distribution + " by " + fit.method;
  if (!fit.failure.empty() && agreement.failures++ == 0) agreement.first_failure = fit.failure;
  agreement.correlation = std::fmin(agreement.correlation, fit.plot_correlation);
  if (std::isnan(agreement.departure_percent) ||
      std::abs(fit.largest_departure_percent) > std::abs(agreement.departure_percent)) {
    agreement.departure_percent = fit.largest_departure_percent;
  }
}

std::string fit_table(const std::vector<Agreement>& agreements, std::size_t scenarios) {
  Table table({{scenarios > 1 ? "fit to the curves, at its worst" : "fit to the curve", Align::left},
               {"plot correlation"},
               {"largest departure"},
               {"", Align::left}});
  for (const Agreement& each : agreements) {
    const std::string where = scenarios > 1 ? " in " + counted(static_cast<double>(each.failures), "scenario") : "";
    table.add({each.name, std::isfinite(each.correlation) ? fmt::format("{:.4f}", each.correlation) : "-",
               std::isfinite(each.departure_percent) ? fmt::format("{:+.1f}%", each.departure_percent) : "-",
               each.failures > 0 ? fmt::format("failed{}: {}", where, each.first_failure) : ""});
  }
  return table.text();
}

/// What the tables say of all scenarios together.
struct Overview {
  std::vector<FloodRange> ranges;
  std::vector<Agreement> agreements;
  std::size_t scenarios = 0;
  double events = 0;
};

void include(Overview& overview, const StoredScenario& scenario) {
  ++overview.scenarios;
  overview.events += static_cast<double>(scenario.events);
  overview.ranges.resize(scenario.peak_m3s.value.size());
  for (std::size_t i = 0; i < overview.ranges.size(); ++i) {
    widen(overview.ranges[i], scenario.peak_m3s.value[i], scenario.label);
  }
  overview.agreements.resize(scenario.fits.size());
  for (std::size_t i = 0; i < scenario.fits.size(); ++i) worsen(overview.agreements[i], scenario.fits[i]);
}

std::string heading(const ResultHeader& header, const Overview& overview) {
  const double storms = header.series == Series::conditional ? static_cast<double>(header.aep.size()) : 1;
  return fmt::format("{}{} series, {}, {} in all, {} sampling, seed {}\n",
                     header.title.empty() ? "" : printable(header.title) + '\n', name(header.series),
                     counted(static_cast<double>(header.scenarios), "scenario"),
                     counted(overview.events * storms, "event"), printable(header.sampling), header.seed);
}

}  // namespace

std::string aep_text(double aep) { return fmt::format("{:.6g}", aep); }

std::string one_in(double aep) {
  std::string text = rounded(1 / aep);
  if (text.find('.') != std::string::npos) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string interval_text(const Estimates& estimates, std::size_t i) {
  if (!std::isfinite(estimates.lower[i]) || !std::isfinite(estimates.upper[i])) return "not converged";
  return rounded(estimates.lower[i]) + " to " + rounded(estimates.upper[i]);
}

std::string caveats(Series series) {
  std::string text = "The 95% interval covers Monte Carlo noise only, not doubt about the inputs.\n";
  if (series == Series::conditional) {
    text +=
        "A conditional curve is not a flood probability: it assumes that rain and flood share one AEP.\n"
        "Each peak is the mean for storms of that AEP, and sd is the spread of their peaks.\n";
  }
  return text;
}

void print_tables(const Console& console, const ResultReader& result) {
  const ResultHeader& header = result.header();
  const bool in_full = header.scenarios <= kMostInFull;
  Table floods = flood_table(header);
  Overview overview;
  result.each_scenario([&](const StoredScenario& scenario) {
    if (in_full || overview.scenarios < kFirstFew) add_floods(floods, header, scenario);
    include(overview, scenario);
  });
  const std::string studies =
      observed_text(result) + envelope_text(result) + sensitivity_text(result) + acceptance_text(result);

  console.print(heading(header, overview) + '\n' + floods.text());
  if (!in_full) {
    console.print(fmt::format("... and {}, which `spate show --csv` lists. The range of the peaks over all:\n\n{}",
                              counted(static_cast<double>(header.scenarios - kFirstFew), "more scenario"),
                              range_table(header, overview.ranges)));
  }
  if (!overview.agreements.empty()) console.print('\n' + fit_table(overview.agreements, header.scenarios));
  console.print(studies + '\n' + caveats(header.series));
  if (header.series != Series::conditional) {
    console.print(
        fmt::format("For a storm with that peak: `spate event CASE --replay EVENT{}`, with the run's --set.\n",
                    header.scenarios > 1 ? " --scenario LABEL" : ""));
  }
}

}  // namespace spate::cli
