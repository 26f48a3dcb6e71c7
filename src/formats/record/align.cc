// Brings the parts of a record to one clock and one step.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "formats/record/rows.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/core/text.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

constexpr double kPeakShareKept = 0.95;  ///< less is a greater error than that of a good gauging

/// The last time up to `time` that is a whole number of steps from `origin`.
sys_seconds floor_to(sys_seconds time, sys_seconds origin, seconds step) {
  return time - ((time - origin) % step + step) % step;
}

/// The record keeps the clock of its earliest rain.
void align_zones(std::vector<Part>& parts, const std::optional<std::string>& given) {
  // A few hours make no odds to a day's weather.
  const auto needs_zone = [](const Part& part) { return !is_weather(part.quantity) || part.step < kDay; };
  const auto zoned = std::ranges::find_if(parts, [&](const Part& part) { return part.zone && needs_zone(part); });
  if (given && !parse_zone(*given)) {
    throw InputError(fault::kBadValue, option_name("time_zone"),
                     fmt::format("found \"{:.40}\"; expected a zone, such as UTC, EST or UTC+10", *given));
  }
  if (zoned == parts.end()) return;
  const Zone zone = parse_zone(given.value_or("UTC")).value_or(Zone{});
  const std::string zoned_file = zoned->reading.file;
  for (Part& part : parts) {
    if (!needs_zone(part)) continue;
    if (!part.zone && !given) {
      throw InputError(fault::kAmbiguous, part.reading.file,
                       fmt::format("its times name no zone, but those of {} do; give this file's with {}, such as UTC, "
                                   "EST or UTC+10. If it has both summer and winter times, give the winter's",
                                   zoned_file, option_name("time_zone")));
    }
    if (!part.zone) part.zone = zone.of(part);
    part.first_end += *parts.front().zone - *part.zone;
  }
}

/// Spreadsheets give a bare date the time 00:00. Beside a file of bare dates, it names the day that it starts.
void align_days(std::vector<Part>& parts, const RecordOptions& options, Warnings& warnings) {
  const auto named =
      std::ranges::find_if(parts, [](const Part& part) { return part.names_days && !is_weather(part.quantity); });
  if (named == parts.end() || options.stamps_start) return;
  for (Part& part : parts) {
    if (part.names_days || part.step != kDay || part.first_end.time_since_epoch() % kDay != seconds(0)) continue;
    part.first_end += kDay;
    part.names_days = true;
    part.zone = named->zone;
    warnings.add(
        "assumed-days", part.reading.file,
        fmt::format("a date with 00:00 is taken to name that whole day, as a date in {} does", named->reading.file));
  }
}

/// A running total does not give the rain of a file's first step, unless it runs on from the file before. A rise that
/// is more than any other step's may be that between two counters, and stays a gap.
void carry_running_totals(std::vector<Part>& parts) {
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const Part& before = parts[i - 1];
    Part& part = parts[i];
    const double rise = part.first_total - before.last_total;
    if (before.series != part.series || before.end() != part.start() || !(rise >= 0)) continue;
    if (rise <= std::max(highest(before.values), highest(part.values))) part.values.front() = rise;
  }
}

/// The value over, or at the end of, the step that ends `offset` after the part's first. NaN if any of it is missing.
double value_at(const Part& part, seconds offset, seconds step, Measure measure) {
  const auto at = [&](seconds::rep i) {
    return i >= 0 && i < std::ssize(part.values) ? part.values[static_cast<std::size_t>(i)] : kNan;
  };
  const seconds::rep last = offset / part.step;
  if (measure == Measure::reading_at_end) {
    const double beyond = in_hours(offset % part.step) / in_hours(part.step);
    return beyond == 0 ? at(last) : std::lerp(at(last), at(last + 1), beyond);
  }
  double sum = 0, count = 0;
  for (seconds::rep i = last; i * part.step > offset - step; --i, ++count) sum += at(i);
  return measure == Measure::total ? sum : sum / count;
}

void resample(Part& part, sys_seconds origin, seconds step, Measure measure, Warnings& warnings) {
  const sys_seconds first_end = floor_to(part.first_end + step - seconds(1), origin, step);
  if (step == part.step && first_end == part.first_end) return;
  std::vector<double> values;
  std::vector<std::uint32_t> lines;
  for (sys_seconds end = first_end; end <= part.end() || values.empty(); end += step) {
    values.push_back(value_at(part, end - part.first_end, step, measure));
    lines.push_back(part.lines[static_cast<std::size_t>((std::min(end, part.end()) - part.first_end) / part.step)]);
  }
  if (measure == Measure::total) {
    warnings.add("summed-rain", part.reading.file,
                 fmt::format("the rain is summed from steps of {} to {}, which suits all the record's series and files",
                             step_text(part.step), step_text(step)));
  } else if (highest(values) < kPeakShareKept * highest(part.values)) {
    warnings.add(
        "lost-peak", part.reading.file,
        fmt::format("at the record's step of {}, the highest flow is {} m³/s, where the file has {}; rain at a "
                    "shorter step would keep the peaks",
                    step_text(step), rounded(highest(values)), rounded(highest(part.values))));
  }
  part.first_end = first_end;
  part.step = step;
  part.values = std::move(values);
  part.lines = std::move(lines);
}

/// The shortest that is a whole number of every step of rain, and no shorter than the flow's.
seconds common_step(std::span<const Part> parts, const Part& rain) {
  seconds step = rain.step;
  for (const Part& part : parts) {
    if (part.measure != Measure::total && part.step == kDay && rain.step < kDay) {
      throw InputError(
          fault::kConflict, part.reading.file,
          fmt::format("the flow is daily, and the rain of {} has steps of {}; a day's mean cannot show the "
                      "floods of such rain, so give flow at a shorter step, or daily rain, or rain alone",
                      rain.reading.file, step_text(rain.step)));
    }
    const seconds both(std::lcm(step.count(), part.step.count()));
    if ((part.measure != Measure::reading_at_end || part.step > step) && both <= kDay) step = both;
  }
  return step;
}

void align_steps(std::span<Part> parts, Warnings& warnings) {
  const auto rank = [](const Part& part) { return std::pair(part.measure == Measure::total, part.step); };
  const Part& rain = *std::ranges::max_element(parts, {}, rank);
  const seconds step = common_step(parts, rain);
  const Part& longest = *std::ranges::max_element(parts, {}, &Part::step);
  const sys_seconds origin =
      floor_to(longest.step == step ? longest.first_end : sys_seconds(), rain.first_end, rain.step);
  const std::string rain_file = rain.reading.file;
  const bool takes_means = step == kDay || std::ranges::count(parts, Measure::mean, &Part::measure) > 0;
  for (Part& part : parts) {
    const bool fits = step % part.step == seconds(0) && (part.first_end - origin) % part.step == seconds(0);
    if (part.measure == Measure::reading_at_end ? part.step > step : !fits) {
      throw InputError(fault::kConflict, part.reading.file,
                       fmt::format("its steps of {}, of which one ends at {}, do not line up with those of the rain in "
                                   "{}, of which one ends at {}; give both the same times of day",
                                   step_text(part.step), time_text(part.first_end), rain_file, time_text(origin)));
    }
    if (takes_means && part.measure == Measure::reading_at_end) part.measure = Measure::mean;
    resample(part, origin, step, part.measure, warnings);
  }
}

}  // namespace

void align(std::vector<Part>& parts, const Search& search, Warnings& warnings) {
  align_days(parts, *search.options, warnings);
  if (search.in_several_files) warn_of_summers_left(parts, warnings);
  align_zones(parts, search.options->time_zone);
  carry_running_totals(parts);
  align_steps({parts.begin(), std::ranges::find_if(parts, table::is_weather, &Part::quantity)}, warnings);
}

}  // namespace spate::record
