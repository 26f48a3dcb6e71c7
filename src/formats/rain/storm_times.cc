#include "formats/rain/storm_times.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "formats/rain/depths.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::rain {
namespace {

constexpr double kSecondH = 1.0 / 3600;
constexpr std::size_t kMostUnevenSteps = 10;  ///< that are listed
constexpr double kRoundedHoursH = 0.0101;     ///< hours are often rounded to two decimals: 0.17, 0.33, 0.5
constexpr double kStepAgreement = 0.01;       ///< between the times' step and one that is given, as a share
constexpr double kLongestAssumedStepH = 48;   ///< bare numbers that are further apart are not believed to be hours

/// `rounding_h` is how far the difference of two times may be off for being written with few digits.
double even_step_h(const Rows& rows, double rounding_h) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < rows.time_h.size(); ++i) steps.push_back(rows.time_h[i] - rows.time_h[i - 1]);
  std::vector<double> rising = steps;
  std::erase_if(rising, [](double step) { return step <= 0; });
  std::ranges::sort(rising);
  const double usual = rising.empty() ? 0 : rising[(rising.size() - 1) / 2];
  const double slack = std::min(rounding_h, usual / 7);

  std::vector<Diagnostic> problems;
  for (std::size_t i = 0; i < steps.size() && problems.size() < kMostUnevenSteps; ++i) {
    if (steps[i] <= 0) {
      problems.emplace_back(fault::kBadValue, rows.where(i + 1),
                            fmt::format("this time is {} that of the row above; times must rise",
                                        steps[i] < 0 ? "before" : "the same as"));
    } else if (std::abs(steps[i] - usual) > slack) {
      problems.emplace_back(fault::kBadValue, rows.where(i + 1),
                            fmt::format("this row comes {} after the one above, where the usual step is {}; steps must "
                                        "be even, and a gap is not taken for dry weather, so give every step a row",
                                        step_text(steps[i]), step_text(usual)));
    }
  }
  if (!problems.empty()) throw InputError(problems);
  const auto count = static_cast<double>(steps.size());
  const double mean = (rows.time_h.back() - rows.time_h.front()) / count;
  const double whole_minutes = std::round(mean * 60) / 60;
  return std::abs(mean - whole_minutes) * count <= slack ? whole_minutes : mean;
}

/// A given step may be whole minutes that were rounded, as 0.0833 h is.
double unrounded_h(double step_h) {
  const double whole_minutes = std::round(step_h * 60) / 60;
  return std::abs(whole_minutes / step_h - 1) <= kStepAgreement ? whole_minutes : step_h;
}

/// Without times, an empty row among the others may be a missing value, and would shift all the rain after it.
void refuse_empty_rows(const Rows& rows) {
  for (std::size_t i = 2; i < rows.lines.size(); ++i) {
    const std::size_t before = rows.lines[i - 1] - rows.lines[i - 2];
    const std::size_t here = rows.lines[i] - rows.lines[i - 1];
    if (here == before) continue;
    throw InputError(
        fault::kAmbiguous, rows.where(here > before ? i : i - 1),
        "the line above has no rain, and without times it may be a missing value; fill it in or remove it");
  }
}

}  // namespace

void add_dry_steps(std::span<const Rows> series, RainFile& file) {
  const double step_h = file.rain.step_h;
  double first_h = series[0].time_h.front(), last_h = first_h;
  for (const Rows& rows : series) {
    first_h = std::min(first_h, rows.time_h.front());
    last_h = std::max(last_h, rows.time_h.back());
  }
  const auto step_at = [&](double time_h) {
    return static_cast<std::size_t>(std::llround((time_h - first_h) / step_h));
  };
  const std::size_t steps = step_at(last_h) + 1;
  if (steps > kMostRainSteps) {
    throw InputError(
        fault::kTooLarge, series[0].path,
        fmt::format("the limit for one event is {} steps; cut the storm out of the record", kMostRainSteps));
  }
  for (std::size_t i = 0; i < series.size(); ++i) {
    const std::vector<double> listed = std::exchange(file.rain.depth_mm[i], std::vector<double>(steps));
    for (std::size_t row = 0; row < listed.size(); ++row)
      file.rain.depth_mm[i][step_at(series[i].time_h[row])] = listed[row];
  }
  if (std::ranges::all_of(series, [&](const Rows& rows) { return rows.rain.size() == steps; })) return;
  file.warnings.add("assumed-dry", series[0].path,
                    fmt::format("a file of this form lists only wet steps, so steps of {} without a row are taken as "
                                "dry; {} gives another step",
                                step_text(step_h), option_name("rain_step_h")));
}

StormTimes::StormTimes(table::DataTable& table, const RainOptions& options, bool rain_is_free)
    : table_(&table),
      options_(&options),
      columns_(take_time_columns(table)),
      form_(form_of(table, columns_)),
      dates_(form_.dates(table, columns_, options.date_order)) {
  if (!columns_.has_date() && !columns_.clock) take_numbers(rain_is_free);
}

void StormTimes::take_numbers(bool rain_is_free) {
  using table::Term;
  const auto holds_other = [](const table::Column& c) {
    return c.heading().quantity() >= Term::temperature || c.unit();
  };
  number_ = table_->take_first([&](const table::Column& c) {
    const table::Heading& said = c.heading();
    const bool names_time = said.has(Term::time) || said.name() == "t" || c.time_unit_h();
    return c.numeric && names_time && !said.has(Term::rain) && (said.quantity() == Term::time || !holds_other(c));
  });
  const bool one_to_spare = table_->free([](const table::Column&) { return true; }).size() == (rain_is_free ? 2U : 1U);
  if (!number_ && !options_->step_h && one_to_spare)
    number_ = table_->take_first([&](const table::Column& c) { return c.index == 0 && !holds_other(c); });
  if (!number_) return;
  const table::Column& column = (*table_)[*number_];
  const std::string& place = column.statements.front().place;
  unit_h_ = options_->time_unit_h ? options_->time_unit_h : column.time_unit_h();
  for (const table::Statement& said : column.statements) {
    const table::Heading& heading = said.heading;
    if (heading.time_unit_h && heading.time_unit_h != unit_h_) {
      throw InputError(fault::kConflict, said.place,
                       fmt::format("found \"{:.40}\", which names another unit than {}; mend one of them", heading.text,
                                   options_->time_unit_h ? option_name("time_unit") : "the heading"));
    }
    const bool hints_at_unit = heading.unit || heading.unknown_remark || heading.period_h;
    if (!options_->time_unit_h && (heading.unclear_unit || (hints_at_unit && !unit_h_))) {
      throw InputError(
          fault::kAmbiguous, said.place,
          fmt::format("found \"{:.40}\", which names no unit of time that spate knows; give {} h, min, s or d",
                      heading.text, option_name("time_unit")));
    }
  }
  if (!unit_h_)
    warnings_.add("assumed-unit", place,
                  "taken as the time in hours; name it time_h or time_min, or give " + option_name("time_unit"));
}

void StormTimes::read() {
  if (columns_.has_date()) {
    dates_.read();
  } else if (columns_.clock) {
    // With no date, a time of day that goes back has passed midnight.
    const double time_h = dates_.read_clock(*columns_.clock).value_or(dates::Clock{}).seconds * kSecondH;
    const double before_h = hours_.empty() ? -24 : hours_.back();
    hours_.push_back(time_h + 24 * std::max(std::ceil((before_h - time_h - kSecondH / 2) / 24), 0.0));
  } else if (number_) {
    hours_.push_back(table_->number(*number_).value_or(0) * unit_h_.value_or(1));
  }
}

std::vector<double> StormTimes::hours() const {
  std::vector<double> all = hours_;
  for (const std::chrono::seconds time : dates_.elapsed()) all.push_back(static_cast<double>(time.count()) / 3600);
  return all;
}

double StormTimes::step_h(const Rows& rows) const {
  const std::optional<double>& given = options_->step_h;
  if (rows.time_h.empty()) refuse_empty_rows(rows);
  if (rows.time_h.empty() && table::ends_in_total(rows.rain)) {
    throw InputError(
        fault::kAmbiguous, rows.where(rows.rain.size() - 1),
        fmt::format("found {}, the sum of the rows above; remove it if it is their total, or else add times",
                    rows.rain.back()));
  }
  if (rows.time_h.size() < 2) {
    if (given) return *given;
    throw InputError(fault::kMissing, rows.path,
                     (rows.time_h.empty() ? "found no column of times; add time_h or dates, or give the step with "
                                          : "one row does not show the step; give it with ") +
                         option_name("rain_step_h"));
  }
  const double step_h = even_step_h(rows, number_ && unit_h_.value_or(1) >= 1 ? kRoundedHoursH : kSecondH / 2);

  if (number_ && !unit_h_ && (step_h > kLongestAssumedStepH || rows.time_h[0] > kLongestRainH)) {
    throw InputError(fault::kAmbiguous, rows.where(1),
                     fmt::format("found the times {:g} and {:g}, which do not look like hours; give {} h, min, s or d, "
                                 "and d for a spreadsheet's serial dates",
                                 rows.time_h[0], rows.time_h[1], option_name("time_unit")));
  }
  if (given && std::abs(*given / step_h - 1) > kStepAgreement) {
    throw InputError(fault::kConflict, rows.path,
                     fmt::format("the times have a step of {}, but {} is {:g}; leave it out", step_text(step_h),
                                 option_name("rain_step_h"), *given));
  }
  return step_h;
}

double StormTimes::wet_step_h(std::span<const Rows> series) const {
  const auto in_seconds = [](double hours) { return std::llround(hours / kSecondH); };
  const std::optional<double>& given = options_->step_h;
  const long long known =
      given ? in_seconds(unrounded_h(*given)) : form_.step.value_or(std::chrono::seconds(0)).count();
  long long step = known;
  for (const Rows& rows : series) {
    for (std::size_t i = 0; i < rows.time_h.size(); ++i) {
      step = std::gcd(step, in_seconds(rows.time_h[i] - series[0].time_h[0]));
      if (i > 0 && rows.time_h[i] <= rows.time_h[i - 1])
        throw InputError(fault::kBadValue, rows.where(i),
                         "this time is not after that of the row above; times must rise");
      if (known == 0 || step == known) continue;
      throw InputError(fault::kBadValue, rows.where(i),
                       fmt::format("this time is off the steps of {}; mend it, or give the step with {}",
                                   step_text(static_cast<double>(known) * kSecondH), option_name("rain_step_h")));
    }
  }
  return step == 0 ? step_h(series[0]) : static_cast<double>(step) / 3600;
}

}  // namespace spate::rain
