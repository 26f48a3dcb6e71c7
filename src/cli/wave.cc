// spate wave
#include "spate/workflows/wave.hh"

#include <fmt/format.h>

#include "command.hh"
#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "mean_flows.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

WaveOptions wave_options(const Arguments& arguments) {
  refuse_without(arguments, "--match-duration", {"--set"});
  if (!arguments.has("RESULT") && !arguments.has("--match-duration")) {
    refuse_without(arguments, "a result or --match-duration", {"--aep", "--scenario"});
  }
  WaveOptions options{.area_km2 = number_option(arguments, kWaveAreaOption),
                      .peak_m3s = number_option(arguments, kWavePeakOption),
                      .median_peak_m3s = number_option(arguments, kWaveMedianPeakOption),
                      .result = text_option(arguments, "RESULT"),
                      .scenario = text_option(arguments, "--scenario"),
                      .rows_wanted = arguments.has("--output"),
                      .step_h = number_option(arguments, kStepOption)};
  options.aep = number_option(arguments, kAepOption).value_or(options.aep);
  if (arguments.has("--match-duration")) options.match_duration = case_document(arguments, "--match-duration");
  return options;
}

/// A missing number is a fault of usage, so its error points to the help.
BuiltWaves build_or_point_to_help(const WaveOptions& options) {
  try {
    return build_waves(options);
  } catch (const InputError& error) {
    const Diagnostic& first = error.faults().front();
    if (first.code() != fault::kMissing || !first.place().empty()) throw;
    throw InputError(std::vector{first.followed_by("; see `spate wave --help`")});
  }
}

/// Of a flood that the user may have given in the place of the result's.
std::optional<double> averaging_unless(const std::optional<double>& given_m3s, const BuiltWaves& waves) {
  return given_m3s ? std::nullopt : waves.averaging_h;
}

std::string waves_csv(const WaveOptions& options, const BuiltWaves& waves) {
  std::string text = "time_h,flow_m3s,flow_low_m3s,flow_high_m3s\n";
  for (std::size_t i = 0; i < waves.rows; ++i) {
    const double time_h = static_cast<double>(i) * waves.step_h;
    text += fmt::format("{:.10g},{:.10g},{:.10g},{:.10g}\n", time_h, wave_flow_m3s(waves.central, time_h),
                        wave_flow_m3s(waves.low, time_h), wave_flow_m3s(waves.high, time_h));
  }
  return with_flow_kind(text, averaging_unless(options.peak_m3s, waves));
}

std::string source_lines(const BuiltWaves& waves) {
  const auto lines = [](const std::optional<WaveSource>& source) {
    return source ? title_lines(source->title, source->chosen) : "";
  };
  std::string stored = lines(waves.from_result);
  const std::string matched = lines(waves.from_case);
  if (matched.empty() || matched == stored) return stored;
  return stored + (stored.empty() ? "" : "Matched with ") + matched;
}

void print_waves(const Console& console, const WaveOptions& options, const BuiltWaves& waves) {
  Table table({Table::left("wave"), {"volume above Q50 m³"}, {"whole volume m³"}, {"time to peak h"}, {"duration h"}});
  for (const auto& [name, wave] : {std::pair("low", waves.low), {"central", waves.central}, {"high", waves.high}}) {
    table.add({name, rounded(wave.reduced_volume_m3), rounded(wave.volume_m3), rounded(wave.time_to_peak_h),
               rounded(wave.duration_h)});
  }
  const std::optional<double> median_h = averaging_unless(options.median_peak_m3s, waves);
  console.print(fmt::format(
      "{}Flood wave for {:g} km², with a {} of {} m³/s{} and {}Q50 of {} m³/s\n\n{}", source_lines(waves),
      waves.area_km2, flow_kind(averaging_unless(options.peak_m3s, waves)), rounded(waves.central.peak_m3s),
      options.peak_m3s ? "" : fmt::format(" at AEP {:g}", options.aep),
      median_h ? "a " + flow_kind(median_h) + ' ' : "", rounded(waves.central.median_peak_m3s), table.text()));
  if (const auto& match = waves.match) {
    console.print(
        fmt::format("\nThe design storm of AEP {:g} matches the central wave's whole volume if it lasts {} h.\n"
                    "It has {} mm of rain, {} m³ of direct runoff and a peak of {} m³/s.\n",
                    options.aep, rounded(match->duration_h), rounded(match->depth_mm), rounded(match->volume_m3),
                    rounded(match->peak_m3s)));
  }
}

void print_waves_json(const Console& console, const WaveOptions& options, const BuiltWaves& waves) {
  JsonWriter json(console);
  const auto fields = [&](const FloodWave& wave) -> JsonWriter& {
    json.field("reduced_volume_m3", wave.reduced_volume_m3).field("volume_m3", wave.volume_m3);
    return json.field("time_to_peak_h", wave.time_to_peak_h).field("duration_h", wave.duration_h);
  };
  if (const auto& source = waves.from_result ? waves.from_result : waves.from_case) {
    json.field("scenario", source->chosen.number).field("label", source->chosen.label);
    json.field("aep", options.aep);
  }
  json.field("area_km2", waves.area_km2).field("peak_m3s", waves.central.peak_m3s);
  json.field("median_peak_m3s", waves.central.median_peak_m3s);
  if (waves.averaging_h) json.field("averaging_h", *waves.averaging_h);
  fields(waves.central).key("low").object();
  fields(waves.low).end().key("high").object();
  fields(waves.high).end();
  if (const auto& match = waves.match) {
    json.key("match").object();
    json.field("duration_h", six_digits(match->duration_h)).field("depth_mm", six_digits(match->depth_mm));
    json.field("volume_m3", six_digits(match->volume_m3)).field("peak_m3s", six_digits(match->peak_m3s)).end();
  }
  json.field("warnings", waves.warnings).finish();
}

int wave_action(const Arguments& arguments, const Console& console) {
  const WaveOptions options = wave_options(arguments);
  const BuiltWaves waves = build_or_point_to_help(options);
  if (options.rows_wanted)
    write_texts({{arguments.one("--output"), waves_csv(options, waves)}}, waves.inputs, remove_draft_on_signal());
  console.json() ? print_waves_json(console, options, waves) : print_waves(console, options, waves);
  return console.conclude(waves.warnings);
}

}  // namespace

Command wave_command() {
  constexpr auto kValue = Option::Kind::value;
  return {
      "wave",
      "Build the flood wave of an ungauged basin from its peak",
      "  spate wave --area-km2 54 --peak-m3s 120 --median-peak-m3s 25 -o wave.csv\n"
      "  spate wave wisla.h5 --aep 0.01\n"
      "  spate wave wisla.h5 --aep 0.01 --match-duration inputs/wisla.toml",
      {{Option::Kind::optional_positional, "RESULT", "", "A result of `spate run`, for the numbers that are not given"},
       {kValue, "--area-km2", "A", "The basin's area; the formula holds for 10 to 400"},
       {kValue, "--peak-m3s", "Q", "The wave's peak"},
       {kValue, "--median-peak-m3s", "Q50", "The peak with AEP 0.5"},
       {kValue, "--aep", "P", "Of the result's peak and of the matched storm; by default 0.01"},
       {kValue, "--match-duration", "CASE", "Find the duration of this case's design storm with the wave's volume"},
       scenario_option(),
       set_option(),
       {kValue, "-o,--output", "FILE.csv", "Write the central, low and high waves over time"},
       {kValue, "--step-h", "H", "The step of that file; by default one that keeps the volume"}},
      wave_action};
}

}  // namespace spate::cli
