// Puts each row of a record in its place among even steps.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/record/rows.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

/// The rows with one kind of fault.
struct Faults {
  std::string_view reason;
  std::size_t count = 0;
  Row first;

  void add(const Rows& rows, const Row& row) {
    if (count++ == 0) first = row;
    for (Source* source : rows.sources) {
      if (!std::isnan(source->values[row.index]) && !source->periods.contains(row.index))
        source->series.leave_out(reason, row.line);
    }
  }
  [[nodiscard]] std::string text() const {
    return fmt::format("{} in all, the first {} on line {}", count, time_text(first.time), first.line);
  }
};

/// Rows between the steps are passed over. If one has rain, the total of its step is not known.
void drop_rows_between(const Rows& rows, sys_seconds first, std::vector<std::uint32_t>& lines) {
  Faults between{"between the steps"};
  for (const Row& row : rows.rows) {
    if ((row.time - first) % rows.step == seconds(0)) continue;
    between.add(rows, row);
    const auto after = static_cast<std::size_t>((row.time - first + rows.step) / rows.step);
    if (row.time < first || after >= lines.size()) continue;
    for (Source* source : rows.sources) {
      if (!source->is_rain() || !(source->values[row.index] > 0)) continue;
      source->part.values[after] = kNan;
      lines[after] = row.line;
    }
  }
  const std::string step = step_text(rows.step);
  if (too_many(between.count, rows.rows.size())) {
    throw InputError(fault::kBadValue, rows.where(between.first),
                     fmt::format("this time is off the usual step of {}, as are {} others; a record needs an even step",
                                 step, between.count - 1));
  }
  if (between.count > 0)
    rows.warn("rows-off-step", fmt::format("rows off the step of {} are left out: {}", step, between.text()));
}

void place_rows(const Rows& rows, sys_seconds first, std::vector<std::uint32_t>& lines) {
  Faults repeats{"a repeat of another row"}, conflicts{"its time has other values too"};
  std::vector<double*> doubtful;
  for (const Row& row : rows.rows) {
    if ((row.time - first) % rows.step != seconds(0)) continue;
    const auto at = static_cast<std::size_t>((row.time - first) / rows.step);
    const std::size_t before = doubtful.size();
    for (Source* source : rows.sources) {
      const double value = source->values[row.index];
      double& held = source->part.values[at];
      if (std::isnan(held)) held = value;
      if (!std::isnan(value) && value != held) doubtful.push_back(&held);
    }
    if (lines[at] != 0) (doubtful.size() > before ? conflicts : repeats).add(rows, row);
    lines[at] = row.line;
  }
  for (double* value : doubtful) *value = kNan;
  if (too_many(conflicts.count, rows.rows.size())) {
    throw InputError(fault::kConflict, rows.where(conflicts.first),
                     fmt::format("{} comes again with other values, as do {} more times; give each row its own time of "
                                 "day, or choose the rows of one series with {} COLUMN=VALUE",
                                 time_text(conflicts.first.time), conflicts.count - 1, option_name("where")));
  }
  if (repeats.count > 0) rows.warn("repeated-rows", "rows that repeat another count once: " + repeats.text());
  if (conflicts.count > 0)
    rows.warn("conflicting-rows", "times that come again with other values are taken as gaps: " + conflicts.text());
}

}  // namespace

void place_on_grid(const Rows& rows) {
  const sys_seconds first = first_on_step(rows);
  std::vector<std::uint32_t> lines(static_cast<std::size_t>((rows.rows.back().time - first) / rows.step) + 1);
  for (Source* source : rows.sources) {
    source->part.first_end = first;
    source->part.step = rows.step;
    source->part.values.assign(lines.size(), kNan);
  }
  place_rows(rows, first, lines);
  drop_rows_between(rows, first, lines);
  for (Source* source : rows.sources) source->part.lines = lines;
}

}  // namespace spate::record
