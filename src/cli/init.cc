// spate init
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <fstream>

#include "command.hh"
#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "spate/core/error.hh"
#include "spate/case/case_edit.hh"
#include "spate/store/output_file.hh"
#include "spate/formats/rainfall_file.hh"
#include "spate/core/text.hh"
#include "text_output.hh"

namespace spate::cli {
namespace {

namespace fs = std::filesystem;

/// What the user gave. A file is a TOML string, relative to the case, or else empty.
struct Starter {
  std::optional<double> area_km2;
  std::string rainfall, patterns, data_hub;
  std::vector<double> duration_h{0.5, 1, 2, 3, 6, 12, 24, 48, 72};
};

constexpr std::string_view kInlineDepth = R"(# PLACEHOLDER: made-up rain. Replace these four keys with file = "...",
# which takes a Bureau of Meteorology, NOAA Atlas 14 or plain table.
method = "table"
duration_h = [0.5, 3, 24, 72]
ari_years = [1, 10, 100, 1000]
depth_mm = [[12, 22, 34, 48], [24, 42, 64, 90], [48, 82, 125, 175], [66, 112, 168, 235]]
)";

constexpr std::string_view kCase = R"(# A starter case. Replace each value marked PLACEHOLDER before you use its floods.
# `spate check` validates it and `spate run` simulates it. Paths are relative to this file.
title = "Starter case"
{hub}
[catchment]
area_km2 = {area}

[simulation]
series = "annual"  # or "conditional", for the floods from rain of each AEP
events = 200_000   # for each duration; more events narrow the sampling interval
seed = 1
aep = [0.5, 0.2, 0.1, 0.05, 0.02, 0.01]

[storm.depth]
{depth}{reduction}
# warming_c = 2.0  # heavier rain in a warmer climate

[storm.pattern]
{pattern}
[loss]
method = "initial-continuing"
{loss}
[routing]
# PLACEHOLDER: a guess from the area alone. `spate calibrate` fits the routing to recorded floods.
method = "scs"
shape = "curvilinear"
concentration_h = {concentration:.3g}

# Every duration is simulated, and the largest flood at each AEP is reported with its duration.
[[sweep]]
key = "storm.duration_h"
values = [{durations}]
envelope = true
)";

std::string case_text(const Starter& starter) {
  const bool hub = !starter.data_hub.empty();
  const double area_km2 = starter.area_km2.value_or(50);
  std::string pattern =
      "# PLACEHOLDER: rain that peaks in mid-storm. For recorded patterns, use method = \"library\" "
      "and file = \"...\".\nmethod = \"beta\"\nalpha = 2.0\nbeta = 2.0\n";
  if (hub) pattern = "method = \"library\"  # the patterns of the Data Hub file\n";
  if (!starter.patterns.empty()) pattern = fmt::format("method = \"library\"\nfile = {}\n", starter.patterns);
  return fmt::format(
      kCase, fmt::arg("hub", hub ? fmt::format("data_hub = {}\n", starter.data_hub) : ""),
      fmt::arg("area", fmt::format("{}{}", area_km2, starter.area_km2 ? "" : "  # PLACEHOLDER")),
      fmt::arg("reduction",
               hub ? "areal_reduction = \"arr-2019\"  # with the coefficients of the Data Hub file"
                   : "# areal_reduction = 0.95  # without it, the rain at a point falls on the whole area"),
      fmt::arg("depth",
               starter.rainfall.empty() ? std::string(kInlineDepth) : fmt::format("file = {}\n", starter.rainfall)),
      fmt::arg("pattern", pattern),
      fmt::arg("loss",
               hub ? "# The losses are those of the Data Hub file, unless you give initial_mm or continuing_mm_h.\n"
                   : "initial_mm = 10.0      # PLACEHOLDER\ncontinuing_mm_h = 2.0  # PLACEHOLDER\n"),
      fmt::arg("concentration", 0.76 * std::pow(area_km2, 0.38)),  // Pilgrim and McDermott (1982)
      fmt::arg("durations", fmt::format("{}", fmt::join(starter.duration_h, ", "))));
}

std::vector<std::string> placeholders(const Starter& starter) {
  std::vector<std::string> keys;
  if (!starter.area_km2) keys.emplace_back("catchment.area_km2");
  if (starter.rainfall.empty()) keys.emplace_back("storm.depth");
  if (starter.patterns.empty() && starter.data_hub.empty()) keys.emplace_back("storm.pattern");
  if (starter.data_hub.empty()) keys.emplace_back("loss");
  keys.emplace_back("routing");
  return keys;
}

/// Reads the case from a draft beside `target`, where its paths hold, and gives its warnings.
std::vector<std::string> try_case(const Starter& starter, const fs::path& target) {
  std::optional<RemoveOnSignal> interrupt;
  const OutputFile trial(target);
  interrupt.emplace(trial.draft());
  std::ofstream(trial.draft(), std::ios::binary) << case_text(starter);
  const auto renamed = [&, draft = trial.draft().string()](std::string text) {
    return text.starts_with(draft) ? text.replace(0, draft.size(), target.string()) : text;
  };
  try {
    Warnings warnings = read_case(trial.draft()).warnings;
    for (std::string& warning : warnings) warning = renamed(warning);
    return warnings;
  } catch (const InputError& error) {
    std::vector<Problem> problems = error.problems();
    for (Problem& problem : problems) problem.where = renamed(problem.where);
    throw InputError(problems);
  }
}

/// Drops the durations that the table, the patterns or the areal reduction do not cover.
void keep_usable_durations(Starter& starter, const fs::path& target) {
  std::vector<double> usable;
  for (const double hours : starter.duration_h) {
    Starter one = starter;
    one.duration_h = {hours};
    if (!attempt([&] { try_case(one, target); })) usable.push_back(hours);
  }
  if (!usable.empty()) starter.duration_h = usable;
}

int init(const Arguments& arguments, const Console& console) {
  const fs::path target = arguments.has("--output") ? arguments.one("--output") : "case.toml";
  std::error_code ignored;
  if (fs::exists(target, ignored) && !fs::is_regular_file(target, ignored)) {
    throw InputError(target.string(), "is not a file; name the case, as in -o case.toml");
  }
  if (fs::exists(target, ignored) && !arguments.has("--force")) {
    throw InputError(target.string(), "is already there; name another file with -o, or replace it with --force");
  }
  std::vector<fs::path> inputs;
  const auto file = [&](const std::string& option) -> std::string {
    if (!arguments.has(option)) return "";
    const fs::path& path = inputs.emplace_back(arguments.one(option));
    if (!fs::is_regular_file(path, ignored)) throw unexpected(option, path.string(), "a file that exists");
    return case_string(fs::proximate(fs::absolute(path), fs::absolute(target).parent_path()).string());
  };
  Starter starter{number_option(arguments, "--area-km2", 1e-4, 1e6), file("--rainfall"), file("--patterns"),
                  file("--data-hub")};
  if (!starter.rainfall.empty()) {
    const std::vector<double> listed = read_rainfall_file(arguments.one("--rainfall")).table.duration_h;
    std::erase_if(starter.duration_h, [&](double hours) { return hours < listed.front() || hours > listed.back(); });
    if (starter.duration_h.empty()) starter.duration_h = {listed.front()};
  }
  keep_usable_durations(starter, target);
  const Warnings warnings = try_case(starter, target);
  write_texts({{target, case_text(starter)}}, inputs);

  const std::vector<std::string> keys = placeholders(starter);
  if (console.json()) {
    JsonWriter json(console);
    json.field("case", target.string()).field("duration_h", starter.duration_h).field("placeholders", keys);
    json.field("warnings", warnings).finish();
  } else {
    console.print(fmt::format("Wrote {0}, with storms of {1} h.\nPlaceholders to replace: {2}.\nNext: spate run {0}\n",
                              printable(target.string()), fmt::join(starter.duration_h, ", "), fmt::join(keys, ", ")));
  }
  console.flush();
  console.warn(warnings);
  return 0;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a commented starter case",
          "  spate init\n"
          "  spate init -o creek.toml --area-km2 85 --rainfall depths.csv --data-hub hub.txt",
          {{Option::Kind::value, "-o,--output", "CASE", "The case file to write; by default case.toml"},
           {Option::Kind::value, "--rainfall", "FILE", "Design rainfall: Bureau of Meteorology, Atlas 14 or plain"},
           {Option::Kind::value, "--patterns", "FILE", "Temporal patterns"},
           {Option::Kind::value, "--data-hub", "FILE", "An ARR Data Hub download: areal reduction, losses, patterns"},
           {Option::Kind::value, "--area-km2", "A", "The catchment's area"},
           {Option::Kind::flag, "--force", "", "Replace the case file if it is there"}},
          init};
}

}  // namespace spate::cli
