// The temporal patterns of Australian Rainfall and Runoff (Ball et al., 2019, Book 2, Chapter 5).
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "formats/patterns/arr_columns.hh"
#include "formats/patterns/formats.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/units.hh"

namespace spate::patterns {
namespace {

constexpr std::array<std::string_view, 3> kBands{"frequent", "intermediate", "rare"};
constexpr double kMostMinutes = 600'000;
constexpr double kMostKm2 = 1e7;

using Group = std::vector<RecordedPattern>;
using ByMinutes = std::map<double, std::array<Group, kBands.size()>>;  ///< areal patterns use the first band only

struct Patterns {
  std::map<double, ByMinutes> by_area;  ///< the point patterns are at 0
  std::string region;
  std::size_t count = 0;
  std::size_t largest_group = 0;
  std::size_t last_group = 0;
  double last_area_km2 = 0;
};

std::vector<double> read_increments(const Sheet& sheet, const ArrColumns& columns, double minutes) {
  const double step = sheet.number(columns.step, kMostMinutes);
  if (minutes < 1 || step < 1)
    throw InputError(fault::kBadValue, sheet.where(), "a duration and its time step need 1 minute or more");
  std::vector<double> parts;
  // Notes may follow the increments. A note in place of one shows in their count.
  const auto last = std::find_if(columns.increments.rbegin(), columns.increments.rend(), [&](std::size_t column) {
    return table::parse_number(sheet.cell(column)).has_value();
  });
  for (auto column = columns.increments.begin(); column != last.base(); ++column) {
    parts.push_back(sheet.number(*column, 100));
  }
  if (std::abs(minutes / step - static_cast<double>(parts.size())) > 0.01) {
    throw InputError(
        fault::kMalformed, sheet.where(),
        fmt::format("found {} increments from column {} on, but {} minutes in steps of {} need {:g}; the row "
                    "is cut short, or increments have been moved or changed",
                    parts.size(), columns.increments.empty() ? 0 : columns.increments.front() + 1, minutes, step,
                    minutes / step));
  }
  const double sum = std::accumulate(parts.begin(), parts.end(), 0.0);
  if (std::abs(sum - 100) > 1) {
    throw InputError(fault::kBadValue, sheet.where(),
                     fmt::format("the increments sum to {:.5g}; as percentages they must sum to 100", sum));
  }
  for (double& part : parts) part /= sum;
  return parts;
}

std::size_t read_band(const Sheet& sheet, const ArrColumns& columns) {
  const std::string_view cell = sheet.cell(columns.kind);
  const auto* band = std::ranges::find(kBands, cell_key(cell));
  if (band != kBands.end()) return static_cast<std::size_t>(band - kBands.begin());
  throw InputError(fault::kBadValue, sheet.where(columns.kind),
                   fmt::format("found \"{:.40}\"; expected frequent, intermediate or rare", cell));
}

void add_arr_row(const Sheet& sheet, const ArrColumns& columns, Patterns& all) {
  const bool areal = columns.areal;
  const double minutes = sheet.number(columns.duration, kMostMinutes);
  std::vector<double> parts = read_increments(sheet, columns, minutes);
  const std::string region = cell_key(sheet.cell(columns.region));
  if (!all.region.empty() && region != all.region) {
    throw InputError(fault::kConflict, sheet.where(columns.region),
                     "this is not the region of the rows above; keep the patterns of one region");
  }
  all.region = region;
  all.last_area_km2 = areal ? sheet.number(columns.kind, kMostKm2) : 0;
  if (areal && all.last_area_km2 == 0)
    throw InputError(fault::kBadValue, sheet.where(columns.kind), "found 0; an area must be above 0 km²");
  Group& group = all.by_area[all.last_area_km2][minutes][areal ? 0 : read_band(sheet, columns)];
  group.push_back({++all.count, std::move(parts)});
  all.last_group = group.size();
  all.largest_group = std::max(all.largest_group, group.size());
}

/// The key of a Data Hub marker such as [STARTPATTERNS], in any column. Other words in brackets count only in the
/// first.
std::optional<std::string> marker_of(const table::Cells& cells) {
  if (table::is_data(cells)) return std::nullopt;
  const auto marker = std::ranges::find_if(cells, [&](const std::string& cell) {
    if (!cell.starts_with('[')) return false;
    const std::string key = cell_key(cell);
    return &cell == cells.data() || key.starts_with("start") || key.starts_with("end");
  });
  return marker == cells.end() ? std::nullopt : std::optional(cell_key(*marker));
}

Patterns read_rows(Sheet& sheet) {
  Patterns all;
  std::optional<ArrColumns> columns;  // set within a table
  bool open = false;
  bool below_header = false;
  while (sheet.next()) {
    const bool has_duration = columns && table::starts_like_number(sheet.cell(columns->duration));
    if (std::exchange(below_header, false) && columns && table::is_units_row(sheet.cells())) {
      check_arr_units(sheet, *columns);
    } else if (auto found = find_arr_columns(sheet.cells())) {
      columns = std::move(found);
      check_arr_units(sheet, *columns);
      below_header = true;
      all.region.clear();
    } else if (const auto key = marker_of(sheet.cells())) {
      columns.reset();
      if (key->starts_with("start")) open = true;
      if (*key == "endtxt" || (key->starts_with("end") && key->ends_with("patterns"))) open = false;
    } else if (columns && !has_duration && std::ranges::any_of(sheet.cells(), table::is_summary_label)) {
      sheet.leave_out_summary();
    } else if (columns) {
      add_arr_row(sheet, *columns, all);
      sheet.use();
    }
  }
  if (open) {
    throw InputError(fault::kMalformed, sheet.path(),
                     "this Data Hub file is cut short, before [ENDPATTERNS]; download it again");
  }
  if (all.count == 0) {
    throw InputError(fault::kMissing, sheet.path(),
                     "found no temporal patterns; download them from the ARR Data Hub, and name the "
                     "file of increments in storm.pattern.file");
  }
  return all;
}

/// AEPs of 14.4% and 3.2% are themselves intermediate, so the edges lie just outside them.
std::vector<double> rarity_edges_ari() {
  constexpr double kMargin = 1e-6;
  return {(1 - kMargin) * ari_from_aep(0.144), (1 + kMargin) * ari_from_aep(0.032)};
}

PatternSet make_arr_set(const std::string& path, double area_km2, ByMinutes& listed, std::size_t usual) {
  PatternSet set{
      .area_km2 = area_km2, .shortest_h = listed.begin()->first / 60, .longest_h = listed.rbegin()->first / 60};
  const bool point = area_km2 == 0;
  LibraryPattern library{.rarity_edges_ari = point ? rarity_edges_ari() : std::vector<double>()};
  std::vector<Group> groups;
  double before = 0;
  for (auto& [minutes, bands] : listed) {
    if (before > 0) library.group_edges_h.push_back(std::sqrt(before * minutes) / 60);
    before = minutes;
    for (std::size_t band = 0; band <= library.rarity_edges_ari.size(); ++band) {
      const std::string kind = point ? std::string(kBands[band]) : fmt::format("{} km²", area_km2);
      if (bands[band].empty()) {
        throw InputError(
            fault::kMalformed, path,
            fmt::format("found no {} patterns of {} minutes; the file is cut short or has lost rows", kind, minutes));
      }
      if (bands[band].size() < usual && set.warning.empty()) {
        set.warning = fmt::format("the {} group of {} minutes has only {} of the usual {} patterns", kind, minutes,
                                  bands[band].size(), usual);
      }
      groups.push_back(std::move(bands[band]));
    }
  }
  library.groups = std::make_shared<const std::vector<Group>>(std::move(groups));
  set.pattern = std::move(library);
  return set;
}

}  // namespace

bool marks_arr(const table::Row& row) { return marker_of(row.cells) == "starttxt" || find_arr_columns(row.cells); }

PatternFile read_arr(Sheet& sheet) {
  Patterns all = read_rows(sheet);
  // The areal file of East Coast North ends in a group of one at its largest area.
  const bool at_largest = all.last_area_km2 > 0 && all.last_area_km2 == all.by_area.rbegin()->first;
  if (all.last_group < all.largest_group && !at_largest) {
    throw InputError(fault::kMalformed, sheet.path(),
                     fmt::format("the last group has {} of its {} patterns; the file is cut short, so "
                                 "download it again",
                                 all.last_group, all.largest_group));
  }
  std::vector<PatternSet> sets;
  for (auto& [area_km2, listed] : all.by_area)
    sets.push_back(make_arr_set(sheet.path(), area_km2, listed, all.largest_group));
  return sheet.file(PatternFormat::arr, std::move(sets));
}

}  // namespace spate::patterns
