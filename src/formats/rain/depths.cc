#include "formats/rain/depths.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"

namespace spate {
namespace rain {
namespace {

using table::Term;

/// A weighing gauge's total dips with evaporation and noise: by this share of it, or by these mm while it is small.
constexpr double kDipShare = 0.05, kDipMm = 0.5;

bool falls_beyond_dip(double value, double level, double least_dip) {
  return value < level && (value == 0 || level - value > std::max(kDipShare * level, least_dip));
}

/// Rain in steps falls about as often as it rises. A running total falls only when it is reset.
struct Movement {
  std::size_t rises = 0, falls = 0, holds = 0;  ///< it holds when it stays above zero, give or take a dip
  double largest_rise = 0, last_rise = 0;

  Movement(std::span<const double> values, double least_dip) {
    double level = kNan;
    for (const double value : values) {
      if (std::isnan(value)) continue;
      const bool fell = falls_beyond_dip(value, level, least_dip);
      last_rise = value > level ? value - level : 0;
      largest_rise = std::max(largest_rise, last_rise);
      rises += value > level ? 1 : 0;
      falls += fell ? 1 : 0;
      holds += !fell && value <= level && value > 0 ? 1 : 0;
      if (fell || !(value <= level)) level = value;
    }
  }

  /// No rain climbs to its end and levels off there, whatever its heading says.
  [[nodiscard]] bool levels_off() const { return falls == 0 && rises >= 3 && last_rise < largest_rise / 4; }

  /// Of a long record: it is reset seldom, or else each day, and holds its value between showers.
  [[nodiscard]] bool runs_between_resets() const {
    const bool reset_seldom = rises > 20 * (falls + 1);
    const bool reset_daily = rises >= 30 && rises > 2 * falls && holds > 2 * rises;
    return reset_seldom || reset_daily;
  }
  [[nodiscard]] bool could_be_running(Extent extent) const {
    return extent == Extent::storm ? falls == 0 : 2 * rises >= 5 * falls;
  }
};

void undo_running_total(std::span<double> mm, Extent extent) {
  double level = extent == Extent::storm ? 0 : kNan;
  bool after_gap = false;
  for (std::size_t i = 0; i < mm.size(); ++i) {
    const double total = mm[i], dip = std::max(kDipShare * level, kDipMm);
    const bool fell = falls_beyond_dip(total, level, kDipMm);
    // A total that drops and is back at once was misread by its logger, unless it is as small as a shower.
    const bool is_back = i + 1 < mm.size() && std::abs(mm[i + 1] - level) <= dip;
    if (std::isnan(total) || (fell && is_back && level > 10 * kDipMm)) {
      mm[i] = kNan;
      after_gap = i > 0;
      continue;
    }
    const double since_reset = total < level / 2 ? total : kNan;
    const double rain = fell ? since_reset : std::max(total - level, 0.0);
    mm[i] = std::isnan(level) || (after_gap && rain > 0) ? kNan : rain;
    if (fell || !(total <= level)) level = total;
    after_gap = false;
  }
}

[[noreturn]] void ask(const table::Statement& statement, std::string_view why) {
  throw InputError(fault::kAmbiguous, statement.place,
                   fmt::format("found \"{:.60}\", {}", statement.heading.text, why));
}

bool is_running_total(std::span<const double> mm, const table::Series& series, double step_h, Extent extent,
                      bool is_rate) {
  const std::string advice =
      fmt::format("give {0} cumulative if it is a running total, or {0} step if it is the rain in each step",
                  option_name("rain_kind"));
  const table::Statement& heading = series.column().statements.front();
  const Movement movement(mm, kDipMm);
  if (const table::Statement* said = series.said(Term::cumulative)) {
    if (is_rate) ask(*said, "but its unit is that of a rate; " + advice);
    if (!movement.could_be_running(extent)) ask(*said, "but the numbers fall as well as rise; " + advice);
    return true;
  }
  for (const table::Statement* said :
       {series.said(Term::total), series.noted(Term::cumulative), series.noted(Term::total)}) {
    if (said != nullptr && movement.falls == 0 && movement.rises > 1)
      ask(*said, "and the numbers never fall; " + advice);
  }
  if (!is_rate && (movement.levels_off() || (extent == Extent::record && Movement(mm, 0).runs_between_resets()))) {
    throw InputError(fault::kAmbiguous, heading.place,
                     fmt::format("{:.40} hardly ever falls, as if it were a running total; {}", series.name(), advice));
  }
  // "24-hour storm" names the whole of it.
  const double period_h = heading.heading.period_h.value_or(step_h);
  const bool whole_storm =
      extent == Extent::storm && std::abs(period_h / step_h + 0.5 - static_cast<double>(mm.size())) < 0.51;
  if (!is_rate && std::abs(period_h / step_h - 1) > 0.01 && !whole_storm) {
    ask(heading, fmt::format("but the step is {}; if it is a rate, give its unit with {}; or {}", step_text(step_h),
                             option_name("rain_unit"), advice));
  }
  return false;
}

}  // namespace

std::string step_text(double hours) {
  return hours < 1 ? fmt::format("{:.4g} min", 60 * hours) : fmt::format("{:g} h", hours);
}

bool never_falls(std::span<const double> values) {
  const Movement movement(values, 0);
  return values.size() > 3 && movement.falls == 0 && movement.rises > 0 && values.back() > values.front();
}

Reading to_depths(std::span<double> values, const table::Series& series, double step_h, Extent extent,
                  const std::optional<RainUnit>& unit, std::optional<RainKind> kind) {
  table::FoundUnit found =
      series.unit(unit ? std::optional(FileUnit{FileUnit::Kind::depth, unit->mm, unit->per_h}) : std::nullopt);
  const table::Statement* intensity = series.said(Term::intensity);
  if (intensity == nullptr && !found.unit) intensity = series.noted(Term::intensity);
  if (!found.unit) found.unit = FileUnit{};
  const bool is_rate = found.unit->per_h.has_value();
  if (intensity != nullptr && !unit && !is_rate) {
    ask(*intensity,
        fmt::format(
            "but no unit of intensity; give one with {0}, such as mm/h, or give {0} mm if it is the depth in each step",
            option_name("rain_unit")));
  }
  const double factor = mm_in_step(*found.unit, step_h);
  for (double& value : values) value *= factor;
  Reading reading = series.reading(found);
  reading.running_total = kind ? kind != RainKind::step : is_running_total(values, series, step_h, extent, is_rate);
  if (reading.running_total && is_rate) {
    throw InputError(fault::kConflict, series.column().statements.front().place,
                     fmt::format("a running total cannot be in {}; check {}", reading.unit, option_name("rain_kind")));
  }
  if (reading.running_total) undo_running_total(values, extent);
  return reading;
}

}  // namespace rain

std::optional<RainUnit> parse_rain_unit(std::string_view text) {
  if (const auto unit = parse_unit(text, FileUnit::Kind::depth)) return RainUnit{unit->scale, unit->per_h};
  // A user may give any factor. In a file, it could as well be the gauge's resolution.
  const std::string_view figures = text.substr(0, text.find_first_not_of("0123456789."));
  const auto factor = table::parse_number(figures);
  const auto unit = parse_unit(text.substr(figures.size()), FileUnit::Kind::depth);
  if (!factor || !unit || !(factor->value > 0)) return std::nullopt;
  return RainUnit{factor->value * unit->scale, unit->per_h};
}

std::optional<double> parse_time_unit(std::string_view text) {
  const auto unit = parse_unit(text, FileUnit::Kind::time);
  return unit ? std::optional(unit->scale) : std::nullopt;
}

}  // namespace spate
