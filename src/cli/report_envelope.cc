// The largest floods over a sweep, as a table and as JSON.
#include <fmt/format.h>

#include "report_parts.hh"
#include "text_table.hh"

namespace spate::cli {

std::string envelope_text(const ResultReader& result) {
  const ResultHeader& header = result.header();
  if (header.envelopes == 0) return "";
  const bool conditional = header.series == Series::conditional;
  std::vector<Table::Column> columns{{conditional ? "rain AEP" : "AEP"},
                                     {"1 in"},
                                     {conditional ? "mean peak m³/s" : "peak m³/s"},
                                     {"95% interval"},
                                     {"critical value"},
                                     {"", Table::Align::left}};
  if (header.envelopes > 1) columns.insert(columns.begin(), {"other sweeps", Table::Align::left});
  Table table(columns);
  const std::size_t shown = header.envelopes <= kMostInFull ? header.envelopes : kFirstFew;
  std::size_t seen = 0;
  result.each_envelope([&](const Envelope& envelope) {
    if (seen++ >= shown) return;
    for (std::size_t i = 0; i < header.aep.size(); ++i) {
      const SweepValue& critical = envelope.critical[i];
      std::vector<std::string> cells{aep_text(header.aep[i]),
                                     one_in(header.aep[i]),
                                     rounded(envelope.peak_m3s.value[i]),
                                     interval_text(envelope.peak_m3s, i),
                                     critical.number ? fmt::format("{:.6g}", *critical.number) : critical.text,
                                     envelope.at_end[i] != 0 ? "at an end of the sweep" : ""};
      if (header.envelopes > 1) cells.insert(cells.begin(), i == 0 ? envelope.label : "");
      table.add(cells);
    }
  });
  std::string text =
      fmt::format("\nEnvelope: the largest flood over {}\n\n{}", printable(header.envelope_key), table.text());
  if (shown == header.envelopes) return text;
  return text + fmt::format("... and {}, which `spate show --json` lists.\n",
                            counted(static_cast<double>(header.envelopes - shown), "more envelope"));
}

void write_envelope(JsonWriter& json, const ResultReader& result) {
  if (result.header().envelopes == 0) {
    json.null();
    return;
  }
  json.object().field("key", result.header().envelope_key).key("other_scenarios").list();
  result.each_envelope([&](const Envelope& envelope) {
    json.object().field("label", envelope.label);
    write_estimates(json, "peak", "m3s", envelope.peak_m3s);
    json.key("critical").list();
    for (const SweepValue& critical : envelope.critical) write_swept(json, critical);
    json.end().field("critical_scenario", envelope.critical_scenario).key("at_end").list();
    for (const std::int64_t at_end : envelope.at_end) json.boolean(at_end != 0);
    json.end().end();
  });
  json.end().end();
}

}  // namespace spate::cli
