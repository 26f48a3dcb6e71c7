// Takes one file of a record from its rows to parts in mm, m³/s and °C.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/rain/depths.hh"
#include "formats/record/rows.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/core/units.hh"

namespace spate::record {
namespace {

constexpr std::size_t kUsgsMostRows = 50'000;  ///< where the Water Data API cuts a download off, without a word

/// The unit that the options give a source, unless its file knows better: a flow "in mm" may be any depth, and among
/// several files the option is for those that name no unit.
std::optional<FileUnit> given_unit(const Source& source, Search& search) {
  const table::Wanted& wanted = search.series[source.part.series];
  const std::optional<FileUnit> given = unit_given_for(wanted.quantity, *search.options);
  const std::optional<FileUnit> stated = given ? source.series.find_unit({}).unit : std::nullopt;
  const bool differs = stated && stated != given;
  const bool is_any_depth =
      differs && wanted.quantity == Term::flow && given == FileUnit{} && stated->kind == FileUnit::Kind::depth;
  const bool is_for_others = differs && search.in_several_files && source.series.said(Term::intensity) == nullptr;
  if (is_for_others && !is_any_depth) return std::nullopt;
  search.unused.erase(wanted.unit_option);
  return is_any_depth ? std::nullopt : given;
}

/// A running total rises from one row to the next, if the steps between them were dry.
void convert_rain(Source& source, Search& search, bool lists_wet_steps) {
  Part& part = source.part;
  const std::optional<FileUnit> given = given_unit(source, search);
  std::vector<double> listed;
  for (std::size_t i = 0; i < part.lines.size() && lists_wet_steps; ++i) {
    if (part.lines[i] != 0) listed.push_back(part.values[i]);
  }
  const double first = part.values.front(), last = part.values.back();
  part.reading =
      to_depths(lists_wet_steps ? listed : part.values, source.series, in_hours(part.step), rain::Extent::record,
                given ? std::optional(RainUnit{given->scale, given->per_h}) : std::nullopt, search.options->rain_kind);
  for (std::size_t i = 0, next = 0; next < listed.size(); ++i) {
    if (part.lines[i] != 0) part.values[i] = listed[next++];
  }
  if (!part.reading.running_total || !source.periods.empty()) return;
  const double mm = source.series.unit(given).unit.value_or(FileUnit{}).scale;
  part.first_total = first * mm;
  part.last_total = last * mm;
}

void convert_flow(Source& source, Search& search) {
  Part& part = source.part;
  const table::FoundUnit found = source.series.unit(given_unit(source, search));
  const std::string& place = source.series.column().statements.front().place;
  if (!found.unit) {
    throw InputError(fault::kMissing, place,
                     fmt::format("\"{:.40}\" does not name the flow's unit; give {} m3/s, l/s, ML/d, cfs or mm",
                                 source.series.name(), option_name("flow_unit")));
  }
  const bool is_depth = found.unit->kind == FileUnit::Kind::depth;
  const std::optional<double>& area_km2 = search.options->area_km2;
  if (is_depth && !area_km2) {
    throw InputError(
        fault::kMissing, place,
        fmt::format("the flow is a depth, so it needs the catchment's area; give {}", option_name("area_km2")));
  }
  const double step_h = in_hours(part.step);
  const double per_unit = is_depth ? m3s_per_mm_h(*area_km2) / step_h * found.unit->scale : found.unit->scale;
  const double factor = per_unit * (step_h / found.unit->per_h.value_or(step_h));
  for (double& value : part.values) value *= factor;
  if (is_depth || part.step == kDay) part.measure = Measure::mean;
  part.reading = source.series.reading(found);
}

/// Makes a gap of each flagged period, with the steps in it that have no row. `first` is the time of the first step.
void void_periods(const Rows& rows, Source& source, sys_seconds first) {
  Part& part = source.part;
  const std::size_t size = part.values.size();
  std::optional<std::size_t> opened;
  for (const Row& row : rows.rows) {
    const auto found = source.periods.find(row.index);
    if (found == source.periods.end() || row.time < first) continue;
    const rain::Flag flag = found->second;
    const std::size_t at = std::min(static_cast<std::size_t>((row.time - first) / part.step), size - 1);
    std::size_t begin = at, end = at + 1;
    if (flag.kind == rain::Flag::Kind::opens) {
      while (end < size && part.lines[end] == 0) ++end;
    } else if (flag.days > 0) {
      begin = end - static_cast<std::size_t>(std::min(flag.days * 24 / in_hours(part.step), static_cast<double>(end)));
    } else if (opened) {
      begin = *opened;
    } else {
      while (begin > 0 && part.lines[begin - 1] == 0) --begin;
    }
    opened = flag.kind == rain::Flag::Kind::opens ? std::optional(at) : std::nullopt;
    std::ranges::fill(std::span(part.values).subspan(begin, end - begin), kNan);
  }
}

void make_parts(const Rows& rows, const rain::Form& form, Search& search) {
  const RecordOptions& options = *search.options;
  const bool lists_wet_steps = options.absent_rows ? options.absent_rows == AbsentRows::dry : form.lists_wet_steps;
  const bool stamps_start = options.stamps_start || (form.stamps_start && !options.stamps_end);
  place_on_grid(rows);
  const sys_seconds first = rows.sources[0]->part.first_end;
  for (Source* source : rows.sources) {
    Part& part = source->part;
    if (part.quantity == Term::rain) convert_rain(*source, search, lists_wet_steps);
    if (part.quantity == Term::flow) convert_flow(*source, search);
    if (is_weather(part.quantity))
      convert_weather(rows, *source, search.series[part.series], given_unit(*source, search));
    const bool starts = stamps_start || (part.names_days && part.step == kDay);
    if (starts && part.measure != Measure::reading_at_end) part.first_end += part.step;
  }
  settle_absent_rows(rows, options, lists_wet_steps);
  for (Source* source : rows.sources) {
    if (!source->periods.empty()) void_periods(rows, *source, first);
    if (std::ranges::all_of(source->part.values, [](double value) { return std::isnan(value); })) {
      std::string reasons;
      for (const auto& group : source->part.reading.left_out) reasons += fmt::format(", {}", group.reason);
      throw InputError(fault::kMissing, rows.path,
                       fmt::format("every value of {:.40} is missing{}; choose another column", source->series.name(),
                                   reasons.empty() ? "" : " (" + reasons.substr(2) + ")"));
    }
  }
}

/// The series of a wide table share their rows. Those of a long table each have their own.
std::vector<Rows> group_rows(const Rows& all, std::vector<Source>& sources) {
  std::vector<Rows> groups;
  for (Source& source : sources) {
    auto group = std::ranges::find_if(groups, [&](const Rows& each) { return each.sources[0]->takes == source.takes; });
    if (group == groups.end()) {
      group = groups.insert(group, all);
      std::erase_if(group->rows, [&](const Row& row) { return !source.takes[row.index]; });
    }
    group->sources.push_back(&source);
  }
  return groups;
}

}  // namespace

void read_parts(const std::filesystem::path& path, Search& search, std::vector<Part>& parts, RecordFile& result) {
  std::vector<std::string_view> names;
  for (const table::Wanted& wanted : search.series) {
    if (wanted.name) names.emplace_back(*wanted.name);
  }
  table::DataTable table(path, names);
  Warnings& warnings = result.warnings;
  Contents contents = find_contents(table, search, warnings);
  std::vector<Row> all = read_rows(table, contents, *search.options);
  keep_sources_found(contents.sources, table, search);
  result.files.push_back({table.path(), table.sha256()});
  warnings.add_all(table.warnings());
  if (contents.sources[0].takes.size() == kUsgsMostRows && rain::find_key(table, "monitoringlocationid timeseriesid")) {
    warnings.add("cut-short", table.path(),
                 "it has exactly 50,000 rows, where the USGS cuts a download off without saying so; download the "
                 "record in shorter periods, and give all the files");
  }
  const std::optional<Zone> named_zone = zone_named_in(table, contents.times);
  for (Rows& rows : group_rows({table.path(), &warnings, std::move(all)}, contents.sources)) {
    sort_rows(rows, contents.form.step, !rows.sources[0]->part.zone && !named_zone.value_or(Zone{}).fixed);
    for (Source* source : rows.sources) {
      if (is_weather(source->part.quantity)) continue;
      drop_codes(rows, *source, source->series.find_unit(given_unit(*source, search)).unit.value_or(FileUnit{}).scale);
    }
    for (const Rows& each : split_by_step(std::move(rows))) make_parts(each, contents.form, search);
  }
  for (Source& source : contents.sources) {
    Part& part = parts.emplace_back(std::move(source.part));
    if (part.name.empty()) part.name = source.series.name();
    part.station = source.series.station();
    if (!part.zone && !part.names_days && named_zone) part.zone = named_zone->of(part);
    warnings.add_all(source.flags.warnings());
  }
}

}  // namespace spate::record
