#include "spate/stats/separate_peaks.hh"

#include <algorithm>
#include <functional>

namespace spate {

std::vector<std::size_t> separate_peaks(std::span<const float> values, std::size_t apart, std::size_t count) {
  std::vector<std::size_t> peaks;
  for (std::size_t at = 0, next = 0; at < values.size(); at = next) {
    const float value = values[at];
    next = at + 1;
    if (!(value > 0)) continue;
    // Whatever this passes over is lower, and near: no peak.
    const std::size_t end = std::min(values.size(), at + apart + 1);
    while (next < end && !(values[next] >= value)) ++next;
    const auto before = values.first(at).last(std::min(at, apart));
    if (next == end && std::ranges::none_of(before, [&](float other) { return other > value; })) peaks.push_back(at);
  }
  std::ranges::stable_sort(peaks, std::greater(), [&](std::size_t at) { return values[at]; });
  peaks.resize(std::min(peaks.size(), count));
  return peaks;
}

}  // namespace spate
