// spate init
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "readings.hh"
#include "spate/core/text.hh"
#include "spate/workflows/starter_case.hh"

namespace spate::cli {
namespace {

int init_action(const Arguments& arguments, const Console& console) {
  StarterOptions options{.area_km2 = number_option(arguments, kAreaOption),
                         .rainfall = text_option(arguments, "--rainfall"),
                         .patterns = text_option(arguments, "--patterns"),
                         .data_hub = text_option(arguments, "--data-hub")};
  const std::string target = text_option(arguments, "--output").value_or(options.output);
  options.output = target;
  if (std::error_code ignored; std::filesystem::exists(target, ignored)) {
    if (!std::filesystem::is_regular_file(target, ignored))
      throw InputError(fault::kUnwritable, target, "is not a file; name the case, as in -o case.toml");
    if (!arguments.has("--force"))
      throw InputError(fault::kUnwritable, target,
                       "is already there; name another file with -o, or replace it with --force");
  }
  const StarterCase starter = starter_case(options);
  write_texts({{target, starter.document.text()}}, starter.inputs, remove_draft_on_signal());
  if (console.json()) {
    JsonWriter json(console);
    json.field("case", target).field("duration_h", starter.duration_h).field("placeholders", starter.placeholders);
    write_readings(json, starter.readings);
    json.field("warnings", starter.warnings).finish();
  } else {
    console.print(reading_lines(starter.readings));
    console.print(fmt::format("Wrote {0}, with storms of {1} h.\nPlaceholders to replace: {2}.\nNext: spate run {0}\n",
                              printable(target), fmt::join(starter.duration_h, ", "),
                              fmt::join(starter.placeholders, ", ")));
  }
  return console.conclude(starter.warnings);
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a commented starter case",
          "  spate init\n"
          "  spate init -o creek.toml --area-km2 85 --rainfall depths.csv --data-hub hub.txt",
          {{Option::Kind::value, "-o,--output", "CASE", "The case file to write; by default case.toml"},
           {Option::Kind::value, "--rainfall", "FILE", "Design rainfall: an agency's download, or a plain table"},
           {Option::Kind::value, "--patterns", "FILE", "Temporal patterns"},
           {Option::Kind::value, "--data-hub", "FILE", "An ARR Data Hub download: areal reduction, losses, patterns"},
           sheet_option({"--rainfall", "--patterns", "--data-hub"}),
           {Option::Kind::value, "--area-km2", "A", "The catchment's area"},
           {Option::Kind::flag, "--force", "", "Replace the case file if it is there"}},
          init_action};
}

}  // namespace spate::cli
