#include "formats/rainfall/grid.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/rainfall/labels.hh"
#include "spate/core/error.hh"
#include "spate/formats/rainfall_checks.hh"

namespace spate::rainfall {
namespace {

constexpr std::size_t kMostDurations = 10'000, kMostRarities = 1000;

/// Within this factor of its neighbour 1,234 has thousands, or else the rain would fall to a hundredth.
constexpr double kLargestStep = 10;

bool is_code(const Depth& depth) { return std::isnan(depth.mm); }

/// The one of `known` that differs from `value` only by rounding. If there is none, `value` joins them.
double as_first_written(double value, std::set<double>& known) {
  const auto near = known.lower_bound(value * (1 - kLeastGap));
  return near != known.end() && are_one(value, *near) ? *near : *known.insert(value).first;
}

}  // namespace

bool Grid::add(double duration_h, Depth depth) {
  depth.ari_years = as_first_written(depth.ari_years, rarities_);
  const auto row = by_duration_.try_emplace(as_first_written(duration_h, durations_)).first;
  if (by_duration_.size() > kMostDurations || row->second.size() == kMostRarities) {
    throw InputError(
        fault::kTooLarge, path_,
        fmt::format("found more than {} durations or {} rarities, which is the limit", kMostDurations, kMostRarities));
  }
  const auto at = std::ranges::lower_bound(row->second, depth.ari_years, {}, &Depth::ari_years);
  if (at != row->second.end() && at->ari_years == depth.ari_years) return false;
  row->second.insert(at, depth);
  return true;
}

std::string Grid::place(const Depth& depth) const {
  return fmt::format("{}:{}: column {}", path_, depth.line, depth.column + 1);
}

/// Gives the rarities that are left.
std::vector<double> Grid::drop_missing(Warnings& warnings) {
  std::set<double> rarities;
  for (const auto& [hours, depths] : by_duration_) {
    for (const Depth& depth : depths) {
      if (!is_code(depth)) rarities.insert(depth.ari_years);
    }
  }
  std::string first;
  for (auto& [hours, depths] : by_duration_) {
    const bool all = std::ranges::all_of(depths, is_code);
    std::erase_if(depths, [&](const Depth& depth) {
      const bool goes = all || !rarities.contains(depth.ari_years);
      if (goes && first.empty()) first = place(depth);
      return goes;
    });
  }
  std::erase_if(by_duration_, [](const auto& row) { return row.second.empty(); });
  if (!first.empty())
    warnings.add("missing-values", first, "a duration or a rarity with only codes for missing values is left out");
  return {rarities.begin(), rarities.end()};
}

TableDepth Grid::table(Warnings& warnings) {
  TableDepth table;
  table.ari_years = drop_missing(warnings);
  if (table.ari_years.size() < 2)
    throw InputError(fault::kTooFew, path_, "found rain of fewer than two rarities; expected two or more");
  std::vector<Diagnostic> problems;
  for (const auto& [hours, depths] : by_duration_) {
    std::vector<double> row;
    for (const double ari : table.ari_years) {
      const Depth& depth = depths[std::min(row.size(), depths.size() - 1)];
      const double before = !row.empty() ? row.back() : table.depth_mm.empty() ? 0 : table.depth_mm.back()[0];
      if (depth.ari_years != ari || is_code(depth)) {
        throw InputError(fault::kMissing, place(depth),
                         fmt::format("the table has a hole at {:g} h and an ARI of {:.4g} years; fill it in, or remove "
                                     "that duration or that rarity",
                                     hours, ari));
      }
      if (depth.doubtful && depth.mm > kLargestStep * before) {
        problems.emplace_back(fault::kAmbiguous, place(depth), fmt::format("this number is unclear; {}", kMarkAdvice));
      } else if (!row.empty() && depth.mm < before) {
        problems.emplace_back(
            fault::kBadValue, place(depth),
            fmt::format("the rain of {:g} h falls with rarity, from {:g} to {:g} mm; rarer rain must "
                        "be at least as heavy{}",
                        hours, before, depth.mm, &depth == &depths.back() ? " (was the download cut short?)" : ""));
      }
      if (problems.size() == table::kMostProblems) throw InputError(problems);
      row.push_back(depth.mm);
    }
    table.duration_h.push_back(hours);
    table.depth_mm.push_back(std::move(row));
  }
  if (!problems.empty()) throw InputError(problems);
  return table;
}

void warn_of_shrinking_depth(const TableDepth& table, bool from_rates, const std::string& path, Warnings& warnings) {
  const auto fall = first_fall_with_duration(table);
  if (!fall) return;
  const auto [i, j] = *fall;
  warnings.add(
      "depth-falls-with-duration", path,
      fmt::format(
          "at an ARI of {:.4g} years the depth falls with duration, from {:g} mm at {:g} h to {:g} mm at {:g} h; {}",
          table.ari_years[j], table.depth_mm[i - 1][j], table.duration_h[i - 1], table.depth_mm[i][j],
          table.duration_h[i],
          from_rates ? "if the intensities are rounded, use a table of depths"
                     : "if these are intensities, give their unit as mm/h or inches/h"));
}

}  // namespace spate::rainfall
