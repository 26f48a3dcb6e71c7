// A study and results that need neither a case file nor a simulation.
#pragma once

#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "spate/store/result_file.hh"
#include "support/folder.hh"

namespace spate::result_test {

using testing::Folder;

inline void put(const std::filesystem::path& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

inline std::string bytes_of(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

/// A sweep of the area over 1, 2, … km², labelled "ł0", "ł1", ….
inline Case swept_case(std::size_t scenarios) {
  Case input{.text = "title = 'Wisła'\n", .files = {{"case.toml", "abc"}}};
  Study& study = input.study;
  study.title = "Wisła";
  study.simulation = {.events = 1000, .seed = 7, .aep = {0.01, 0.5}, .keep_events = 2};
  Sweep sweep{.keys = {"catchment.area_km2"}, .units = {"km2"}};
  for (std::size_t i = 0; i < scenarios; ++i) {
    sweep.values.push_back({{static_cast<double>(i + 1), std::to_string(i + 1)}});
    sweep.labels.push_back("ł" + std::to_string(i));
  }
  study.sweeps = {sweep};
  study.scenario = [simulation = study.simulation](std::size_t) { return Scenario{.simulation = simulation}; };
  return input;
}

}  // namespace spate::result_test
