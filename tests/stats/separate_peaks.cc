#include "spate/stats/separate_peaks.hh"

#include <algorithm>
#include <cmath>
#include <random>

#include "support/catch.hh"

namespace spate {
namespace {

std::vector<std::size_t> peaks_by_brute_force(const std::vector<float>& values, std::size_t apart) {
  std::vector<std::size_t> peaks;
  for (std::size_t at = 0; at < values.size(); ++at) {
    bool is_peak = values[at] > 0;
    for (std::size_t other = 0; other < values.size(); ++other) {
      const bool beats = values[other] > values[at] || (values[other] == values[at] && other > at);
      if (beats && std::max(at, other) - std::min(at, other) <= apart) is_peak = false;
    }
    if (is_peak) peaks.push_back(at);
  }
  std::ranges::stable_sort(peaks, [&](std::size_t a, std::size_t b) { return values[a] > values[b]; });
  return peaks;
}

TEST_CASE("separate peaks are those that brute force finds, among ties, zeros and gaps") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    std::mt19937 random(seed);
    std::vector<float> values(random() % 60);
    const std::size_t apart = random() % 12, levels = 2 + random() % 20, count = random() % 15;
    for (float& value : values) value = random() % 8 == 0 ? NAN : static_cast<float>(random() % levels) - 1;
    std::vector<std::size_t> expected = peaks_by_brute_force(values, apart);
    expected.resize(std::min(expected.size(), count));
    INFO("seed " << seed);
    CHECK(separate_peaks(values, apart, count) == expected);
  }
}

}  // namespace
}  // namespace spate
