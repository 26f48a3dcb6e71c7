#include "spate/formats/pattern_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/patterns/formats.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate {
namespace patterns {

std::optional<double> stated_time_unit_h(const table::Column& column) {
  std::optional<double> stated;
  for (const auto& [said, source, place] : column.statements) {
    const auto alone = parse_unit(said.text, FileUnit::Kind::time);
    const std::optional<double> unit_h = alone ? alone->scale : said.time_unit_h;
    if (unit_h ? said.unclear_unit || unit_h != stated.value_or(*unit_h) : stated && said.unknown_remark) {
      throw InputError(
          fault::kConflict, place,
          fmt::format("found \"{:.40}\", but the heading names another unit; mend one of them", said.text));
    }
    if (unit_h) stated = unit_h;
  }
  return stated;
}

bool is_whole(double end) { return std::abs(end - 1) < 1e-3 || std::abs(end - 100) < 0.1; }

std::size_t level_dips(std::span<double> totals) {
  constexpr double kDipShare = 0.02;  // of the whole storm: rounding, or a weighing gauge's noise
  const double dip = kDipShare * std::ranges::max(totals);
  for (std::size_t i = 1; i < totals.size(); ++i) {
    if (totals[i] < totals[i - 1] - dip) return i;
    totals[i] = std::max(totals[i], totals[i - 1]);
  }
  return totals.size();
}

}  // namespace patterns

PatternFile read_pattern_file(const std::filesystem::path& path) {
  if (auto published = patterns::read_published(path)) return std::move(*published);
  table::DataTable table(path, {"duration", "duration_h", "duration_hr", "duration_hrs", "duration_hours",
                                "duration_min", "duration_minutes", "duration_d", "duration_days"});
  if (table.header().empty()) return patterns::read_library(table, 0);
  // Durations that start at 0 are the times of a mass curve.
  table::Places durations = table.free([](const table::Column& column) {
    return column.heading().has(table::Term::duration) && !column.unit() &&
           table::parse_number(column.sample()).value_or(table::Number{1}).value != 0;
  });
  if (durations.empty() && table.find("part_1", false))
    durations = table.free([](const table::Column& column) { return column.heading().has(table::Term::duration); });
  if (durations.empty()) return patterns::read_mass_curves(table);
  const auto is_in_hours = [&](std::size_t column) { return table[column].time_unit_h() == 1; };
  const auto hours = std::ranges::find_if(durations, is_in_hours);
  if (std::ranges::count_if(durations, is_in_hours) > 1)
    throw InputError(fault::kAmbiguous, table.where(*hours), "another column has durations in hours too; keep one");
  return patterns::read_library(table, hours == durations.end() ? durations[0] : *hours);
}

}  // namespace spate
