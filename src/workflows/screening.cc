#include "spate/workflows/screening.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "spate/core/error.hh"

namespace spate {
namespace {

/// Enough to show what kind of fault a record has, without burying the other warnings.
constexpr std::size_t kSuspectsListed = 10;

/// What the reader makes sure of for a record from a file.
void check_series(const Record& record, const std::string& path) {
  const auto is_sound = [&](const std::vector<double>& series) {
    return !series.empty() && series.size() == length(record) &&
           std::ranges::none_of(series, [](double value) { return value < 0 || std::isinf(value); });
  };
  if (record.step < std::chrono::minutes(1) || record.step > std::chrono::days(1)) {
    throw InputError(fault::kBadValue, path,
                     fmt::format("found a step of {} s; expected a minute to a day", record.step.count()));
  }
  if (record.rain_mm.empty() || record.gauges.size() != record.rain_mm.size()) {
    throw InputError(fault::kMissing, path, "expected one or more series of rain, each with its name in `gauges`");
  }
  if (!std::ranges::all_of(record.rain_mm, is_sound) || !(record.flow_m3s.empty() || is_sound(record.flow_m3s))) {
    throw InputError(fault::kBadValue, path, "expected series of one length, with values from 0 up and NaN for a gap");
  }
  if (!record.evaporation_mm.empty() && !is_sound(record.evaporation_mm)) {
    throw InputError(fault::kBadValue, path,
                     "expected evaporation for each step of the rain, from 0 up and NaN for a gap");
  }
  const auto is_impossible = [](double degrees) { return degrees < kColdestAirC || degrees > kHottestAirC; };
  const std::vector<double>& temperature = record.temperature_c;
  if (!temperature.empty() &&
      (temperature.size() != length(record) || std::ranges::any_of(temperature, is_impossible))) {
    throw InputError(fault::kBadValue, path,
                     fmt::format("expected a temperature for each step of the rain, from {} to {} °C and NaN for a gap",
                                 kColdestAirC, kHottestAirC));
  }
}

void warn_of_suspects(ScreenedRecord& screened, bool kept) {
  const std::size_t count = screened.suspects.size();
  for (const Suspect& suspect : std::span(screened.suspects).first(std::min(count, kSuspectsListed))) {
    std::string series = suspect.series == Suspect::Series::flow ? "flow" : "rain";
    if (suspect.gauge && screened.record.gauges.size() > 1)
      series += fmt::format(" at {:.40}", screened.record.gauges[*suspect.gauge]);
    screened.warnings.add(
        "suspect-stretch", screened.path,
        fmt::format("the {} of {} is suspect{}: {}", series, stretch_text(screened.record, suspect.steps),
                    kept ? "" : ", and left out", suspect.reason));
  }
  if (count > kSuspectsListed) {
    screened.warnings.add("suspect-stretch", screened.path,
                          fmt::format("{} more stretches are suspect", count - kSuspectsListed));
  }
}

}  // namespace

std::string record_name(const ScreenedRecord& screened) {
  const auto name = [](const std::filesystem::path& path) { return path.filename().string(); };
  const std::size_t count = screened.files.size();
  if (count < 2) return name(screened.path);
  return name(screened.path) + " and " +
         (count == 2 ? name(screened.files[1].path) : fmt::format("{} more", count - 1));
}

ScreenedRecord screen_record(RecordSource source, std::optional<double> area_km2) {
  const ScreeningOptions& options = source.screening;
  RecordOptions& reading = source.reading;
  if (area_km2) reading.area_km2 = area_km2;
  if (options.max_dry_days) reading.most_dry_days = options.max_dry_days;
  kAreaOption.check(reading.area_km2);
  kYearStartOption.check(options.year_start);
  kMaxMissingOption.check(options.max_missing);
  kMaxDryDaysOption.check(reading.most_dry_days);

  ScreenedRecord screened{.path = source.path.string(), .max_missing = options.max_missing};
  if (source.values) {
    screened.record = std::move(*source.values);
    check_series(screened.record, screened.path);
    screened.warnings = check_record_runoff(screened.record, reading, screened.path);
  } else {
    source.more_paths.insert(source.more_paths.begin(), source.path);
    RecordFile file = read_record_files(source.more_paths, reading);
    screened.record = std::move(file.record);
    screened.sha256 = file.sha256;
    screened.warnings = file.warnings;
    screened.readings = file.readings;
    screened.files = file.files;
  }
  screened.suspects = find_suspects(screened.record, reading.area_km2, reading.most_dry_days);
  if (options.for_soil_model) suit_to_soil_model(screened.record, screened.suspects);
  warn_of_suspects(screened, options.keep_suspect);
  if (!options.keep_suspect) leave_out(screened.record, screened.suspects);
  // A year that starts in the flood season counts some floods twice. Only a long record can spare the year that it
  // costs to start elsewhere.
  constexpr double kLongYears = 15;
  const bool is_long = static_cast<double>(length(screened.record)) * step_h(screened.record) > kLongYears * kMeanYearH;
  const auto start_month = options.for_soil_model && is_long ? quiet_start_month : default_start_month;
  screened.year_start_month = options.year_start ? *options.year_start : start_month(screened.record);
  screened.years = split_years(screened.record, {screened.year_start_month, options.max_missing});
  return screened;
}

}  // namespace spate
