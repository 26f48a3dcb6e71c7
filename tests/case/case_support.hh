// Cases to try the reader on, and ways to look at what it says.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "spate/case/case_file.hh"
#include "spate/core/error.hh"
#include "support/catch.hh"
#include "support/folder.hh"

namespace spate::case_test {

using Settings = std::vector<std::string>;

inline std::filesystem::path input(const std::string& name) {
  return std::filesystem::path(SPATE_SOURCE_DIR) / "inputs" / (name + ".toml");
}

/// Tests name its lines by number.
inline const std::string kSmall = R"([catchment]
area_km2 = 10
channel_length_km = 4
slope = 0.04
[simulation]
aep = [0.1, 0.01]
[storm]
duration_h = 2
[storm.depth]
method = "table"
duration_h = [1, 6]
ari_years = [2, 100]
depth_mm = [
  [10, 30],
  [20, 60],
]
[storm.pattern]
method = "uniform"
[loss]
method = "curve-number"
curve_number = 80
[routing]
method = "wackermann"
regression = "ignar-1993"
)";

inline std::string edited(const std::string& from, const std::string& to, std::string text = kSmall) {
  REQUIRE(text.find(from) != std::string::npos);
  return text.replace(text.find(from), from.size(), to);
}

/// A case.toml in a folder of its own, with a patterns.csv of one 3 h and one 20 h storm.
class CaseOnDisk {
 public:
  explicit CaseOnDisk(const std::string& text) {
    std::ofstream(path(), std::ios::binary) << text;
    std::ofstream(folder_ / "patterns.csv") << "duration_h,part_1,part_2\n3,1,3\n20,1,1\n";
  }

  [[nodiscard]] std::filesystem::path path() const { return folder_ / "case.toml"; }

 private:
  testing::Folder folder_;
};

inline Case read(const std::string& text, const Settings& settings = {}) {
  return read_case(CaseOnDisk(text).path(), settings);
}

inline Scenario first(const std::string& text, const Settings& settings = {}) {
  return read(text, settings).study.scenario(0);
}

inline std::vector<Problem> problems(const std::string& text, const Settings& settings = {}) {
  try {
    read(text, settings);
  } catch (const InputError& error) {
    return error.problems();
  }
  return {};
}

/// There is exactly one problem, its place ends in `where`, and its message holds `says`.
inline void check_refused(const std::string& text, const Settings& settings, const std::string& where,
                          const std::string& says) {
  const std::vector<Problem> found = problems(text, settings);
  INFO("expected " << where << ": " << says << "\ngot " << InputError(found).what());
  CHECK((found.size() == 1 && found[0].where.ends_with(where) && found[0].message.find(says) != std::string::npos));
}

}  // namespace spate::case_test
