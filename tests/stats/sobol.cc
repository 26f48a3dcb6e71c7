#include "spate/stats/sobol.hh"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

#include "support/catch.hh"

namespace spate {
namespace {

TEST_CASE("Sobol ranks are a Latin hypercube, even in pairs, and do not depend on later dimensions") {
  const std::size_t count = GENERATE(1, 100, 256);
  const auto ranks = sobol_ranks(6, count, 7);
  std::vector<std::uint32_t> rising(count);
  std::iota(rising.begin(), rising.end(), 0);
  CHECK(ranks[0] == rising);
  for (const auto& each : ranks) CHECK(std::ranges::is_permutation(each, rising));
  CHECK(sobol_ranks(3, count, 7)[2] == ranks[2]);
  if (count < 256) return;
  CHECK(sobol_ranks(3, count, 8)[2] != ranks[2]);
  std::set<std::pair<std::uint32_t, std::uint32_t>> squares;
  for (std::size_t i = 0; i < count; ++i) squares.emplace(ranks[0][i] / 16, ranks[1][i] / 16);
  CHECK(squares.size() == 256);
}

TEST_CASE("the indices of Ishigami's function are those of its closed form, within their errors") {
  using std::numbers::pi;
  constexpr std::size_t kCount = 4096;
  constexpr double kA = 7, kB = 0.1;
  const double alone_1 = std::pow(1 + kB * std::pow(pi, 4) / 5, 2) / 2, alone_2 = kA * kA / 8;
  const double together = kB * kB * std::pow(pi, 8) * 8 / 225, variance = alone_1 + alone_2 + together;
  const std::array first{alone_1, alone_2, 0.0}, total{alone_1 + together, alone_2, together};

  const auto ranks = sobol_ranks(6, kCount, GENERATE(1, 2, 3, 4));
  const auto outputs = [&](std::array<std::size_t, 3> dimensions) {
    std::vector<double> values;
    for (std::size_t i = 0; i < kCount; ++i) {
      const auto x = [&](std::size_t input) { return pi * ((2 * ranks[dimensions.at(input)][i] + 1.0) / kCount - 1); };
      values.push_back(100 + std::sin(x(0)) * (1 + kB * std::pow(x(2), 4)) + kA * std::pow(std::sin(x(1)), 2));
    }
    return values;
  };
  for (std::size_t input = 0; input < 3; ++input) {
    std::array<std::size_t, 3> mixed{0, 1, 2};
    mixed.at(input) += 3;
    const SobolIndices found = sobol_indices(outputs({0, 1, 2}), outputs({3, 4, 5}), outputs(mixed));
    CHECK(std::abs(found.first_order - first.at(input) / variance) < 4 * found.first_order_error);
    CHECK(std::abs(found.total_order - total.at(input) / variance) < 4 * found.total_order_error);
    CHECK(std::max(found.first_order_error, found.total_order_error) < 0.03);
  }
}

TEST_CASE("an output that does not vary has no indices") {
  const std::vector<double> level(16, GENERATE(0.0, 0.1));
  CHECK(std::isnan(sobol_indices(level, level, level).first_order));
}

}  // namespace
}  // namespace spate
