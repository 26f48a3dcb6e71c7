#include "case/pattern_sets.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "case/wording.hh"
#include "spate/formats/table.hh"

namespace spate::case_file {
namespace {

struct Format {
  std::string_view key;
  std::string_view name;
};

/// In the order of PatternFormat.
constexpr std::array<Format, 4> kFormats{{{"group_edges_h", "a plain library"},
                                          {"areal", "ARR patterns"},
                                          {"quartile", "Atlas 14 temporal distributions"},
                                          {"column", "time against cumulative depth"}}};

/// ARR (2019, Book 2, Chapter 5) has point patterns up to this area, and areal ones above it.
constexpr double kLeastArealKm2 = 75;

/// What every download from the ARR Data Hub lists.
constexpr auto kPointMinutes =
    std::to_array<double>({10,  15,  20,   25,   30,   45,   60,   90,   120,  180,  270,  360,
                           540, 720, 1080, 1440, 1800, 2160, 2880, 4320, 5760, 7200, 8640, 10080});
constexpr auto kArealMinutes = std::to_array<double>({720, 1080, 1440, 2160, 2880, 4320, 5760, 7200, 8640, 10080});
constexpr auto kAreasKm2 = std::to_array<double>({100, 200, 500, 1000, 2500, 5000, 10000, 20000, 40000});

/// Whether a file that ends at `last` lacks one of the `published` values that is nearer in ratio to `needed`.
bool stops_short(std::span<const double> published, double last, double needed) {
  const auto next = std::ranges::upper_bound(published, last);
  return next != published.end() && needed > std::sqrt(last * *next);
}

/// The standard area whose range holds the catchment (ARR 2019, Book 2, Table 2.5.9).
double standard_area_km2(double area_km2) {
  constexpr std::array<double, 8> kUpperEdges{140, 300, 700, 1600, 3500, 7000, 14'000, 28'000};
  return kAreasKm2.at(std::ranges::lower_bound(kUpperEdges, area_km2) - kUpperEdges.begin());
}

/// The sets rise in area, from the point patterns at 0.
const PatternSet* choose_arr(const Section& pattern, const std::vector<PatternSet>& sets, double area_km2) {
  const bool has_point = sets.front().area_km2 == 0;
  const std::optional<bool> areal = pattern.has("areal") ? pattern.flag("areal") : !has_point;
  if (!areal) return nullptr;
  if (*areal ? sets.back().area_km2 == 0 : !has_point) {
    pattern.problem(fault::kConflict, "areal",
                    *areal ? "the file has point patterns only; download the areal ones from the ARR Data Hub, "
                             "and give their Increments.csv as storm.pattern.file"
                           : "the file has areal patterns only; remove this key, or give the point patterns");
    return nullptr;
  }
  if (!*areal) {
    if (area_km2 >= kLeastArealKm2 && !pattern.has("areal")) {
      pattern.warn("point-patterns-area", "",
                   fmt::format("ARR's point patterns are meant for catchments below {} km²; give its areal ones, "
                               "or set areal = false to keep these",
                               kLeastArealKm2));
    }
    return &sets.front();
  }
  if (area_km2 < kLeastArealKm2) {
    pattern.warn("areal-patterns-area", "",
                 fmt::format("ARR's areal patterns are meant for catchments above {} km²", kLeastArealKm2));
  }
  const double wanted = standard_area_km2(area_km2);
  if (const double largest = sets.back().area_km2; stops_short(kAreasKm2, largest, wanted)) {
    pattern.warn("areal-patterns-area", "",
                 fmt::format("the file's areas stop at {0} km², where ARR's go on to {1} km², so it may be cut short; "
                             "download it again, or this catchment takes the patterns of {0} km²",
                             largest, kAreasKm2.back()));
  }
  return &*std::ranges::min_element(sets.begin() + (has_point ? 1 : 0), sets.end(), {},
                                    [&](const PatternSet& set) { return std::abs(std::log(set.area_km2 / wanted)); });
}

const PatternSet* choose_named(const Section& pattern, std::string_view key, std::string_view name,
                               const std::vector<PatternSet>& sets) {
  const auto is_named = [&](const PatternSet& set) { return column_key(set.name) == column_key(name); };
  if (std::ranges::count_if(sets, is_named) == 1) return &*std::ranges::find_if(sets, is_named);
  std::string names;
  for (const PatternSet& set : sets) names += (names.empty() ? "" : ", ") + toml_string(set.name);
  pattern.problem(key, fmt::format("{}; it must name just one of the file's {:.200}",
                                   pattern.has(key) ? "found " + excerpt(toml_string(name)) : "missing", names));
  return nullptr;
}

}  // namespace

void check_format_keys(const Section& pattern, PatternFormat format) {
  const Format& found = kFormats.at(static_cast<std::size_t>(format));
  for (const Format& other : kFormats) {
    if (other.key == found.key || !pattern.has(other.key)) continue;
    pattern.problem(fault::kConflict, other.key,
                    fmt::format("this key is for {}, but the file holds {}; remove it", other.name, found.name));
  }
}

void warn_if_arr_stops_short(const Section& pattern, std::string_view key, const PatternSet& set,
                             double longest_storm_h) {
  const std::span<const double> minutes = set.area_km2 > 0 ? std::span<const double>(kArealMinutes) : kPointMinutes;
  if (!stops_short(minutes, std::round(60 * set.longest_h), 60 * longest_storm_h)) return;
  pattern.warn(
      "patterns-stop-short", key,
      fmt::format("the file's durations stop at {0:.4g} h, where ARR's go on to {1} h, so it may be cut short; "
                  "download it again, or longer storms take the patterns of {0:.4g} h",
                  set.longest_h, minutes.back() / 60));
}

const PatternSet* choose_set(const Section& pattern, const PatternFile& file, double area_km2) {
  if (file.format == PatternFormat::arr) return choose_arr(pattern, file.sets, area_km2);
  if (file.format == PatternFormat::atlas_14) {
    const auto quartile = pattern.word("quartile");
    return quartile ? choose_named(pattern, "quartile", *quartile, file.sets) : nullptr;
  }
  if (!pattern.has("column"))
    return file.sets.size() == 1 ? &file.sets.front() : choose_named(pattern, "column", "", file.sets);
  const auto column = pattern.text("column");
  return column ? choose_named(pattern, "column", *column, file.sets) : nullptr;
}

}  // namespace spate::case_file
