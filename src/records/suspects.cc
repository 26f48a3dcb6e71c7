// Each rule is loose enough to pass a real extreme, since that is what a study of floods can least afford to lose.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/numerics.hh"
#include "spate/core/units.hh"
#include "spate/records/quality.hh"

namespace spate {
namespace {

using Values = std::span<const double>;

/// One value of rain is a stuck gauge if it lasts for so many steps and hours, and adds up to this depth.
constexpr double kStuckRainSteps = 5, kStuckRainH = 48, kStuckRainMm = 50;

/// A gauge is blocked if it is dry for so many of its usual longest spells, and for so many days.
constexpr double kBlockedSpells = 4, kBlockedDays = 60;

/// Heavy rain straight after a gap is the gap's total if it is this many times that of the next step.
constexpr double kGapTotalRatio = 5;

/// Low flows often stand still, to the digits that are kept, so a stuck flow is also so many times the mean.
constexpr double kStuckFlowSteps = 10, kStuckFlowH = 72, kStuckFlowMeans = 1.5;

/// A spike is one step at so many times the mean flow, and at so many times both its neighbours.
constexpr double kSpikeMeans = 10, kSpikeRatio = 20;

/// A week's loss is too great above this depth, and above so many times the usual greatest of a year.
constexpr double kGreatLossMm = 200, kGreatLossRatio = 3;

std::size_t steps_in(double hours, double step_h) { return static_cast<std::size_t>(std::ceil(hours / step_h)); }

/// The median of the years' greatest values, where three years or more have one above 0.
std::optional<double> usual_maximum(Values values, double step_h) {
  const std::size_t year = steps_in(kMeanYearH, step_h);
  std::vector<double> maxima;
  for (std::size_t first = 0; first + year / 2 < values.size(); first += year) {
    double most = 0;
    for (const double value : values.subspan(first, std::min(year, values.size() - first)))
      most = std::max(most, value);
    if (most > 0) maxima.push_back(most);
  }
  if (maxima.size() < 3) return std::nullopt;
  std::ranges::sort(maxima);
  return maxima[maxima.size() / 2];
}

/// Calls `visit(stretch, value)` for each run of one value. Every step of a gap is a run of its own.
template <class Visit>
void for_each_run(Values values, const Visit& visit) {
  for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
    while (end < values.size() && values[end] == values[first]) ++end;
    visit(Stretch{first, end}, values[first]);
  }
}

void check_gauge(const Record& record, std::size_t gauge, std::optional<double> most_dry_days,
                 std::vector<Suspect>& found) {
  const Values rain = record.rain_mm[gauge];
  const double step = step_h(record);
  const double impossible_mm = world_record_mm(step);
  const double heavy_mm = usual_maximum(rain, step).value_or(impossible_mm / 10);
  const std::optional<double> usual_dry = usual_dry_spell(rain, step);
  double dry_days = kInfinity;
  if (usual_dry) dry_days = std::max(kBlockedSpells * *usual_dry * step / 24, kBlockedDays);
  dry_days = most_dry_days.value_or(dry_days);

  for_each_run(rain, [&](Stretch run, double mm) {
    const auto flag = [&](std::string reason) {
      found.push_back({run, Suspect::Series::rain, gauge, std::move(reason)});
    };
    const auto count = static_cast<double>(run.end - run.first);
    if (mm > impossible_mm) {
      flag(fmt::format("{:g} mm in one step is more than the world record", mm));
    } else if (count >= kStuckRainSteps && count * step > kStuckRainH && count * mm >= kStuckRainMm) {
      flag(fmt::format("the rain is stuck at {:g} mm for {} steps", mm, count));
    } else if (mm == 0 && count * step / 24 > dry_days) {
      flag(fmt::format("no rain for {:.0f} days, as if the gauge were blocked", count * step / 24));
    } else if (mm > heavy_mm && count == 1 && run.first >= 2 && std::isnan(rain[run.first - 1]) &&
               std::isnan(rain[run.first - 2]) && (run.end == rain.size() || !(rain[run.end] > mm / kGapTotalRatio))) {
      flag(fmt::format("{:g} mm in the first step after a gap may be the total of the gap", mm));
    }
  });
}

void check_flow(const Record& record, std::vector<Suspect>& found) {
  const Values flow = record.flow_m3s;
  double sum = 0, known = 0;
  for (const double value : flow) {
    if (std::isnan(value)) continue;
    sum += value;
    known += 1;
  }
  const double mean = sum / std::max(known, 1.0);
  for_each_run(flow, [&](Stretch run, double m3s) {
    const auto flag = [&](std::string reason) { found.push_back({run, Suspect::Series::flow, {}, std::move(reason)}); };
    const auto count = static_cast<double>(run.end - run.first);
    if (m3s > kStuckFlowMeans * mean && count >= kStuckFlowSteps && count * step_h(record) > kStuckFlowH) {
      flag(fmt::format("the flow is stuck at {:.4g} m³/s for {} steps", m3s, count));
    } else if (m3s > kSpikeMeans * mean && count == 1 && step_h(record) <= 1 && run.first > 0 &&
               run.end < flow.size() && m3s > kSpikeRatio * flow[run.first - 1] && m3s > kSpikeRatio * flow[run.end]) {
      flag(fmt::format("{:.4g} m³/s is over {} times the flow both before and after it", m3s, kSpikeRatio));
    }
  });
}

double runoff_mm_per_m3s(const Record& record, double area_km2) { return step_h(record) / m3s_per_mm_h(area_km2); }

/// A great storm sheds a greater share of its rain than the record as a whole. A week that loses far more than other
/// years' worst, and sheds under half the usual share, was mismeasured or fell as snow.
void check_balance(const Record& record, double area_km2, std::vector<Suspect>& found) {
  const std::size_t week = steps_in(7 * 24, step_h(record));
  const std::size_t span = week + steps_in(3 * 24, step_h(record));
  const Balance whole = water_balance(record, area_km2);
  if (length(record) < span || whole.rain_mm <= 0) return;

  // Running totals. A week that touches a gap in the flow is not judged.
  std::vector<double> rain = mean_rain_mm(record), runoff(length(record) + 1);
  std::vector<std::size_t> gaps(runoff.size());
  rain.insert(rain.begin(), 0);
  const double to_mm = runoff_mm_per_m3s(record, area_km2);
  for (std::size_t i = 0; i < length(record); ++i) {
    const bool gap = std::isnan(record.flow_m3s[i]);
    rain[i + 1] = rain[i] + (std::isnan(rain[i + 1]) ? 0 : rain[i + 1]);
    runoff[i + 1] = runoff[i] + (gap ? 0 : record.flow_m3s[i] * to_mm);
    gaps[i + 1] = gaps[i] + (gap ? 1 : 0);
  }
  std::vector<double> loss(length(record) - span + 1);
  for (std::size_t i = 0; i < loss.size(); ++i) {
    if (gaps[i + span] == gaps[i]) loss[i] = rain[i + week] - rain[i] - (runoff[i + span] - runoff[i]);
  }
  const double most_mm = std::max(kGreatLossMm, kGreatLossRatio * usual_maximum(loss, step_h(record)).value_or(0));
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < loss.size(); ++i) {
    if (loss[i] <= most_mm || 1 - loss[i] / (rain[i + week] - rain[i]) >= whole.runoff_mm / whole.rain_mm / 2) continue;
    if (stretches.empty() || stretches.back().end < i) stretches.push_back({i, i});
    stretches.back().end = i + week;
  }
  for (const auto [first, end] : stretches) {
    found.push_back({{first, end},
                     Suspect::Series::rain,
                     {},
                     fmt::format("{:.0f} mm of rain gave only {:.0f} mm of runoff", rain[end] - rain[first],
                                 runoff[end] - runoff[first])});
  }
}

}  // namespace

double world_record_mm(double duration_h) { return 422 * std::pow(duration_h, 0.475); }

std::optional<double> usual_dry_spell(Values rain_mm, double step_h) {
  std::vector<double> spells(rain_mm.size());
  for_each_run(rain_mm, [&](Stretch run, double mm) {
    if (mm == 0) spells[run.first] = static_cast<double>(run.end - run.first);
  });
  return usual_maximum(spells, step_h);
}

Balance water_balance(const Record& record, double area_km2) {
  const std::vector<double> rain_mm = mean_rain_mm(record);
  Balance balance;
  for (std::size_t i = 0; i < record.flow_m3s.size(); ++i) {
    if (std::isnan(rain_mm[i] + record.flow_m3s[i])) continue;
    balance.rain_mm += rain_mm[i];
    balance.runoff_mm += record.flow_m3s[i];
  }
  balance.runoff_mm *= runoff_mm_per_m3s(record, area_km2);
  return balance;
}

std::vector<Suspect> find_suspects(const Record& record, std::optional<double> area_km2,
                                   std::optional<double> most_dry_days) {
  std::vector<Suspect> found;
  for (std::size_t gauge = 0; gauge < record.rain_mm.size(); ++gauge) check_gauge(record, gauge, most_dry_days, found);
  check_flow(record, found);
  if (area_km2 && !record.flow_m3s.empty()) {
    // One wild value should not make the fortnight around it suspect.
    Record rest = record;
    leave_out(rest, found);
    check_balance(rest, *area_km2, found);
  }
  std::ranges::stable_sort(found, {}, [](const Suspect& suspect) { return suspect.steps.first; });
  return found;
}

void suit_to_soil_model(const Record& record, std::vector<Suspect>& suspects) {
  constexpr double kWarmestSnowC = 2;
  constexpr double kLongestSteadyDays = 60;  // a low flow, rounded to two digits, may last for weeks
  // Only the water balance finds fault with all the gauges at once.
  std::erase_if(suspects, [&](const Suspect& suspect) {
    if (suspect.series != Suspect::Series::rain || suspect.gauge || record.temperature_c.empty()) return false;
    double warmth = 0;
    for (std::size_t i = suspect.steps.first; i < suspect.steps.end; ++i) {
      const double weighted = record.rain_mm.front()[i] * (record.temperature_c[i] - kWarmestSnowC);
      if (!std::isnan(weighted)) warmth += weighted;
    }
    return warmth < 0;
  });
  Record rest = record;
  leave_out(rest, suspects);
  for_each_run(rest.flow_m3s, [&](Stretch run, double m3s) {
    const double days = static_cast<double>(run.end - run.first) * step_h(record) / 24;
    if (m3s > 0 && days > kLongestSteadyDays) {
      suspects.push_back({run,
                          Suspect::Series::flow,
                          {},
                          fmt::format("it stays at {:.4g} m³/s for {:.0f} days, as if it were filled in", m3s, days)});
    }
  });
  std::ranges::stable_sort(suspects, {}, [](const Suspect& suspect) { return suspect.steps.first; });
}

void leave_out(Record& record, std::span<const Suspect> suspects) {
  for (const Suspect& suspect : suspects) {
    const auto blank = [&](std::span<double> values) {
      std::ranges::fill(values.subspan(suspect.steps.first, suspect.steps.end - suspect.steps.first), kNan);
    };
    if (suspect.series == Suspect::Series::flow) {
      blank(record.flow_m3s);
      continue;
    }
    for (std::size_t gauge = 0; gauge < record.rain_mm.size(); ++gauge) {
      if (suspect.gauge.value_or(gauge) == gauge) blank(record.rain_mm[gauge]);
    }
  }
}

}  // namespace spate
