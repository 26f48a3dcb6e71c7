// The years of a record, and their maxima.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "spate/core/expect.hh"
#include "spate/core/numerics.hh"
#include "spate/records/quality.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

using std::chrono::days;
using std::chrono::sys_days;
using std::chrono::sys_seconds;
using std::chrono::year_month;
using std::chrono::year_month_day;

year_month month_of(sys_seconds time) {
  const year_month_day day(std::chrono::floor<days>(time));
  return day.year() / day.month();
}

int number_of(year_month month) { return static_cast<int>(unsigned{month.month()}); }

/// The month that starts within a day of this time.
std::optional<year_month> month_starting(sys_seconds time) {
  const year_month month = month_of(time + days(1));
  return time - sys_days(month / 1) <= days(1) ? std::optional(month) : std::nullopt;
}

/// The number of steps that end at or before `time`.
std::size_t steps_until(const Record& record, sys_seconds time) {
  if (time < record.first_end) return 0;
  return std::min(static_cast<std::size_t>((time - record.first_end) / record.step) + 1, length(record));
}

Stretch steps_between(const Record& record, year_month first, year_month end) {
  return {steps_until(record, sys_days(first / 1)), steps_until(record, sys_days(end / 1))};
}

std::size_t count_known(std::span<const double> values, Stretch steps) {
  if (values.empty()) return 0;
  return std::ranges::count_if(within(values, steps), [](double value) { return !std::isnan(value); });
}

/// A month that is never gauged counts as having the flow `if_ungauged`.
int quietest_month(const Record& record, double if_ungauged) {
  std::array<double, 12> sums{}, counts{};
  const year_month last = month_of(end_of(record, length(record) - 1));
  for (year_month month = month_of(record.first_end); month <= last; month += std::chrono::months(1)) {
    const Stretch steps = steps_between(record, month, month + std::chrono::months(1));
    if (count_known(record.flow_m3s, steps) == 0) continue;
    double peak = 0;
    for (std::size_t i = steps.first; i < steps.end; ++i) peak = std::fmax(peak, record.flow_m3s[i]);
    sums.at(number_of(month) - 1) += peak;
    counts.at(number_of(month) - 1) += 1;
  }
  for (std::size_t i = 0; i < sums.size(); ++i) sums.at(i) = counts.at(i) > 0 ? sums.at(i) / counts.at(i) : if_ungauged;
  return static_cast<int>(std::ranges::min_element(sums) - sums.begin()) + 1;
}

/// "1991 (57%), 1995 to 1998 (100%)"
std::string list_years(std::span<const Year> years, bool Year::*usable, double Year::*missing) {
  const auto percent = [&](std::size_t i) { return std::lround(100 * years[i].*missing); };
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < years.size(); ++i) {
    if (years[i].*usable) continue;
    const std::size_t first = i;
    while (i + 1 < years.size() && !(years[i + 1].*usable) && percent(i + 1) == percent(first)) ++i;
    const std::string last = i == first ? "" : fmt::format("{} {}", i == first + 1 ? " and" : " to", years[i].number);
    parts.push_back(fmt::format("{}{} ({}% missing)", years[first].number, last, percent(first)));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

}  // namespace

std::string time_text(sys_seconds time) {
  const sys_days midnight = std::chrono::floor<days>(time);
  const year_month_day day(midnight);
  const auto minutes = (time - midnight).count() / 60;
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}", int{day.year()}, unsigned{day.month()}, unsigned{day.day()},
                     minutes / 60, minutes % 60);
}

std::string stretch_text(const Record& record, Stretch steps) {
  return time_text(end_of(record, steps.first) - record.step) + " to " + time_text(end_of(record, steps.end - 1));
}

int default_start_month(const Record& record) {
  const auto first = month_starting(record.first_end - record.step);
  const auto end = month_starting(end_of(record, length(record) - 1));
  if (first && end && first->month() == end->month()) return number_of(*first);
  return record.flow_m3s.empty() ? 1 : quietest_month(record, 0) % 12 + 1;
}

int quiet_start_month(const Record& record) { return quietest_month(record, kInfinity) % 12 + 1; }

std::vector<Year> split_years(const Record& record, const YearRule& rule) {
  constexpr std::chrono::years kYear(1);
  const int start_month = rule.start_month ? *rule.start_month : default_start_month(record);
  SPATE_EXPECT(start_month >= 1 && start_month <= 12);
  const std::vector<double> rain_mm = mean_rain_mm(record);
  std::vector<Year> years;
  for (year_month start = (month_of(record.first_end).year() - kYear) / start_month;; start += kYear) {
    Year year{.number = int{start.year()} + (start_month == 1 ? 0 : 1),
              .steps = steps_between(record, start, start + kYear)};
    if (year.steps.first == length(record)) return years;
    // A record that starts with a stamp at midnight has one step in the year before.
    if (year.steps.end - year.steps.first <= 1) continue;
    const auto whole = static_cast<double>((sys_days((start + kYear) / 1) - sys_days(start / 1)) / record.step);
    const auto missing = [&](std::span<const double> values) {
      return std::max(1 - static_cast<double>(count_known(values, year.steps)) / whole, 0.0);
    };
    year.rain_missing = missing(rain_mm);
    year.flow_missing = missing(record.flow_m3s);
    year.rain_usable = year.rain_missing <= rule.most_missing && year.rain_missing < 1;
    year.flow_usable = year.flow_missing <= rule.most_missing && year.flow_missing < 1;
    years.push_back(year);
  }
}

Warnings years_left_out(const Record& record, std::span<const Year> years) {
  const std::string rain = list_years(years, &Year::rain_usable, &Year::rain_missing);
  const std::string flow = record.flow_m3s.empty() ? "" : list_years(years, &Year::flow_usable, &Year::flow_missing);
  Warnings warnings;
  const auto warn = [&](std::string_view subject, const std::string& list) {
    if (!list.empty()) warnings.add("years-left-out", "", fmt::format("{} left out for their gaps: {}", subject, list));
  };
  warn(rain == flow ? "years" : "years of rain", rain);
  if (rain != flow) warn("years of flow", flow);
  return warnings;
}

std::vector<double> mean_rain_mm(const Record& record) {
  std::vector<double> mean(length(record));
  for (const std::vector<double>& gauge : record.rain_mm) {
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += gauge[i] / static_cast<double>(record.rain_mm.size());
  }
  return mean;
}

std::vector<AnnualMaximum> annual_flow_maxima(const Record& record, std::span<const Year> years) {
  std::vector<AnnualMaximum> maxima;
  for (const Year& year : years) {
    if (!year.flow_usable) continue;
    AnnualMaximum most{year.number, year.steps.first, 0};
    for (std::size_t i = year.steps.first; i < year.steps.end; ++i) {
      if (record.flow_m3s[i] > most.value) most = {year.number, i, record.flow_m3s[i]};
    }
    maxima.push_back(most);
  }
  return maxima;
}

std::vector<AnnualMaximum> annual_rain_maxima(std::span<const double> rain_mm, std::span<const Year> years,
                                              std::size_t steps) {
  SPATE_EXPECT(steps > 0);
  const auto known = [&](std::size_t i) { return std::isnan(rain_mm[i]) ? 0 : rain_mm[i]; };
  std::vector<AnnualMaximum> maxima;
  for (const Year& year : years) {
    if (!year.rain_usable) continue;
    AnnualMaximum most{year.number, year.steps.first, 0};
    double sum = 0;
    for (std::size_t i = year.steps.first - std::min(steps, year.steps.first); i < year.steps.first; ++i)
      sum += known(i);
    for (std::size_t i = year.steps.first; i < year.steps.end; ++i) {
      sum += known(i) - (i >= steps ? known(i - steps) : 0);
      if (sum > most.value) most = {year.number, i, sum};
    }
    maxima.push_back(most);
  }
  return maxima;
}

}  // namespace spate
