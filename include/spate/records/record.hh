// A gauge record on an even grid of time.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <tuple>
#include <vector>

#include "spate/core/released.hh"

namespace spate {

/// Just beyond the world's records, of Vostok and of Death Valley.
inline constexpr double kColdestAirC = -90, kHottestAirC = 60;

/// NaN is a gap, and never dry weather. Step i ends at `end_of(record, i)`.
struct Record {
  std::chrono::sys_seconds first_end;
  std::chrono::seconds step{3600};
  std::vector<std::string> gauges;           ///< the name of each rain series
  std::vector<std::vector<double>> rain_mm;  ///< [gauge][step]
  std::vector<double> flow_m3s;              ///< one per step; empty for a record of rain alone
  bool flow_is_mean = false;                 ///< over its step, as a depth is; otherwise the flow at the step's end
  std::vector<double> evaporation_mm;        ///< potential, in each step; empty if the record has none
  std::vector<double> temperature_c;         ///< of the air, the mean of each step; empty if the record has none
};

template <>
inline constexpr auto kReleasedMembers<Record> = std::tuple{
    &Record::first_end, &Record::step, &Record::gauges, &Record::rain_mm, &Record::flow_m3s, &Record::flow_is_mean};

/// The number of steps. A record has at least one series of rain.
inline std::size_t length(const Record& record) { return record.rain_mm.at(0).size(); }

inline double step_h(const Record& record) { return static_cast<double>(record.step.count()) / 3600; }

inline std::chrono::sys_seconds end_of(const Record& record, std::size_t step) {
  return record.first_end + record.step * static_cast<std::chrono::seconds::rep>(step);
}

/// Steps `first` to `end`, not counting `end`.
struct Stretch {
  std::size_t first = 0, end = 0;
};

}  // namespace spate
