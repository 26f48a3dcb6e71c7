// The largest floods over a sweep, as a table and as JSON.
#include <fmt/format.h>

#include "report_parts.hh"
#include "text_table.hh"

namespace spate::cli {

std::string envelope_text(const ResultReader& result) {
  const ResultHeader& header = result.header();
  if (header.envelopes == 0) return "";
  std::vector<Table::Column> columns = peak_columns(header);
  columns.insert(columns.end(), {{"critical value"}, Table::left("")});
  if (header.envelopes > 1) columns.insert(columns.begin(), Table::left("other sweeps"));
  Table table(columns);
  std::size_t seen = 0;
  result.each_envelope([&](const Envelope& envelope) {
    if (seen >= number_shown(header.envelopes)) return;
    const std::optional<Band> band = result.envelope_band(seen++);
    for (std::size_t i = 0; i < header.aep.size(); ++i) {
      const SweepValue& critical = envelope.critical[i];
      std::vector<std::string> cells = peak_cells(header, envelope.peak_m3s, band, i);
      cells.push_back(critical.number ? fmt::format("{:.6g}", *critical.number) : critical.text);
      cells.emplace_back(envelope.at_end[i] != 0 ? "at an end of the sweep" : "");
      if (header.envelopes > 1) cells.insert(cells.begin(), i == 0 ? envelope.label : "");
      table.add(cells);
    }
  });
  return fmt::format("\nEnvelope: the largest flood over {}\n\n{}{}", printable(header.envelope_key), table.text(),
                     not_shown(header.envelopes, "envelope"));
}

JsonWriter& write_envelope(JsonWriter& json, const ResultReader& result) {
  if (result.header().envelopes == 0) return json.null();
  json.object().field("key", result.header().envelope_key).key("other_scenarios").list();
  std::size_t number = 0;
  result.each_envelope([&](const Envelope& envelope) {
    json.object().field("label", envelope.label);
    write_estimates(json, "peak", "m3s", envelope.peak_m3s);
    write_band(json.key("uncertainty"), result.header(), result.envelope_band(number++));
    json.key("critical").list();
    for (const SweepValue& critical : envelope.critical) write_swept(json, critical);
    json.end().field("critical_scenario", envelope.critical_scenario).key("at_end").list();
    for (const std::int64_t at_end : envelope.at_end) json.boolean(at_end != 0);
    json.end().end();
  });
  return json.end().end();
}

}  // namespace spate::cli
