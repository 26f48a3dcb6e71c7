// A small gauge record with a known answer, and what the tests of the record workflows share.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/workflows/screening.hh"

namespace spate::record_test {

inline constexpr double kAreaKm2 = 20;
inline constexpr double kLossMmH = 1;
inline constexpr double kStorageH = 6;
inline constexpr double kBaseflowM3s = 0.1;

/// Hourly, from 2001. A storm comes every 25 days, loses kLossMmH, and drains from one linear store.
inline RecordSource made_up_record(std::size_t years, bool with_flow) {
  using namespace std::chrono;
  const std::size_t hours = 8760 * years;
  Record record{.first_end = sys_days(year(2001) / January / 1) + 1h,
                .gauges = {"rain"},
                .rain_mm = {std::vector<double>(hours)}};
  std::vector<double>& rain = record.rain_mm.front();
  for (std::size_t storm = 0, start = 100; start + 300 < hours; ++storm, start += 600) {
    const std::size_t duration = 4 + storm * 7 % 17;
    for (std::size_t i = 0; i < duration; ++i) rain[start + i] = static_cast<double>(2 + storm % 4 + (i + storm) % 5);
  }
  const double kept = std::exp(-1 / kStorageH);
  for (double flow = 0; with_flow && record.flow_m3s.size() < hours;) {
    const double excess = std::max(rain[record.flow_m3s.size()] - kLossMmH, 0.0);
    flow = kept * flow + (1 - kept) * excess * m3s_per_mm_h(kAreaKm2);
    record.flow_m3s.push_back(kBaseflowM3s + flow);
  }
  return {.values = record};
}

/// "CODE at PLACE" for the first fault that `step` throws.
template <class Step>
std::string refusal(const Step& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.faults().front().code() + " at " + error.faults().front().place();
  }
  return "no refusal";
}

}  // namespace spate::record_test
