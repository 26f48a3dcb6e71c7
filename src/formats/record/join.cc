// Joins parts that are on the same steps.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "formats/record/part.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

/// Two files agree within these, if they are in different units: half of 0.01 in, and three figures of a flow.
constexpr double kRoundedMm = 0.13, kRoundedShare = 0.005;
constexpr double kExactShare = 1e-6;

std::size_t step_at(const Part& part, sys_seconds end) {
  return static_cast<std::size_t>((end - part.first_end) / part.step);
}

bool has_value_at(const Part& part, sys_seconds end) {
  return end >= part.first_end && end <= part.end() && !std::isnan(part.values[step_at(part, end)]);
}

std::string place_of(const Part& part, sys_seconds end) {
  const std::uint32_t line = part.lines[step_at(part, end)];
  return line == 0 ? part.reading.file : fmt::format("{}:{}", part.reading.file, line);
}

void check_overlap(const Part& earlier, const Part& later, sys_seconds end) {
  const double one = earlier.values[step_at(earlier, end)], other = later.values[step_at(later, end)];
  const bool is_flow = later.quantity == Term::flow;
  const double slack = earlier.reading.unit == later.reading.unit ? kExactShare * std::abs(one)
                       : is_flow                                  ? kRoundedShare * one
                                                                  : kRoundedMm;
  if (std::abs(one - other) <= slack) return;
  const std::string time = later.names_days ? "on " + time_text(end - kDay).substr(0, 10) : "at " + time_text(end);
  const bool is_one_moved = earlier.clock_changes.are_undone != later.clock_changes.are_undone;
  const std::string cause =
      is_one_moved ? "Summer time was found and taken out in only one of them, so give a whole summer in one file"
                   : fmt::format("If they hold different series, name each with {} or {}", option_name("rain"),
                                 option_name("flow"));
  throw InputError(fault::kConflict, place_of(later, end),
                   fmt::format("{:.40} has {:g} {unit} {}, but {:.40} in {} has {:g} {unit}; files that overlap must "
                               "agree, so remove the wrong rows. {}",
                               later.name, other, time, earlier.name, place_of(earlier, end), one, cause,
                               fmt::arg("unit", is_flow                               ? "m³/s"
                                                : later.quantity == Term::temperature ? "°C"
                                                                                      : "mm")));
}

/// A file of wet steps says nothing of the dry weather before its first row and after its last.
void fill_dry_ends(Part& whole, std::span<const Part> parts, bool to_record_ends) {
  const auto fill = [&](sys_seconds start, sys_seconds end, seconds most) {
    if (end - start > most) return;
    for (; start < end; start += whole.step) whole.values[step_at(whole, start + whole.step)] = 0;
  };
  const Part* before = nullptr;
  for (const Part& part : parts) {
    const bool is_known = !std::isnan(part.values.front());
    if (before == nullptr && to_record_ends && is_known) fill(whole.start(), part.start(), part.most_dry);
    if (before != nullptr && is_known && !std::isnan(before->values.back()))
      fill(before->end(), part.start(), std::min(before->most_dry, part.most_dry));
    if (before == nullptr || part.end() > before->end()) before = &part;
  }
  if (to_record_ends && !std::isnan(before->values.back())) fill(before->end(), whole.end(), before->most_dry);
}

/// `parts` are those of one series, in order of time.
Part join_series(std::span<Part> parts, sys_seconds first_end, std::size_t steps, Warnings& warnings) {
  if (parts.size() == 1 && parts[0].first_end == first_end && parts[0].values.size() == steps)
    return std::move(parts[0]);
  Part whole{.series = parts[0].series,
             .quantity = parts[0].quantity,
             .name = parts[0].name,
             .measure = parts[0].measure,
             .first_end = first_end,
             .step = parts[0].step,
             .values = std::vector(steps, kNan),
             .reading = parts[0].reading};
  for (const Part& part : parts) {
    if (!part.station.empty() && !parts[0].station.empty() && part.station != parts[0].station) {
      warnings.add("mixed-stations", part.reading.file,
                   fmt::format("station {:.40} is joined to station {:.40} of {} as one series", part.station,
                               parts[0].station, parts[0].reading.file));
    }
    for (sys_seconds end = std::max(part.first_end, first_end); end <= std::min(part.end(), whole.end());
         end += part.step) {
      if (!has_value_at(part, end)) continue;
      if (has_value_at(whole, end)) {
        check_overlap(*std::ranges::find_if(parts, [&](const Part& each) { return has_value_at(each, end); }), part,
                      end);
      } else {
        whole.values[step_at(whole, end)] = part.values[step_at(part, end)];
      }
    }
  }
  return whole;
}

void refuse_apart(const Part& rain, const Part& other) {
  for (std::size_t i = 0; i < rain.values.size(); ++i) {
    if (!std::isnan(rain.values[i] + other.values[i])) return;
  }
  throw InputError(
      fault::kConflict, other.reading.file,
      fmt::format("{:.40} has no time in common with {:.40} of {}; {}", other.name, rain.name, rain.reading.file,
                  other.measure == Measure::total
                      ? "if they are one gauge, give only one name with " + option_name("rain")
                      : "check the files' dates"));
}

}  // namespace

std::vector<Part> join(std::vector<Part> parts, const Search& search, Warnings& warnings) {
  const seconds step = parts[0].step;
  sys_seconds first = parts[0].first_end, last = parts[0].end();
  for (const Part& part : parts) {
    if (is_weather(part.quantity)) continue;
    // Where stamps start their step, the first reading of flow comes before the first step's end.
    const bool only_starts = part.measure == Measure::reading_at_end && part.first_end == first - step;
    first = only_starts ? first : std::min(first, part.first_end);
    last = std::max(last, part.end());
  }
  const auto steps = static_cast<std::size_t>((last - first) / step) + 1;
  if (steps > kMostRecordSteps) {
    throw InputError(fault::kTooLarge, parts[0].reading.file,
                     fmt::format("the files run from {} to {}, and the limit for a record is {} steps; check the dates",
                                 time_text(first), time_text(last), kMostRecordSteps));
  }
  for (Part& part : parts) {
    if (is_weather(part.quantity)) fit_weather(part, first, last, step);
  }
  std::vector<Part> joined;
  for (std::span<Part> rest = parts; !rest.empty();) {
    const auto own = rest.first(static_cast<std::size_t>(std::ranges::count(rest, rest[0].series, &Part::series)));
    rest = rest.subspan(own.size());
    Part& whole = joined.emplace_back(join_series(own, first, steps, warnings));
    if (whole.quantity == Term::rain && !own[0].values.empty())
      fill_dry_ends(whole, own, search.options->absent_rows == AbsentRows::dry);
    if (search.in_several_files || is_weather(whole.quantity)) refuse_apart(joined.front(), whole);
  }
  return joined;
}

}  // namespace spate::record
