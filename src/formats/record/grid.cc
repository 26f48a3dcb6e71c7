// Finds the step of a record's rows, and puts each in its place.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "formats/rain/depths.hh"
#include "formats/record/rows.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

using std::chrono::days;
using std::chrono::seconds;
using Counts = std::map<seconds, std::size_t>;

std::string step_text(seconds step) { return rain::step_text(static_cast<double>(step.count()) / 3600); }

seconds commonest(const Counts& counts) {
  return std::ranges::max_element(counts, {}, &Counts::value_type::second)->first;
}

/// A few faulty rows become gaps. More than this are a sign that the file is not what it seems.
bool too_many(std::size_t faults, const Rows& rows) {
  return faults > std::max<std::size_t>(rows.rows.size() / 100, 2);
}

seconds usual_step(const Rows& rows, const std::vector<Row>& sorted) {
  Counts counts;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i].time != sorted[i - 1].time) ++counts[sorted[i].time - sorted[i - 1].time];
  }
  if (counts.empty()) throw InputError(fault::kTooFew, rows.path, "found only one time; a record needs two or more");
  const seconds step = commonest(counts);
  if (step <= days(1)) return step;
  throw InputError(
      fault::kBadValue, rows.path,
      fmt::format("the usual step between rows is {}; a record needs one of a day or less", step_text(step)));
}

/// Depths of an hour must not pass for depths of 15 minutes with gaps between them.
void refuse_second_step(const Rows& rows, seconds step) {
  constexpr std::size_t kRun = 24;  // so many rows at another step are not chance gaps
  const std::vector<Row>& all = rows.rows;
  for (std::size_t i = 2, run = 1; i < all.size(); ++i) {
    const seconds here = all[i].time - all[i - 1].time;
    run = here == all[i - 1].time - all[i - 2].time ? run + 1 : 1;
    if (run < kRun || here == step || here == seconds(0)) continue;
    throw InputError(fault::kBadValue, rows.where(all[i - run]),
                     fmt::format("from here the step is {}, where the usual one is {}; sum the record to the longer "
                                 "step, or cut it in two",
                                 step_text(here), step_text(step)));
  }
}

/// Comes before the grid takes any memory.
void refuse_stray_date(const Rows& rows, seconds step) {
  const std::vector<Row>& all = rows.rows;
  // A few rows that lie years from the rest, or a long grid that would be nearly all gaps.
  constexpr std::size_t kMostStrayRows = 3, kLongGrid = 1'000'000, kMostStepsPerRow = 1000;
  constexpr days kStrayDistance(5 * 365);
  std::size_t widest = 1;
  const auto hole = [&](std::size_t i) { return all[i].time - all[i - 1].time; };
  for (std::size_t i = 1; i < all.size(); ++i) widest = hole(i) > hole(widest) ? i : widest;
  const auto steps = static_cast<std::size_t>((all.back().time - all.front().time) / step) + 1;
  const bool early = widest < all.size() - widest;
  const bool alone = (early ? widest : all.size() - widest) <= kMostStrayRows && hole(widest) > kStrayDistance;
  if (alone || (steps > kLongGrid && steps > kMostStepsPerRow * all.size())) {
    const Row& stray = all[early ? widest - 1 : widest];
    throw InputError(
        fault::kBadValue, rows.where(stray),
        fmt::format("{} is far from the {} time, {}; mend the date or remove the row", time_text(stray.time),
                    early ? "next" : "previous", time_text(all[early ? widest : widest - 1].time)));
  }
  if (steps > kMostRecordSteps) {
    throw InputError(
        fault::kTooLarge, rows.path,
        fmt::format("{} to {} is {} steps of {}, and the limit for a record is {}; check the dates",
                    time_text(all.front().time), time_text(all.back().time), steps, step_text(step), kMostRecordSteps));
  }
}

/// The rows with one kind of fault.
struct Faults {
  std::size_t count = 0;
  Row first;

  void add(const Row& row) {
    if (count++ == 0) first = row;
  }
  [[nodiscard]] std::string text() const {
    return fmt::format("{} in all, the first {} on line {}", count, time_text(first.time), first.line);
  }
};

/// Rows between the steps are passed over. If one has rain, the total of its step is not known.
void drop_rows_between(Rows& rows, Grid& grid, std::size_t gauges) {
  Faults between;
  for (const Row& row : rows.rows) {
    if ((row.time - grid.first) % grid.step == seconds(0)) continue;
    between.add(row);
    const auto after = static_cast<std::size_t>((row.time - grid.first + grid.step) / grid.step);
    if (row.time < grid.first || after >= grid.has_row.size()) continue;
    for (std::size_t i = 0; i < gauges; ++i) {
      if (!(rows.values[i][row.index] > 0)) continue;
      grid.values[i][after] = kNan;
      grid.has_row[after] = true;
    }
  }
  if (too_many(between.count, rows)) {
    throw InputError(fault::kBadValue, rows.where(between.first),
                     fmt::format("this time is off the usual step of {}, as are {} others; "
                                 "a record needs an even step",
                                 step_text(grid.step), between.count - 1));
  }
  if (between.count > 0)
    rows.warn("rows-off-step",
              fmt::format("rows off the step of {} are left out: {}", step_text(grid.step), between.text()));
}

void place_rows(Rows& rows, Grid& grid) {
  Faults repeats, conflicts;
  std::vector<std::pair<std::size_t, std::size_t>> doubtful;
  for (const Row& row : rows.rows) {
    if ((row.time - grid.first) % grid.step != seconds(0)) continue;
    const auto at = static_cast<std::size_t>((row.time - grid.first) / grid.step);
    const std::size_t before = doubtful.size();
    for (std::size_t i = 0; i < grid.values.size(); ++i) {
      const double value = rows.values[i][row.index];
      double& held = grid.values[i][at];
      if (std::isnan(held)) held = value;
      if (!std::isnan(value) && value != held) doubtful.emplace_back(i, at);
    }
    if (grid.has_row[at]) (doubtful.size() > before ? conflicts : repeats).add(row);
    grid.has_row[at] = true;
  }
  for (const auto& [series, at] : doubtful) grid.values[series][at] = kNan;
  if (too_many(conflicts.count, rows)) {
    throw InputError(fault::kConflict, rows.where(conflicts.first),
                     fmt::format("{} comes again with other values, as do {} more times; "
                                 "give each row its own time of day, and each gauge its own column",
                                 time_text(conflicts.first.time), conflicts.count - 1));
  }
  if (repeats.count > 0) rows.warn("repeated-rows", "rows that repeat another count once: " + repeats.text());
  if (conflicts.count > 0)
    rows.warn("conflicting-rows", "times that come again with other values are taken as gaps: " + conflicts.text());
}

}  // namespace

Grid make_grid(Rows& rows, std::size_t gauges) {
  std::vector<Row>& all = rows.rows;
  if (all.front().time > all.back().time) std::ranges::reverse(all);
  std::vector<Row> sorted;
  if (!std::ranges::is_sorted(all, {}, &Row::time)) {
    sorted = all;
    std::ranges::sort(sorted, {}, &Row::time);
  }
  Grid grid{.step = usual_step(rows, sorted.empty() ? all : sorted)};
  undo_summer_time(rows, grid.step);
  if (const auto early = std::ranges::is_sorted_until(all, {}, &Row::time); early != all.end()) {
    rows.warn("unsorted-rows",
              fmt::format("the rows are out of order, as on line {}, and are sorted by time", early->line));
    std::ranges::stable_sort(all, {}, &Row::time);
  }
  refuse_stray_date(rows, grid.step);
  refuse_second_step(rows, grid.step);

  Counts phases;
  for (const Row& row : all) ++phases[(row.time - all.front().time) % grid.step];
  grid.first = all.front().time + commonest(phases);
  const auto steps = static_cast<std::size_t>((all.back().time - grid.first) / grid.step) + 1;
  grid.values.resize(rows.values.size());
  for (std::vector<double>& series : grid.values) series.assign(steps, kNan);
  grid.has_row.resize(steps);
  place_rows(rows, grid);
  drop_rows_between(rows, grid, gauges);
  return grid;
}

}  // namespace spate::record
