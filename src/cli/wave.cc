// spate wave
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "command.hh"
#include "json.hh"
#include "series_file.hh"
#include "spate/core/error.hh"
#include "spate/model/flood_wave.hh"
#include "text_table.hh"
#include "wave_sources.hh"

namespace spate::cli {
namespace {

constexpr double kMostRows = 1e6;
constexpr double kVolumeTolerance = 0.005;

struct Waves {
  FloodWave central, low, high;
};

WaveSource read_options(const Arguments& arguments) {
  refuse_without(arguments, "--match-duration", {"--set"});
  if (!arguments.has("RESULT") && !arguments.has("--match-duration")) {
    refuse_without(arguments, "a result or --match-duration", {"--aep", "--scenario"});
  }
  return {.area_km2 = number_option(arguments, "--area-km2", 1e-3, 1e7),
          .peak_m3s = number_option(arguments, "--peak-m3s", 0, 1e7),
          .median_peak_m3s = number_option(arguments, "--median-peak-m3s", 0, 1e7),
          .aep = aep_option(arguments).value_or(0.01)};
}

Waves make_waves(WaveSource& source) {
  if (!source.area_km2 || !source.peak_m3s || !source.median_peak_m3s) {
    std::vector<std::string_view> missing;
    if (!source.area_km2) missing.emplace_back("--area-km2");
    if (!source.peak_m3s) missing.emplace_back("--peak-m3s");
    if (!source.median_peak_m3s) missing.emplace_back("--median-peak-m3s");
    throw InputError(
        "", fmt::format("give {}, or a result of `spate run`; see `spate wave --help`", fmt::join(missing, " and ")));
  }
  const double area_km2 = *source.area_km2;
  if (area_km2 < kLeastWaveAreaKm2 || area_km2 > kMostWaveAreaKm2) {
    source.warnings.push_back(fmt::format("{:g} km² is outside the {:g} to {:g} km² for which the formula holds",
                                          area_km2, kLeastWaveAreaKm2, kMostWaveAreaKm2));
  }
  const auto make = [&](WaveVariant variant) {
    return flood_wave(area_km2, *source.peak_m3s, *source.median_peak_m3s, variant);
  };
  return {make(WaveVariant::central), make(WaveVariant::low), make(WaveVariant::high)};
}

double worst_error(const Waves& waves, double step_h) {
  double worst = 0;
  for (const FloodWave& wave : {waves.central, waves.low, waves.high})
    worst = std::max(worst, std::abs(share_held(wave, step_h) - 1));
  return worst;
}

/// The longest power of ten, up to a fiftieth of the rise, whose rows hold each wave's volume above Q50 within 0.1%.
double default_step_h(const Waves& waves) {
  double step_h = std::pow(10, std::floor(std::log10(waves.low.time_to_peak_h / 50)));
  while (worst_error(waves, step_h) > 0.001 && waves.high.duration_h / step_h < kMostRows / 10) step_h /= 10;
  return step_h;
}

void write_waves(const Waves& waves, WaveSource& source, const Arguments& arguments, std::optional<double> given_h) {
  const double step_h = given_h ? *given_h : default_step_h(waves);
  const double steps = std::ceil(waves.high.duration_h / step_h);
  if (steps > kMostRows) {
    throw InputError("--step-h", fmt::format("gives more than a million rows; take {:.2g} h or more",
                                             1.1 * waves.high.duration_h / kMostRows));
  }
  const auto column = [&](const char* name, const FloodWave& wave) {
    return SeriesColumn{
        name, [wave, step_h](std::size_t row) { return wave_flow_m3s(wave, static_cast<double>(row) * step_h); }};
  };
  write_series(arguments.one("--output"), source.inputs,
               {.step_h = step_h,
                .rows = static_cast<std::size_t>(steps) + 1,
                .columns = {column("flow_m3s", waves.central), column("flow_low_m3s", waves.low),
                            column("flow_high_m3s", waves.high)},
                .digits = 10});
  if (const double error = worst_error(waves, step_h); error > kVolumeTolerance) {
    source.warnings.push_back(
        fmt::format("the rows, {:g} h apart, miss the volume above Q50 by up to {:.1f}%; give a shorter --step-h",
                    step_h, 100 * error));
  }
}

void print_waves(const Console& console, const WaveSource& source, const Waves& waves, bool peak_has_aep) {
  Table table(
      {{"wave", Table::Align::left}, {"volume above Q50 m³"}, {"whole volume m³"}, {"time to peak h"}, {"duration h"}});
  for (const auto& [name, wave] : {std::pair("low", waves.low), {"central", waves.central}, {"high", waves.high}}) {
    table.add({name, rounded(wave.reduced_volume_m3), rounded(wave.volume_m3), rounded(wave.time_to_peak_h),
               rounded(wave.duration_h)});
  }
  console.print(fmt::format("{}Flood wave for {:g} km², with a peak of {} m³/s{} and Q50 of {} m³/s\n\n{}",
                            source.heading, source.area_km2.value_or(0), rounded(waves.central.peak_m3s),
                            peak_has_aep ? fmt::format(" at AEP {:g}", source.aep) : "",
                            rounded(waves.central.median_peak_m3s), table.text()));
}

void print_match(const Console& console, const WaveSource& source, const Match& match) {
  console.print(
      fmt::format("\nThe design storm of AEP {:g} matches the central wave's whole volume if it lasts {} h.\n"
                  "It has {} mm of rain, {} m³ of direct runoff and a peak of {} m³/s.\n",
                  source.aep, rounded(match.duration_h), rounded(match.depth_mm), rounded(match.volume_m3),
                  rounded(match.peak_m3s)));
}

void print_waves_json(const Console& console, const WaveSource& source, const Waves& waves,
                      const std::optional<Match>& match) {
  JsonWriter json(console);
  const auto fields = [&](const FloodWave& wave) -> JsonWriter& {
    json.field("reduced_volume_m3", wave.reduced_volume_m3).field("volume_m3", wave.volume_m3);
    return json.field("time_to_peak_h", wave.time_to_peak_h).field("duration_h", wave.duration_h);
  };
  if (source.scenario) {
    json.field("scenario", std::uint64_t{source.scenario->number})
        .field("label", source.scenario->label)
        .field("aep", source.aep);
  }
  json.field("area_km2", source.area_km2.value_or(0)).field("peak_m3s", waves.central.peak_m3s);
  json.field("median_peak_m3s", waves.central.median_peak_m3s);
  fields(waves.central).key("low").object();
  fields(waves.low).end().key("high").object();
  fields(waves.high).end();
  if (match) {
    json.key("match")
        .object()
        .field("duration_h", six_digits(match->duration_h))
        .field("depth_mm", six_digits(match->depth_mm));
    json.field("volume_m3", six_digits(match->volume_m3)).field("peak_m3s", six_digits(match->peak_m3s)).end();
  }
  json.field("warnings", source.warnings).finish();
}

int wave(const Arguments& arguments, const Console& console) {
  WaveSource source = read_options(arguments);
  const std::optional<double> step_h = step_option(arguments, "--step-h");
  if (arguments.has("RESULT")) take_from_result(source, arguments);
  std::optional<Matcher> matcher;
  if (arguments.has("--match-duration")) matcher.emplace(source, arguments);
  const Waves waves = make_waves(source);
  std::optional<Match> match;
  if (matcher) match = matcher->match(waves.central.volume_m3);
  if (match && std::abs(match->volume_m3 / waves.central.volume_m3 - 1) > kVolumeTolerance) {
    source.warnings.push_back(fmt::format("the storm's volume jumps past the wave's at {} h, where its pattern changes",
                                          rounded(match->duration_h)));
  }
  if (arguments.has("--output")) write_waves(waves, source, arguments, step_h);
  if (console.json()) {
    print_waves_json(console, source, waves, match);
  } else {
    print_waves(console, source, waves, arguments.has("RESULT") && !arguments.has("--peak-m3s"));
    if (match) print_match(console, source, *match);
  }
  console.flush();
  console.warn(source.warnings);
  return 0;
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
      wave};
}

}  // namespace spate::cli
