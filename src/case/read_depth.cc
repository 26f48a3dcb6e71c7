// [storm.depth]
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "case/readers.hh"
#include "spate/core/units.hh"
#include "spate/formats/rainfall_checks.hh"

namespace spate::case_file {
namespace {

using Numbers = std::vector<double>;

/// The rarities of a table, which a case may list in any order.
struct Columns {
  std::string_view key;
  Numbers written;
  std::vector<std::size_t> order;  ///< from frequent to rare
  Numbers ari_years;               ///< rising
};

std::optional<Columns> read_columns(const Section& depth) {
  const bool by_aep = depth.has("aep");
  Columns columns{.key = by_aep ? "aep" : "ari_years"};
  auto written = depth.numbers(columns.key);
  if (!written) return std::nullopt;
  columns.written = std::move(*written);
  if (columns.written.size() < 2) {
    depth.problem(columns.key, fmt::format("found {}; expected two or more values, to read depths between and beyond",
                                           columns.written.empty() ? "none" : "one"));
    return std::nullopt;
  }
  const auto ari = [&](std::size_t i) { return by_aep ? ari_from_aep(columns.written[i]) : columns.written[i]; };
  columns.order.resize(columns.written.size());
  std::iota(columns.order.begin(), columns.order.end(), 0);
  std::ranges::sort(columns.order, {}, [&](std::size_t i) { return (by_aep ? -1 : 1) * columns.written[i]; });
  columns.ari_years.reserve(columns.order.size());
  for (const std::size_t i : columns.order) {
    if (!columns.ari_years.empty() && rainfall::are_one(columns.ari_years.back(), ari(i))) {
      depth.problem(columns.key, fmt::format("found {} twice; list each value once", columns.written[i]));
      return std::nullopt;
    }
    columns.ari_years.push_back(ari(i));
  }
  return columns;
}

/// One value for each column, from frequent to rare. Empty after a problem.
Numbers by_rarity(const Section& depth, std::string_view name, const Node* at, const Numbers& row,
                  const Columns& columns) {
  if (row.size() != columns.order.size()) {
    depth.problem(name,
                  fmt::format("found {} values in [{}]; expected {}, one for each of {}", row.size(),
                              fmt::join(row.begin(), row.begin() + std::min(std::ssize(row), std::ptrdiff_t{20}), ", "),
                              columns.order.size(), columns.key),
                  at);
    return {};
  }
  Numbers sorted;
  sorted.reserve(row.size());
  for (const std::size_t i : columns.order) {
    if (!sorted.empty() && row[i] < sorted.back()) {
      depth.problem(name,
                    fmt::format("the rain falls with rarity, from {0} at {1} {2} to {3} at {1} {4}; rarer rain must "
                                "be at least as heavy",
                                sorted.back(), columns.key, columns.written[columns.order[sorted.size() - 1]], row[i],
                                columns.written[i]),
                    at);
      return {};
    }
    sorted.push_back(row[i]);
  }
  return sorted;
}

/// Reports a storm that is shorter or longer than the durations `listed` by `source`, by more than the share `slack`.
void check_covered(const Section& storm, const Distribution& duration_h, const Numbers& listed, std::string_view source,
                   double slack) {
  const Bounds ends = support(duration_h);
  if (ends.min >= listed.front() * (1 - slack) && ends.max <= listed.back() * (1 + slack)) return;
  const std::string outside = fmt::format("outside the {:g} to {:g} h of {}", listed.front(), listed.back(), source);
  if (is_derived(storm, "duration_h")) {
    storm.problem(
        fault::kConflict, "duration_h",
        fmt::format("the effective durations are {:g} to {:g} h, {}; extend the table", ends.min, ends.max, outside));
    return;
  }
  const bool fixed = ends.min == ends.max;
  const bool bounded = !fixed && !std::holds_alternative<Choice>(duration_h);
  storm.problem(fault::kConflict, "duration_h",
                fmt::format("found {} h, {}; {}, or extend the table",
                            fixed ? fmt::format("{}", ends.min) : fmt::format("{} to {}", ends.min, ends.max), outside,
                            bounded ? "set the distribution's min and max within them" : "stay within them"));
}

/// The listed durations, which must cover the storm's.
std::optional<Numbers> read_durations(const Section& depth, const Section& storm,
                                      const std::optional<Distribution>& duration_h) {
  auto listed = read_rising(depth, "duration_h");
  if (listed && listed->empty()) {
    depth.problem("duration_h", "found an empty list; expected one or more durations");
    return std::nullopt;
  }
  if (listed && duration_h) check_covered(storm, *duration_h, *listed, "storm.depth.duration_h", 0);
  return listed;
}

TableDepth read_table_file(const Section& depth, const Section& storm, const std::optional<Distribution>& duration_h,
                           Files& files) {
  for (const std::string_view name : words(depth.key("file").replaces)) {
    if (depth.has(name))
      depth.problem(fault::kConflict, "file", fmt::format("found both {} and file; give one or the other", name));
  }
  const TableDepth* table = files.rainfall(depth);
  if (table == nullptr) return {};
  // Five minutes can only be typed in hours as 0.0833 or so.
  if (duration_h) check_covered(storm, *duration_h, table->duration_h, "storm.depth.file", 1e-3);
  return *table;
}

bool one_per_duration(const Section& depth, std::string_view name, std::size_t count, const Numbers& duration_h) {
  if (count == duration_h.size()) return true;
  depth.problem(name, fmt::format("found {} {}; expected {}, one for each of duration_h", count,
                                  name == "ratio" ? "values" : "rows", duration_h.size()));
  return false;
}

void warn_of_shrinking_depth(const Section& depth, std::string_view name, const TableDepth& table) {
  const auto fall = rainfall::first_fall_with_duration(table);
  if (!fall) return;
  const auto [i, j] = *fall;
  depth.warn("depth-falls-with-duration", name,
             fmt::format("the depth falls with duration, from {:g} mm at {} h to {:g} mm at {} h{}",
                         table.depth_mm[i - 1][j], table.duration_h[i - 1], table.depth_mm[i][j], table.duration_h[i],
                         name == "depth_mm" ? "; if these are intensities, name them intensity_mm_h" : ""),
             depth.given(name)->children[i].get());
}

TableDepth read_table(const Section& depth, const std::optional<Numbers>& duration_h) {
  const bool intensities = depth.has("intensity_mm_h");
  const std::string_view name = intensities ? "intensity_mm_h" : "depth_mm";
  const auto columns = read_columns(depth);
  auto rows = depth.rows(name);
  if (!columns || !rows) return {};
  for (std::size_t i = 0; i < rows->size(); ++i) {
    (*rows)[i] = by_rarity(depth, name, depth.given(name)->children[i].get(), (*rows)[i], *columns);
  }
  if (!duration_h || !one_per_duration(depth, name, rows->size(), *duration_h)) return {};
  if (std::ranges::any_of(*rows, &Numbers::empty)) return {};

  TableDepth table{*duration_h, columns->ari_years, std::move(*rows)};
  for (std::size_t i = 0; intensities && i < table.depth_mm.size(); ++i) {
    for (double& cell : table.depth_mm[i]) cell *= table.duration_h[i];
    if (const double most = depth.key("depth_mm").range.max; table.depth_mm[i].back() > most) {
      depth.problem(name,
                    fmt::format("found {:g} mm in {} h; expected at most {:g} mm", table.depth_mm[i].back(),
                                table.duration_h[i], most),
                    depth.given(name)->children[i].get());
    }
  }
  warn_of_shrinking_depth(depth, name, table);
  return table;
}

ReductionDepth read_reduction(const Section& depth, const std::optional<Numbers>& duration_h) {
  ReductionDepth reduction;
  const auto columns = read_columns(depth);
  if (const auto daily_mm = depth.numbers("daily_mm"); daily_mm && columns) {
    reduction.ari_years = columns->ari_years;
    reduction.daily_mm = by_rarity(depth, "daily_mm", nullptr, *daily_mm, *columns);
  }
  auto ratio = depth.numbers("ratio");
  if (!ratio || !duration_h || !one_per_duration(depth, "ratio", ratio->size(), *duration_h)) return reduction;
  if (const auto fall = std::ranges::adjacent_find(*ratio, std::greater()); fall != ratio->end()) {
    depth.warn("depth-falls-with-duration", "ratio",
               fmt::format("the depth falls with duration, as the ratio goes from {} to {}; it is a ratio of "
                           "depths, not of intensities",
                           fall[0], fall[1]));
  }
  reduction.duration_h = *duration_h;
  reduction.ratio = std::move(*ratio);
  return reduction;
}

FormulaDepth read_formula(const Section& depth) {
  return {
      .k = parameter(depth, "k"), .x = parameter(depth, "x"), .c = parameter(depth, "c"), .n = parameter(depth, "n")};
}

}  // namespace

Depth read_depth(const Section& depth, const Section& storm, const std::optional<Distribution>& duration_h,
                 Files& files) {
  if (depth.method() == "table" && depth.has("file")) return read_table_file(depth, storm, duration_h, files);
  if (depth.method() == "table") return read_table(depth, read_durations(depth, storm, duration_h));
  if (depth.method() == "reduction") return read_reduction(depth, read_durations(depth, storm, duration_h));
  if (depth.method() == "formula") return read_formula(depth);
  if (depth.method() == "gumbel-moments") return read_gumbel_moments(depth, storm, duration_h);
  if (depth.method() == "record") {
    depth.problem(
        fault::kConflict, "method",
        R"("record" needs a [continuous] table, which `spate analyse` writes from a record of rain and flow)");
  }
  return {};
}

}  // namespace spate::case_file
