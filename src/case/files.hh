// The data files that a case names, each read once however many scenarios use it.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "case/section.hh"
#include "spate/case/case_file.hh"
#include "spate/core/diagnostic.hh"
#include "spate/formats/data_hub_file.hh"
#include "spate/formats/parameter_sets_file.hh"
#include "spate/formats/pattern_file.hh"
#include "spate/formats/peak_file.hh"
#include "spate/formats/rainfall_file.hh"
#include "spate/formats/record_file.hh"

namespace spate::case_file {

using PatternGroups = std::shared_ptr<const std::vector<std::vector<RecordedPattern>>>;

/// A record of weather, and the same as the soil model takes it.
struct WeatherFile : RecordFile {
  std::shared_ptr<const Weather> weather;
  double filled_temperature_share = 0;
};

class Files {
 public:
  /// Paths are relative to `folder`.
  explicit Files(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// The patterns in the file that `key` names. Null after a problem, which is reported once.
  const PatternFile* patterns(const Section& section, std::string_view key);

  /// A plain library from `patterns`, grouped by duration.
  PatternGroups pattern_groups(const PatternFile& file, const std::vector<double>& edges_h);

  /// The annual peaks of the section's `file`, which is `name`. None after a problem.
  std::optional<PeakFile> peaks(const Section& section, const std::string& name);

  /// The download that the case names as its `data_hub`. Null after a problem.
  const DataHubFile* data_hub(const Section& root);

  /// The design rainfall of the section's `file`. Null after a problem, which is reported once.
  const TableDepth* rainfall(const Section& section);

  /// The weather of the section's `file`. Null after a problem, which is reported once. The area converts a flow in mm.
  const WeatherFile* weather(const Section& section, double area_km2);

  /// The joint sets of the section's `file`. Null after a problem.
  const ParameterSetsFile* parameter_sets(const Section& section);

  /// In the order in which they were read.
  [[nodiscard]] const std::vector<InputFile>& read() const { return read_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  [[nodiscard]] const std::vector<Reading>& readings() const { return readings_; }

 private:
  using FileAndSheet = std::pair<std::string, std::optional<std::string>>;

  template <class File, class Reader>
  std::optional<File> load(const Section& section, const std::string& name, const Reader& reader,
                           std::string_view key = "file");

  std::filesystem::path folder_;
  std::map<FileAndSheet, std::optional<PatternFile>> libraries_;
  std::map<const PatternFile*, std::map<std::vector<double>, PatternGroups>> groups_;
  std::map<std::string, std::optional<DataHubFile>> data_hubs_;

  std::map<FileAndSheet, std::optional<RainfallFile>> rainfall_;
  std::map<std::vector<std::optional<std::string>>, std::optional<WeatherFile>>
      weather_;  ///< by file, sheet and columns
  std::optional<ParameterSetsFile> parameter_sets_;
  std::vector<InputFile> read_;
  std::set<FileAndSheet> warned_of_;
  Warnings warnings_;
  std::vector<Reading> readings_;
};

}  // namespace spate::case_file
