#include "readings.hh"

#include "inputs.hh"

namespace spate::cli {
namespace {

/// A unit may have come from an option, which users know by its flag.
std::string with_flags(const std::string& text) { return Diagnostic(kUncoded, "", text).spelled(flag_for).text(); }

}  // namespace

Option rain_kind_option() {
  return {Option::Kind::value, "--rain-kind", "KIND",
          "step, cumulative for a running total, or counter for one that does not start from 0"};
}

std::optional<RainKind> rain_kind_option(const Arguments& arguments) {
  return choice_option<RainKind>(
      arguments, "--rain-kind",
      {{"step", RainKind::step}, {"cumulative", RainKind::cumulative}, {"counter", RainKind::counter}});
}

Option station_option() { return {Option::Kind::value, "--station", "ID", "The station, if the file has several"}; }

Option where_option() {
  return {Option::Kind::repeated, "--where", "COLUMN=VALUE", "Use only the rows with this value; may be repeated"};
}

RowChoice row_choice(const Arguments& arguments) {
  return {text_option(arguments, "--station"), arguments.all("--where")};
}

std::string reading_lines(std::span<const Reading> readings) {
  std::string lines;
  for (const Reading& reading : readings) lines += printable(with_flags(reading.text())) + '\n';
  return lines;
}

void write_readings(JsonWriter& json, std::span<const Reading> readings) {
  json.key("read").list();
  for (const Reading& reading : readings) {
    json.object().field("file", reading.file).field("column", reading.column).key("unit").text_or_null(reading.unit);
    json.key("unit_source")
        .text_or_null(with_flags(reading.unit_source))
        .key("running_total")
        .boolean(reading.running_total);
    json.field("rows_used", reading.rows_used).key("rows_left_out").list();
    for (const auto& [reason, rows, first_line] : reading.left_out) {
      json.object().field("reason", reason).field("rows", rows).field("first_line", first_line).end();
    }
    json.end().end();
  }
  json.end();
}

}  // namespace spate::cli
