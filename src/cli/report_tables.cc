// A result for people to read.
#include <fmt/format.h>

#include <cmath>
#include <span>

#include "report.hh"
#include "report_parts.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

std::string aep_heading(const ResultHeader& header) {
  return header.series == Series::conditional ? "rain AEP" : "AEP";
}

std::string output_heading(const ResultHeader& header, const Output& output) {
  const std::string what = output.label() == peak_output().label() ? header.flow_kind : output.label();
  return fmt::format("{}{} {}", header.series == Series::conditional ? "mean " : "", what, output.unit.shown);
}

std::vector<std::string> flood_cells(const ResultHeader& header, const StoredScenario& scenario, std::size_t i) {
  const bool conditional = header.series == Series::conditional;
  std::vector<std::string> cells = peak_cells(header, scenario.peak_m3s, scenario.band, i);
  if (conditional) cells.push_back(rounded(scenario.peak_sd_m3s[i]));
  for (const Output& output : std::span(header.outputs).subspan(1)) {
    cells.push_back(rounded(output_estimates(scenario, output.label()).value[i]));
  }
  if (!conditional) cells.push_back(scenario.peak_event[i] < 0 ? "-" : std::to_string(scenario.peak_event[i]));
  const std::string kind = flow_kind(scenario.averaging_h);
  const std::string label = scenario.label + (kind == header.flow_kind ? "" : " (" + kind + ')');
  if (header.scenarios > 1) cells.insert(cells.begin(), i == 0 ? label : "");
  return cells;
}

std::string flood_table(const ResultHeader& header, const std::vector<StoredScenario>& scenarios) {
  const bool conditional = header.series == Series::conditional;
  std::vector<Table::Column> columns = peak_columns(header);
  if (conditional) columns.push_back({"sd m³/s"});
  for (const Output& output : std::span(header.outputs).subspan(1)) columns.push_back({output_heading(header, output)});
  if (!conditional) columns.push_back({"event"});
  if (header.scenarios > 1) columns.insert(columns.begin(), Table::left("scenario"));
  Table table(columns);
  for (const StoredScenario& scenario : scenarios) {
    for (std::size_t i = 0; i < header.aep.size(); ++i) table.add(flood_cells(header, scenario, i));
  }
  return table.text();
}

std::string range_table(const ResultHeader& header, const std::vector<PeakRange>& ranges) {
  Table table({{aep_heading(header)},
               {"1 in"},
               {"lowest m³/s"},
               Table::left("in scenario"),
               {"highest m³/s"},
               Table::left("in scenario")});
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    table.add({aep_text(header.aep[i]), one_in(header.aep[i]), rounded(ranges[i].lowest_m3s), ranges[i].lowest_in,
               rounded(ranges[i].highest_m3s), ranges[i].highest_in});
  }
  return table.text();
}

std::string worst_fit_table(const std::vector<WorstFit>& fits, std::size_t scenarios) {
  Table table({Table::left(scenarios > 1 ? "fit to the curves, at its worst" : "fit to the curve"),
               {"plot correlation"},
               {"largest departure"},
               Table::left("")});
  for (const WorstFit& each : fits) {
    const std::string where = scenarios > 1 ? " in " + counted(static_cast<double>(each.failures), "scenario") : "";
    table.add({each.distribution + " by " + each.method,
               std::isfinite(each.plot_correlation) ? fmt::format("{:.4f}", each.plot_correlation) : "-",
               std::isfinite(each.departure_percent) ? fmt::format("{:+.1f}%", each.departure_percent) : "-",
               each.failures > 0 ? fmt::format("failed{}: {}", where, each.first_failure) : ""});
  }
  return table.text();
}

}  // namespace

std::string not_shown(std::size_t count, std::string_view noun) {
  if (number_shown(count) == count) return "";
  return fmt::format("... and {}, which `spate show --json` lists.\n",
                     counted(static_cast<double>(count - number_shown(count)), fmt::format("more {}", noun)));
}

std::vector<Table::Column> peak_columns(const ResultHeader& header) {
  std::vector<Table::Column> columns{{aep_heading(header)}, {"1 in"}, {output_heading(header, peak_output())}};
  const bool has_band = header.uncertainty.realisations > 0;
  columns.push_back({has_band ? band_name(header.uncertainty) : "95% interval"});
  if (has_band) columns.push_back({"median"});
  if (has_band && header.series != Series::conditional) columns.push_back({"expected"});
  return columns;
}

std::vector<std::string> peak_cells(const ResultHeader& header, const Estimates& peak_m3s,
                                    const std::optional<Band>& band, std::size_t i) {
  std::vector<std::string> cells{aep_text(header.aep[i]), one_in(header.aep[i]), rounded(peak_m3s.value[i])};
  if (!band) {
    cells.push_back(interval_text(peak_m3s, i));
    return cells;
  }
  if (std::isnan(peak_m3s.lower[i])) cells.back().insert(0, "(not converged) ");
  cells.push_back(rounded(band->peak.lower[i]) + " to " + rounded(band->peak.upper[i]));
  cells.push_back(rounded(band->peak.median[i]));
  if (header.series != Series::conditional) cells.push_back(rounded(band->peak.expected[i]));
  return cells;
}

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

std::string caveats(const ResultHeader& header) {
  std::string text = header.uncertainty.realisations > 0
                         ? band_caveats(header)
                         : "This result has no uncertainty band; [uncertainty] in the case gives one.\n"
                           "The 95% interval covers Monte Carlo noise only, not doubt about the inputs.\n";
  if (header.series == Series::conditional) {
    text +=
        "A conditional curve is not a flood probability: it assumes that rain and flood share one AEP.\n"
        "Each peak is the mean for storms of that AEP, and sd is the spread of their peaks.\n";
  }
  return text;
}

void print_tables(const Console& console, const ResultReader& result) {
  const ResultHeader& header = result.header();
  const std::size_t shown = number_shown(header.scenarios);
  const ResultOverview overview = overview_of(result, shown);
  const std::string studies = model_fit_text(header) + observed_text(header, overview) + envelope_text(result) +
                              indices_text(result) + sensitivity_text(result) + acceptance_text(result);

  console.print(fmt::format("{}{} series, {}, {} in all, {} sampling, seed {}\n\n{}",
                            header.title.empty() ? "" : printable(header.title) + '\n', name(header.series),
                            counted(static_cast<double>(header.scenarios), "scenario"),
                            counted(overview.events, "event"), printable(header.sampling), header.seed,
                            flood_table(header, overview.first_scenarios)));
  if (shown < header.scenarios) {
    console.print(fmt::format("... and {}, which `spate show --csv` lists. The range of the {}s over all:\n\n{}",
                              counted(static_cast<double>(header.scenarios - shown), "more scenario"), header.flow_kind,
                              range_table(header, overview.peaks)));
  }
  if (!overview.fits.empty()) console.print('\n' + worst_fit_table(overview.fits, header.scenarios));
  console.print(studies + '\n' + caveats(header));
  if (header.uncertainty.realisations > 0 && std::isfinite(overview.widest_interval_percent)) {
    console.print(
        fmt::format("Sampling noise in the {}s is within ±{}% (95% intervals, which --json and --csv list).\n",
                    header.flow_kind, rounded(overview.widest_interval_percent, 2)));
  }
  if (header.series != Series::conditional) {
    console.print(fmt::format("For a storm with that {}: `spate event CASE --replay EVENT{}`, with the run's --set.\n",
                              header.flow_kind, header.scenarios > 1 ? " --scenario LABEL" : ""));
  }
}

}  // namespace spate::cli
