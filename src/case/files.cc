#include "case/files.hh"

#include <fmt/format.h>

#include <algorithm>

#include "case/peak_options.hh"
#include "case/wording.hh"
#include "spate/formats/sheet_path.hh"
#include "spate/records/weather.hh"

namespace spate::case_file {
namespace {

bool is_there(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(split_sheet(path).file, ignored) && !std::filesystem::is_directory(path, ignored);
}

std::optional<std::string> sheet_beside(const Section& section, std::string_view key) {
  return key == "file" ? section.name_or_number("sheet") : std::nullopt;
}

}  // namespace

template <class File, class Reader>
std::optional<File> Files::load(const Section& section, const std::string& name, const Reader& reader,
                                std::string_view key) {
  std::filesystem::path path = folder_ / name;
  if (!is_there(path)) {
    std::string forward = name;  // as written on Windows
    std::ranges::replace(forward, '\\', '/');
    path = folder_ / forward;
  }
  if (name.empty() || !is_there(path)) {
    section.problem(fault::kUnreadable, key,
                    fmt::format("found {}, but there is no such file; a path is relative to the case file's "
                                "folder, {}",
                                excerpt(toml_string(name)), folder_.empty() ? "./" : folder_.string()));
    return std::nullopt;
  }
  try {
    const std::optional<std::string> sheet = sheet_beside(section, key);
    File file = reader(with_sheet(path, sheet));
    // Two keys may name one table, or two sheets of one file.
    if (warned_of_.emplace(name, sheet).second) {
      warnings_.add_all(file.warnings);
      if constexpr (requires { file.readings; })
        readings_.insert(readings_.end(), file.readings.begin(), file.readings.end());
    }
    const std::size_t ending = path.string().size() - split_sheet(path).file.string().size();
    const std::string file_name = name.substr(0, name.size() - ending);
    if (std::ranges::count(read_, file_name, &InputFile::path) == 0) read_.push_back({file_name, file.sha256});
    return file;
  } catch (const InputError& error) {
    const std::string sheet_key = key == "file" ? section.path() + ".sheet" : fmt::format("{} = \"FILE#NAME\"", key);
    const auto spelling = [&](std::string_view option) {
      if (option == "sheet") return std::string(sheet_key);
      const bool is_column = section.path() == "continuous" && find_key(keys_of(section.path()), option) != nullptr;
      return is_column ? dotted(section.path(), option) : option_name(option);
    };
    section.report().problems(error.spelled(spelling).faults());
    return std::nullopt;
  }
}

const DataHubFile* Files::data_hub(const Section& root) {
  const std::optional<std::string> name = root.text("data_hub");
  if (!name) return nullptr;
  if (!data_hubs_.contains(*name)) data_hubs_[*name] = load<DataHubFile>(root, *name, read_data_hub_file, "data_hub");
  const std::optional<DataHubFile>& file = data_hubs_.at(*name);
  return file ? &*file : nullptr;
}

const TableDepth* Files::rainfall(const Section& section) {
  const std::optional<std::string> name = section.text("file");
  if (!name) return nullptr;
  const auto [entry, is_new] = rainfall_.try_emplace({*name, sheet_beside(section, "file")});
  if (is_new) entry->second = load<RainfallFile>(section, *name, read_rainfall_file);
  return entry->second ? &entry->second->table : nullptr;
}

const WeatherFile* Files::weather(const Section& section, double area_km2) {
  const std::optional<std::string> name = section.text("file");
  if (!name) return nullptr;
  const std::optional<std::string> rain = section.name_or_number("rain");
  RecordOptions options{.flow = section.name_or_number("flow"),
                        .area_km2 = area_km2,
                        .allow_excess_runoff = true,
                        .evaporation = section.name_or_number("evaporation").value_or(""),
                        .temperature = section.name_or_number("temperature")};
  if (rain) options.rain = {*rain};
  const auto reader = [&](const std::filesystem::path& path) {
    WeatherFile file{read_record_file(path, options), nullptr};
    file.weather = std::make_shared<const Weather>(weather_of(file.record, path.string()));
    file.filled_temperature_share = missing_temperature_share(file.record);
    return file;
  };
  const auto [entry, is_new] = weather_.try_emplace(
      {name, sheet_beside(section, "file"), rain, options.flow, options.evaporation, options.temperature});
  if (is_new) entry->second = load<WeatherFile>(section, *name, reader);
  return entry->second ? &*entry->second : nullptr;
}

const ParameterSetsFile* Files::parameter_sets(const Section& section) {
  if (const std::optional<std::string> name = section.text("file"))
    parameter_sets_ = load<ParameterSetsFile>(section, *name, read_parameter_sets_file);
  return parameter_sets_ ? &*parameter_sets_ : nullptr;
}

std::optional<PeakFile> Files::peaks(const Section& section, const std::string& name) {
  return load<PeakFile>(section, name,
                        [&](const std::filesystem::path& path) { return read_peaks_with(section, path); });
}

const PatternFile* Files::patterns(const Section& section, std::string_view key) {
  const std::optional<std::string> name = section.text(key);
  if (!name) return nullptr;
  const auto [entry, is_new] = libraries_.try_emplace({*name, sheet_beside(section, key)});
  if (is_new) entry->second = load<PatternFile>(section, *name, read_pattern_file, key);
  return entry->second ? &*entry->second : nullptr;
}

PatternGroups Files::pattern_groups(const PatternFile& file, const std::vector<double>& edges_h) {
  auto& by_edges = groups_[&file];
  if (const auto known = by_edges.find(edges_h); known != by_edges.end()) return known->second;

  auto groups = std::make_shared<std::vector<std::vector<RecordedPattern>>>(edges_h.size() + 1);
  for (const RecordedStorm& storm : file.storms) {
    (*groups)[std::ranges::lower_bound(edges_h, storm.duration_h) - edges_h.begin()].push_back(storm.pattern);
  }
  return by_edges.emplace(edges_h, std::move(groups)).first->second;
}

}  // namespace spate::case_file
