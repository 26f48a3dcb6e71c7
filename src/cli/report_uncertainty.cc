// The uncertainty band and Sobol's indices, before and after a run.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "report_parts.hh"

namespace spate::cli {
namespace {

/// The AEPs of the table of indices, so that it fits a terminal: all, or the first, the last and that nearest to 1%.
std::vector<std::size_t> index_columns(const std::vector<double>& aep) {
  constexpr std::size_t kMostColumns = 7;
  std::vector<std::size_t> all(aep.size());
  std::iota(all.begin(), all.end(), 0);
  if (all.size() <= kMostColumns) return all;
  const auto inner = std::span(all).subspan(1, all.size() - 2);
  return {0, std::ranges::min(inner, {}, [&](std::size_t i) { return std::abs(std::log(aep[i] / 0.01)); }), all.back()};
}

std::string share_text(double share) {
  return std::isfinite(share) ? fmt::format("{}%", std::lround(100 * std::clamp(share, 0.0, 1.0))) : "-";
}

std::string indices_table(const ResultHeader& header, const Band& band) {
  const std::vector<std::size_t> shown = index_columns(header.aep);
  std::vector<Table::Column> columns{Table::left("not known")};
  for (const std::size_t i : shown) columns.push_back({"AEP " + aep_text(header.aep[i])});
  Table table(columns);
  double largest_error = 0;
  for (std::size_t key = 0; key < header.uncertainty.keys.size(); ++key) {
    std::vector<std::string> cells{header.uncertainty.keys[key]};
    for (const std::size_t i : shown) {
      const SobolIndices& each = band.indices[key * header.aep.size() + i];
      cells.push_back(fmt::format("{} ({})", share_text(each.first_order), share_text(each.total_order)));
      largest_error = std::fmax(largest_error, std::fmax(each.first_order_error, each.total_order_error));
    }
    table.add(cells);
  }
  return fmt::format(
      "{}\nThese are Sobol's indices: alone, and in brackets with the key's interactions. Their standard errors are at "
      "most {} of the variance.\n",
      table.text(), share_text(std::ceil(100 * largest_error) / 100));
}

}  // namespace

std::string band_name(const Uncertainty& uncertainty) {
  return fmt::format("{:g}% band", 100 * uncertainty.confidence);
}

std::string indices_text(const ResultReader& result) {
  const ResultHeader& header = result.header();
  if (!header.uncertainty.indices) return "";
  const bool of_envelope = header.envelopes > 0;
  const StoredScenario first = result.scenario(0);
  std::string which = of_envelope ? ", in the envelope" : "";
  if (of_envelope && header.envelopes > 1) which = ", in the first envelope";
  if (!of_envelope && header.scenarios > 1) which = ", in the first scenario, \"" + printable(first.label) + '"';
  return fmt::format("\nWhich input matters: its share of the variance of the {}{}\n\n{}", header.flow_kind, which,
                     indices_table(header, (of_envelope ? result.envelope_band(0) : first.band).value()));
}

std::string band_caveats(const ResultHeader& header) {
  const Uncertainty& uncertainty = header.uncertainty;
  return fmt::format(
      "The {} is over {} of what is not known, and leaves out any other doubt:\n  {}\n{}", band_name(uncertainty),
      counted(static_cast<double>(uncertainty.realisations), "realisation"),
      printable(fmt::to_string(fmt::join(uncertainty.keys, ", "))),
      header.series == Series::conditional
          ? ""
          : "The expected flood is the one whose AEP, averaged over the realisations, is the listed one.\n");
}

JsonWriter& write_band(JsonWriter& json, const ResultHeader& header, const std::optional<Band>& band) {
  if (!band) return json.null();
  json.object();
  for (const auto& [name, member] : kBandFloods) json.field(fmt::format("peak_{}_m3s", name), band->peak.*member);
  for (const auto& [name, member] : kSobolIndices) {
    json.key(name);
    if (band->indices.empty()) {
      json.null();
      continue;
    }
    json.list();
    for (std::span rest = band->indices; !rest.empty(); rest = rest.subspan(header.aep.size())) {
      json.list();
      for (const SobolIndices& each : rest.first(header.aep.size())) json.value(each.*member);
      json.end();
    }
    json.end();
  }
  return json.end();
}

JsonWriter& write_uncertainty(JsonWriter& json, const Uncertainty& uncertainty) {
  if (uncertainty.realisations == 0) return json.null();
  json.object().field("realisations", uncertainty.realisations).field("confidence", uncertainty.confidence);
  json.field("events", uncertainty.events).key("indices").boolean(uncertainty.indices);
  json.field("keys", uncertainty.keys).key("file").text_or_null(uncertainty.file);
  return json.field("runs_per_scenario", runs_per_scenario(uncertainty)).end();
}

std::string uncertainty_outlook(const Study& study) {
  const Uncertainty& uncertainty = study.uncertainty;
  if (uncertainty.realisations == 0) return "";
  constexpr std::array kNotes{"", "times the case's own", "added to the case's own"};
  Table table({Table::left("not known"), {"median"}, {"5% to 95%"}, Table::left("")});
  for (UncertainParameter each : uncertainty.parameters) {
    std::ranges::sort(each.values);
    table.add({each.name, rounded(percentile(each.values, 0.5)),
               rounded(percentile(each.values, 0.05)) + " to " + rounded(percentile(each.values, 0.95)),
               kNotes.at(static_cast<std::size_t>(each.applied))});
  }
  return fmt::format("{}\nThe {}{} takes {} for each scenario, of {} each.\n", table.text(), band_name(uncertainty),
                     uncertainty.indices ? " with Sobol's indices" : "",
                     counted(static_cast<double>(runs_per_scenario(uncertainty)), "more run"),
                     counted(static_cast<double>(uncertainty.events), "event"));
}

}  // namespace spate::cli
