// The observed peaks of a case, and the simulated floods beside their fit, as tables and as JSON.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "report_parts.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

std::string series_line(const Observed& observed, const std::string& kind) {
  std::vector<std::int64_t> years = observed.year;
  std::erase(years, -1);
  const auto [least, most] = std::ranges::minmax_element(observed.peak_m3s);
  if (least == observed.peak_m3s.end()) return "";
  return fmt::format("Observed: {} of {} to {} m³/s{} in {}, fitted with {} by {}\n\n",
                     counted(static_cast<double>(observed.peak_m3s.size()),
                             kind == kPeakKind ? "annual peak" : "annual maximum " + kind),
                     rounded(*least), rounded(*most),
                     years.empty() ? "" : fmt::format(", {} to {},", std::ranges::min(years), std::ranges::max(years)),
                     printable(observed.file), printable(observed.distribution), printable(observed.method));
}

/// The fit and its limits at each AEP, followed by the columns `more`, whose cells are `cells(i)`.
template <class Cells>
std::string limits_table(const Observed& observed, const std::vector<double>& aep, std::vector<Table::Column> more,
                         const Cells& cells) {
  more.insert(more.begin(),
              {{"AEP"}, {"1 in"}, {"observed fit m³/s"}, {fmt::format("{:g}% limits", 100 * observed.confidence)}});
  Table table(std::move(more));
  const Estimates& fit = observed.quantiles_m3s;
  for (std::size_t i = 0; i < aep.size(); ++i) {
    std::vector<std::string> row = cells(i);
    row.insert(row.begin(), {aep_text(aep[i]), one_in(aep[i]), rounded(fit.value[i]), interval_text(fit, i)});
    table.add(std::move(row));
  }
  return table.text();
}

CurveComparison compare(const ResultHeader& header, const Observed& observed, const StoredScenario& scenario) {
  return compare_with_observed(observed, header.aep, scenario.outside_m3s, scenario.curve_outside_m3s);
}

std::string aep_span(double from, double to) {
  return from == to ? fmt::format("at AEP {:.3g}", from) : fmt::format("from AEP {:.3g} to {:.3g}", from, to);
}

std::string verdict(const CurveComparison& comparison) {
  if (std::isnan(comparison.from_aep)) return "not compared, as it has not converged";
  if (comparison.stretches.empty()) return "within the limits " + aep_span(comparison.from_aep, comparison.to_aep);
  std::vector<std::string> parts;
  for (const AepStretch& each : comparison.stretches) {
    parts.push_back((each.above ? "above the upper limit " : "below the lower limit ") +
                    aep_span(each.from_aep, each.to_aep));
  }
  return fmt::format("{}", fmt::join(parts, ", and "));
}

std::string side(double outside_m3s) {
  if (std::isnan(outside_m3s)) return "not converged";
  if (outside_m3s == 0) return "within";
  return (outside_m3s > 0 ? "above by " : "below by ") + rounded(std::abs(outside_m3s), 3) + " m³/s";
}

std::string one_scenario_text(const ResultHeader& header, const Observed& observed, const StoredScenario& scenario) {
  const auto cells = [&](std::size_t i) {
    return std::vector{rounded(scenario.peak_m3s.value[i]), side(scenario.outside_m3s[i])};
  };
  return limits_table(observed, header.aep, {{"simulated m³/s"}, Table::left("")}, cells) +
         "\nThe simulated curve is " + verdict(compare(header, observed, scenario)) + ".\n";
}

std::string sweep_text(const ResultHeader& header, const Observed& observed, const ResultOverview& overview) {
  Table verdicts({Table::left("scenario"), Table::left("its curve is")});
  for (const StoredScenario& scenario : overview.first_scenarios) {
    verdicts.add({scenario.label, verdict(compare(header, observed, scenario))});
  }
  const auto cells = [&](std::size_t i) {
    const PeakRange& range = overview.peaks[i];
    return std::vector{rounded(range.lowest_m3s) + " to " + rounded(range.highest_m3s), std::to_string(range.below),
                       std::to_string(range.within), std::to_string(range.above)};
  };
  return limits_table(observed, header.aep, {{"simulated m³/s"}, {"scenarios below"}, {"within"}, {"above"}}, cells) +
         '\n' + verdicts.text() + not_shown(header.scenarios, "scenario");
}

}  // namespace

std::string observed_text(const ResultHeader& header, const ResultOverview& overview) {
  if (!header.observed) return "";
  const Observed& observed = *header.observed;
  return '\n' + series_line(observed, header.flow_kind) +
         (header.scenarios == 1 ? one_scenario_text(header, observed, overview.first_scenarios.at(0))
                                : sweep_text(header, observed, overview)) +
         (header.model_fit
              ? "That is no independent check if these are the gauged floods to which the model was scaled.\n"
              : "");
}

std::string observed_outlook(const Case& input) {
  if (!input.observed) return "";
  const auto no_cells = [](std::size_t /*i*/) { return std::vector<std::string>(); };
  const std::optional<ContinuousCatchment> catchment = input.study.scenario(kBaseRun).continuous;
  return series_line(*input.observed, flow_kind(catchment ? averaging_h(*catchment) : std::nullopt)) +
         limits_table(*input.observed, input.study.simulation.aep, {}, no_cells) + '\n';
}

JsonWriter& write_observed(JsonWriter& json, const std::optional<Observed>& observed) {
  if (!observed) return json.null();
  json.object().field("file", observed->file).key("year").list();
  for (const std::int64_t year : observed->year) year < 0 ? json.null() : json.value(year);
  json.end().field("peak_m3s", observed->peak_m3s).field("plotting_position", observed->plotting_position);
  json.field("distribution", observed->distribution).field("method", observed->method);
  json.key("parameters").named_numbers(observed->parameter_names, observed->parameters);
  json.field("zero_probability", observed->zero_probability);
  json.field("confidence", observed->confidence).field("resamples", observed->resamples);
  write_estimates(json, "quantiles", "m3s", observed->quantiles_m3s);
  return json.end();
}

JsonWriter& write_verification(JsonWriter& json, const ResultHeader& header, const StoredScenario& scenario) {
  if (!header.observed) return json.null();
  const CurveComparison comparison = compare(header, *header.observed, scenario);
  json.object().field("outside_m3s", scenario.outside_m3s);
  json.field("from_aep", comparison.from_aep).field("to_aep", comparison.to_aep).key("stretches").list();
  for (const AepStretch& each : comparison.stretches) {
    json.object().field("side", std::string_view(each.above ? "above" : "below"));
    json.field("from_aep", each.from_aep).field("to_aep", each.to_aep).end();
  }
  return json.end().end();
}

}  // namespace spate::cli
