#include "spate/formats/pattern_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include "formats/patterns/formats.hh"
#include "formats/rain/depths.hh"
#include "spate/core/error.hh"
#include "spate/formats/table.hh"

namespace spate {
namespace {

constexpr std::array<std::string_view, 4> kDurationNames{"duration_h", "duration_hr", "duration_hrs", "duration_hours"};

struct Columns {
  std::size_t duration = 0;
  std::vector<std::size_t> parts;  ///< in order of time
  Warnings warnings;
};

/// N of a column named part_N.
std::optional<std::size_t> part_number(std::string_view name) {
  constexpr std::string_view kStem = "part";
  const std::string key = column_key(name);
  if (!key.starts_with(kStem)) return std::nullopt;
  std::size_t number = 0;
  const char* const end = key.data() + key.size();
  const auto [stop, error] = std::from_chars(key.data() + kStem.size(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

/// The columns named part_N, in order of N.
std::vector<std::size_t> numbered_parts(const TableReader& table) {
  std::multimap<std::size_t, std::size_t> by_number;
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    if (const auto number = part_number(table.header()[column])) by_number.emplace(*number, column);
  }
  const std::size_t first = by_number.contains(0) ? 0 : 1;
  std::vector<std::size_t> parts;
  for (const auto& [number, column] : by_number) {
    if (number != first + parts.size()) {
      throw InputError(
          fault::kMalformed, table.where(column),
          fmt::format("expected part_{}: number the parts with no gap and no repeat", first + parts.size()));
    }
    parts.push_back(column);
  }
  return parts;
}

Columns find_columns(const TableReader& table, const std::string& path) {
  const std::vector<std::string>& header = table.header();
  const std::optional<std::size_t> duration = header.empty() ? 0 : table.find_column(kDurationNames);
  if (!duration) {
    throw InputError(fault::kMissing, table.where(),
                     fmt::format("found no duration_h column in this header, which starts \"{:.40}\"; "
                                 "name the columns duration_h (in hours), part_1, part_2 and so on, or give ARR "
                                 "increments, Atlas 14 temporal distributions, or time against cumulative depth",
                                 header.front()));
  }
  Columns columns{*duration, numbered_parts(table)};
  if (!columns.parts.empty()) {
    std::vector<std::string_view> others;
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (column != *duration && !part_number(header[column])) others.emplace_back(header[column]);
    }
    if (!others.empty()) {
      columns.warnings.add(
          "unused-column", path,
          fmt::format("columns other than duration_h and part_N are left out: \"{}\"", fmt::join(others, "\", \"")));
    }
    return columns;
  }
  for (std::size_t column = *duration + 1; column < table.width(); ++column) columns.parts.push_back(column);
  if (columns.parts.empty()) {
    throw InputError(fault::kMissing, table.where(),
                     "found no parts; the duration needs columns part_1, part_2 and so on after it");
  }
  columns.warnings.add(
      "assumed-column", path,
      fmt::format("{} the {} columns after it are taken as parts; name them duration_h, part_1, part_2 and so on",
                  header.empty() ? "no header, so the first column is taken as the duration in hours and"
                                 : "the header has duration_h but no part_1, so",
                  columns.parts.size()));
  return columns;
}

/// A row of units under the header, with the duration in hours. Any other unit fails as not a number.
bool is_units_row(const TableReader& table, const Columns& columns) {
  const std::string key = "duration_" + column_key(table.cell(columns.duration));
  return std::ranges::find(kDurationNames, key) != kDurationNames.end();
}

/// The row's storm, which is of no use if a problem has been reported.
RecordedStorm read_storm(TableReader& table, const Columns& columns) {
  const std::optional<double> duration_h = table.number(columns.duration);
  if (duration_h && *duration_h <= 0) {
    table.report(fault::kBadValue, table.where(columns.duration),
                 fmt::format("found {}; a duration must be above 0 hours", *duration_h));
  }
  std::vector<double> parts;
  parts.reserve(columns.parts.size());
  for (const std::size_t column : columns.parts) {
    const std::optional<double> part = table.number(column);
    if (!part) continue;
    if (*part >= 0) {
      parts.push_back(*part);
    } else {
      table.report(fault::kBadValue, table.where(column),
                   fmt::format("found {}; a part of the rain must be 0 or more", *part));
    }
  }
  if (parts.size() < columns.parts.size()) return {};
  const double sum = std::accumulate(parts.begin(), parts.end(), 0.0);
  if (sum == 0 || !std::isfinite(sum)) {
    table.report(fault::kBadValue, table.where(),
                 fmt::format("the parts sum to {}; a storm needs a finite depth above 0", sum));
    return {};
  }
  for (double& part : parts) part /= sum;
  return {duration_h.value_or(0), {.parts = std::move(parts)}};
}

}  // namespace

PatternFile read_pattern_file(const std::filesystem::path& path) {
  if (auto published = patterns::read_published(path)) return std::move(*published);
  std::vector<std::string_view> known(kDurationNames.begin(), kDurationNames.end());
  const std::optional<std::string> time = patterns::time_heading_above_units(path);
  if (time) known.emplace_back(*time);
  TableReader table(path, known);
  if (!table.find_column(kDurationNames) && patterns::has_time(table)) return patterns::read_mass_curves(table);
  const Columns columns = find_columns(table, path.string());
  PatternFile file;
  while (table.next()) {
    if (file.storms.empty() && is_units_row(table, columns)) continue;
    file.storms.push_back(read_storm(table, columns));
    file.storms.back().pattern.row = file.storms.size();
  }
  if (file.storms.empty())
    throw InputError(fault::kTooFew, path.string(), "found no rows of numbers below the row of units");

  file.sha256 = table.sha256();
  file.warnings = table.warnings();
  file.warnings.add_all(columns.warnings);
  // Mass curves given in place of parts would be read without complaint, as storms that all end in their peak.
  if (std::ranges::all_of(file.storms, [](const auto& storm) { return rain::never_falls(storm.pattern.parts); })) {
    file.warnings.add("running-total", path.string(),
                      "no row ever falls, as if the rows were cumulative; they are read as the rain in each part");
  }
  return file;
}

}  // namespace spate
