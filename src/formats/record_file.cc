#include "spate/formats/record_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "formats/record/part.hh"
#include "spate/core/error.hh"

namespace spate {
namespace record {
namespace {

/// In the order of FlowUnit.
constexpr std::array<std::string_view, 4> kFlowUnitNames{"m3/s", "l/s", "cfs", "mm"};

Search search_for(const RecordOptions& options, bool in_several_files) {
  Search search{.options = &options, .in_several_files = in_several_files};
  const auto add = [&](Term quantity, const std::string& option, const std::string& name) {
    search.series.push_back({quantity, name.empty() ? std::nullopt : std::optional(name), option_name(option),
                             option_name(option + "_unit")});
    if (unit_given_for(quantity, options)) search.unused.insert(search.series.back().unit_option);
  };
  for (const std::string& name : options.rain) add(Term::rain, "rain", name);
  if (options.rain.empty()) add(Term::rain, "rain", "");
  if (options.flow || in_several_files) add(Term::flow, "flow", options.flow.value_or(""));
  if (options.evaporation) add(Term::evaporation, "evaporation", *options.evaporation);
  if (options.temperature) add(Term::temperature, "temperature", *options.temperature);
  if (options.rows.station) search.unused.insert(options.rows.station_name);
  for (const std::string& condition : options.rows.where)
    search.unused.insert(options.rows.where_name + " " + condition);
  return search;
}

/// A column that lacks the name asked for is another series if the named one covers most of its time.
void drop_other_series(std::vector<Part>& parts) {
  std::vector<bool> is_other;
  for (const Part& part : parts) {
    seconds covered{};
    bool gives_more = false;
    for (const Part& each : parts) {
      gives_more = gives_more || (each.series != part.series && each.reading.file == part.reading.file);
      if (each.series == part.series && !each.is_stand_in)
        covered += std::max(std::min(each.end(), part.end()) - std::max(each.start(), part.start()), seconds(0));
    }
    is_other.push_back(part.is_stand_in && gives_more && 2 * covered > part.end() - part.start());
  }
  for (std::size_t i = parts.size(); i-- > 0;) {
    if (is_other[i]) parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

void refuse_unfound(const std::vector<Part>& parts, const Search& search) {
  for (std::size_t i = 0; i < search.series.size(); ++i) {
    const table::Wanted& wanted = search.series[i];
    const bool found =
        std::ranges::any_of(parts, [&](const Part& part) { return part.series == i && !part.is_stand_in; });
    if (found || (wanted.quantity == Term::flow && !search.options->flow)) continue;
    std::string given;
    for (const Part& part : parts) given += fmt::format("; {} has {:.40}", part.reading.file, part.reading.column);
    throw InputError(
        fault::kMissing, wanted.name_option,
        wanted.name ? fmt::format("no file has values of \"{:.40}\"{:.400}", *wanted.name, given)
                    : fmt::format("no file has a heading that says it holds {}; name the column or its file{:.400}",
                                  wanted.noun(), given));
  }
  if (search.in_several_files && !search.unused.empty()) {
    throw InputError(fault::kConflict, *search.unused.begin(),
                     "applies to none of the files, which lack its column or name another unit; leave it out");
  }
}

/// What is said alike of many files or series is said of the first.
Warnings without_repeats(const Warnings& warnings) {
  Warnings kept;
  std::set<std::string> texts;
  for (const Diagnostic& warning : warnings.values()) {
    if (texts.insert(warning.text()).second || warning.code() == "cut-short") kept.add(warning);
  }
  return kept;
}

}  // namespace

std::optional<FileUnit> unit_given_for(Term quantity, const RecordOptions& options) {
  if (quantity == Term::temperature) return options.temperature_unit;
  if (quantity != Term::flow) {
    const std::optional<RainUnit>& depth = quantity == Term::rain ? options.rain_unit : options.evaporation_unit;
    return depth ? std::optional(FileUnit{FileUnit::Kind::depth, depth->mm, depth->per_h}) : std::nullopt;
  }
  if (options.any_flow_unit || !options.flow_unit) return options.any_flow_unit;
  return parse_unit(kFlowUnitNames.at(static_cast<std::size_t>(*options.flow_unit)));
}

}  // namespace record

std::optional<FileUnit> parse_any_flow_unit(std::string_view text) {
  const std::optional<FileUnit> unit = table::read_heading(fmt::format("({})", text)).unit;
  return unit && (unit->kind == FileUnit::Kind::flow || unit->kind == FileUnit::Kind::depth) ? unit : std::nullopt;
}

std::optional<FileUnit> parse_temperature_unit(std::string_view text) {
  const table::Heading said = table::read_heading(fmt::format("({})", text));
  return said.words.empty() && said.unit && said.unit->kind == FileUnit::Kind::temperature ? said.unit : std::nullopt;
}

std::optional<FlowUnit> parse_flow_unit(std::string_view text) {
  for (std::size_t i = 0; i < record::kFlowUnitNames.size(); ++i) {
    if (parse_any_flow_unit(text) == parse_unit(record::kFlowUnitNames.at(i))) return static_cast<FlowUnit>(i);
  }
  return std::nullopt;
}

RecordFile read_record_files(std::span<const std::filesystem::path> paths, const RecordOptions& options) {
  using namespace record;
  Search search = search_for(options, paths.size() != 1);
  RecordFile result;
  std::vector<Part> parts;
  for (const std::filesystem::path& path : paths) read_parts(path, search, parts, result);
  drop_other_series(parts);
  refuse_unfound(parts, search);
  // So the order of the files makes no difference.
  std::ranges::sort(parts, {}, [](const Part& part) {
    return std::tuple<std::size_t, sys_seconds, std::string_view>(part.series, part.start(), part.reading.file);
  });
  for (const Part& part : parts) {
    result.readings.push_back(part.reading);
    if (!part.reading.unit_source.empty()) continue;
    check_assumed_mm(part);
    result.warnings.add(
        "assumed-unit", part.reading.file,
        fmt::format("{:.40} is taken as rain in mm; {} says otherwise", part.name, option_name("rain_unit")));
  }
  align(parts, search, result.warnings);
  Record& record = result.record;
  for (Part& series : join(std::move(parts), search, result.warnings)) {
    record.first_end = series.first_end;
    record.step = series.step;
    if (series.quantity == Term::rain) {
      check_rain_total(series);
      record.gauges.push_back(series.name);
      record.rain_mm.push_back(std::move(series.values));
    } else if (is_weather(series.quantity)) {
      (series.quantity == Term::evaporation ? record.evaporation_mm : record.temperature_c) = std::move(series.values);
    } else {
      result.flow_column = series.name;
      record.flow_is_mean = series.measure == Measure::mean;
      record.flow_m3s = std::move(series.values);
    }
  }
  result.warnings = without_repeats(result.warnings);
  result.sha256 = result.files[0].sha256;
  result.warnings.add_all(check_record_runoff(record, options, result.files[0].path));
  return result;
}

RecordFile read_record_file(const std::filesystem::path& path, const RecordOptions& options) {
  return read_record_files({&path, 1}, options);
}

}  // namespace spate
