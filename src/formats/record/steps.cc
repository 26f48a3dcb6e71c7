// Puts a record's rows in order, and finds their step.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "formats/record/rows.hh"
#include "spate/core/error.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

using std::chrono::days;
using Counts = std::map<seconds, std::size_t>;

seconds commonest(const Counts& counts) {
  return std::ranges::max_element(counts, {}, &Counts::value_type::second)->first;
}

/// Zero if the rows have only one time.
seconds usual_step(const std::vector<Row>& sorted) {
  Counts counts;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i].time != sorted[i - 1].time) ++counts[sorted[i].time - sorted[i - 1].time];
  }
  return counts.empty() ? seconds(0) : commonest(counts);
}

/// The rows of a series that has values only at a longer step than the rows have.
std::optional<Rows> at_own_step(const Rows& rows, Source* source) {
  constexpr std::size_t kFewestValues = 8;  // fewer may be evenly spaced by chance
  const auto is_filled = [&](const Row& row) { return !std::isnan(source->values[row.index]); };
  const auto count = static_cast<std::size_t>(std::ranges::count_if(rows.rows, is_filled));
  const bool fills_most_rows = 3 * count > 2 * rows.rows.size();
  if (count < kFewestValues || fills_most_rows) return std::nullopt;
  Rows own{rows.path, rows.warnings, {}, {source}};
  std::ranges::copy_if(rows.rows, std::back_inserter(own.rows), is_filled);
  own.step = usual_step(own.rows);
  if (own.step <= rows.step || own.step > kDay) return std::nullopt;
  const auto is_on_step = [&, time = own.rows[count / 2].time](const Row& row) {
    return (row.time - time) % own.step == seconds(0);
  };
  if (too_many(count - static_cast<std::size_t>(std::ranges::count_if(own.rows, is_on_step)), count))
    return std::nullopt;
  own.rows = rows.rows;
  std::erase_if(own.rows, [&](const Row& row) { return !is_filled(row) && !is_on_step(row); });
  return own;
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
                     fmt::format("from here the step is {}, where the usual one is {}; cut the file in two here, and "
                                 "give both files",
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

}  // namespace

void sort_rows(Rows& rows, std::optional<seconds> known_step, bool may_keep_summer_time) {
  std::vector<Row>& all = rows.rows;
  if (all.front().time > all.back().time) std::ranges::reverse(all);
  std::vector<Row> sorted;
  if (!std::ranges::is_sorted(all, {}, &Row::time)) {
    sorted = all;
    std::ranges::sort(sorted, {}, &Row::time);
  }
  rows.step = known_step ? *known_step : usual_step(sorted.empty() ? all : sorted);
  if (all.size() == 1 || rows.step == seconds(0))
    throw InputError(fault::kTooFew, rows.path, "found only one time; a record needs two or more");
  if (rows.step > kDay) {
    throw InputError(
        fault::kBadValue, rows.path,
        fmt::format("the usual step between rows is {}; a record needs one of a day or less", step_text(rows.step)));
  }
  if (may_keep_summer_time) undo_summer_time(rows);
  if (const auto early = std::ranges::is_sorted_until(all, {}, &Row::time); early != all.end()) {
    rows.warn("unsorted-rows",
              fmt::format("the rows are out of order, as on line {}, and are sorted by time", early->line));
    std::ranges::stable_sort(all, {}, &Row::time);
  }
  refuse_stray_date(rows, rows.step);
  refuse_second_step(rows, rows.step);
}

std::vector<Rows> split_by_step(Rows rows) {
  std::vector<Rows> groups;
  for (Source* source : std::exchange(rows.sources, {})) {
    std::optional<Rows> own = at_own_step(rows, source);
    own ? groups.push_back(std::move(*own)) : rows.sources.push_back(source);
  }
  if (!rows.sources.empty()) groups.push_back(std::move(rows));
  return groups;
}

sys_seconds first_on_step(const Rows& rows) {
  Counts phases;
  for (const Row& row : rows.rows) ++phases[(row.time - rows.rows.front().time) % rows.step];
  return rows.rows.front().time + commonest(phases);
}

}  // namespace spate::record
