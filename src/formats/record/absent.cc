// What the steps without a row were: gaps, or dry weather.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/record/rows.hh"
#include "spate/core/numerics.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

/// In a record of wet steps, so many usual dry spells without a row are still dry weather, within these days. A
/// record that is too short to have a usual spell is allowed kDefaultDryDays.
constexpr double kDrySpells = 3, kFewestDryDays = 28, kMostDryDays = 365, kDefaultDryDays = 60;

/// It rains in few of all steps, so rows that are nearly all wet, and leave much of the time out, are the wet ones.
bool seems_wet_steps(const Record& gauges, std::ptrdiff_t absent) {
  const std::vector<double> rain = mean_rain_mm(gauges);
  const auto wet = std::ranges::count_if(rain, [](double mm) { return mm > 0; });
  constexpr int kWetPerDry = 9, kStepsPerAbsent = 5;  // over 90% of the rows, and over 20% of the steps
  return kWetPerDry * std::ranges::count(rain, 0.0) < wet && kStepsPerAbsent * absent > std::ssize(rain);
}

std::vector<Stretch> absent_stretches(const std::vector<std::uint32_t>& lines) {
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i] != 0) continue;
    if (i == 0 || lines[i - 1] != 0) stretches.push_back({i, i});
    ++stretches.back().end;
  }
  return stretches;
}

/// Leaves as gaps the stretches that are too long for a drought, and those that lie between two missing values.
/// Returns the days of the longest that may be dry.
double fill_dry_steps(Record& gauges, const std::vector<Stretch>& absent, const RecordOptions& options,
                      const Rows& rows) {
  const auto fill = [](std::span<double> rain, Stretch steps, double mm) {
    std::ranges::fill(rain.subspan(steps.first, steps.end - steps.first), mm);
  };
  for (std::vector<double>& rain : gauges.rain_mm) {
    for (const Stretch steps : absent) {
      const bool inside = steps.first > 0 && steps.end < rain.size();
      if (inside && !(std::isnan(rain[steps.first - 1]) && std::isnan(rain[steps.end]))) fill(rain, steps, 0);
    }
  }
  const double step_days = step_h(gauges) / 24;
  const std::optional<double> usual = usual_dry_spell(mean_rain_mm(gauges), step_h(gauges));
  const double most_days = options.most_dry_days.value_or(
      usual ? std::clamp(kDrySpells * *usual * step_days, kFewestDryDays, kMostDryDays) : kDefaultDryDays);
  std::vector<Stretch> gaps;
  for (const Stretch steps : absent) {
    if (static_cast<double>(steps.end - steps.first) * step_days <= most_days) continue;
    for (std::vector<double>& rain : gauges.rain_mm) fill(rain, steps, kNan);
    gaps.push_back(steps);
  }
  if (!gaps.empty()) {
    rows.warn("assumed-gaps",
              fmt::format("stretches of over {:.0f} days without a row are taken as gaps: {} in all, the first {}; "
                          "{} sets that length",
                          most_days, gaps.size(), stretch_text(gauges, gaps[0]), option_name("max_dry_days")));
  }
  return most_days;
}

}  // namespace

void settle_absent_rows(const Rows& rows, const RecordOptions& options, bool lists_wet_steps) {
  const Part& first = rows.sources[0]->part;
  const std::vector<Stretch> absent = absent_stretches(first.lines);
  if (absent.empty() && !lists_wet_steps) return;
  Record gauges{.first_end = first.first_end, .step = first.step};
  std::vector<Part*> parts;
  for (Source* source : rows.sources) {
    if (source->is_rain()) gauges.rain_mm.push_back(std::move(parts.emplace_back(&source->part)->values));
  }
  const auto count = std::ranges::count(first.lines, 0U);
  const bool is_open = !options.absent_rows && !lists_wet_steps;
  const bool has_flow =
      std::ranges::any_of(rows.sources, [](const Source* each) { return each->part.quantity == Term::flow; });
  const bool guessed = is_open && !parts.empty() && !has_flow && seems_wet_steps(gauges, count);
  const double most_days =
      !parts.empty() && (lists_wet_steps || guessed) ? fill_dry_steps(gauges, absent, options, rows) : 0;
  if (guessed) {
    rows.warn("assumed-dry",
              fmt::format("the rows seem to be the wet steps only, so up to {:.0f} days without a row are taken as "
                          "dry; if they are not, give {} gap",
                          most_days, option_name("absent_rows")));
  } else if (is_open) {
    const bool mostly = !parts.empty() && 2 * count > std::ssize(first.lines);
    rows.warn("assumed-gaps",
              fmt::format("steps without a row are taken as gaps: {} in all, the first {}{}", count,
                          stretch_text(gauges, absent[0]),
                          mostly ? "; if they were dry, give " + option_name("absent_rows") + " dry" : ""));
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i]->values = std::move(gauges.rain_mm[i]);
    parts[i]->most_dry = std::chrono::duration_cast<seconds>(most_days * kDay);
  }
}

}  // namespace spate::record
