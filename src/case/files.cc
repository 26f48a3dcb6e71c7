#include "case/files.hh"

#include <fmt/format.h>

#include <algorithm>

#include "case/peak_options.hh"
#include "case/wording.hh"

namespace spate::case_file {

template <class File, class Reader>
std::optional<File> Files::load(const Section& section, const std::string& name, const Reader& reader,
                                std::string_view key) {
  std::error_code ignored;
  std::filesystem::path path = folder_ / name;
  if (!std::filesystem::exists(path, ignored)) {
    std::string forward = name;  // as written on Windows
    std::ranges::replace(forward, '\\', '/');
    path = folder_ / forward;
  }
  if (name.empty() || !std::filesystem::exists(path, ignored) || std::filesystem::is_directory(path, ignored)) {
    section.problem(fault::kUnreadable, key,
                    fmt::format("found {}, but there is no such file; a path is relative to the case file's "
                                "folder, {}",
                                excerpt(toml_string(name)), folder_.empty() ? "./" : folder_.string()));
    return std::nullopt;
  }
  try {
    File file = reader(path);
    if (std::ranges::count(read_, name, &InputFile::path) > 0) return file;  // two keys name it
    read_.push_back({name, file.sha256});
    warnings_.add_all(file.warnings);
    return file;
  } catch (const InputError& error) {
    section.report().problems(error.faults());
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
  const auto [entry, is_new] = rainfall_.try_emplace(*name);
  if (is_new) entry->second = load<RainfallFile>(section, *name, read_rainfall_file);
  return entry->second ? &entry->second->table : nullptr;
}

std::optional<PeakFile> Files::peaks(const Section& section, const std::string& name) {
  return load<PeakFile>(section, name,
                        [&](const std::filesystem::path& path) { return read_peaks_with(section, path); });
}

const PatternFile* Files::patterns(const Section& section, std::string_view key) {
  const std::optional<std::string> name = section.text(key);
  if (!name) return nullptr;
  const auto [entry, is_new] = libraries_.try_emplace(*name);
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
