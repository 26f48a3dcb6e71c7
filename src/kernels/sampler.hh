// What the drawing kernel needs to know about a scenario: its Sobol coordinates and tabulated distributions.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "spate/kernels/block.hh"

namespace spate {

/// A quantile function as a table, read by linear interpolation. Each tail has 64 cells to each halving of its
/// probability, down to 2^−33. A value is off by at most one cell, 1.6% of its tail probability, and by about 1e-4 of
/// that probability where the distribution is smooth.
struct QuantileTable {
  static constexpr int kCellBits = 6;
  static constexpr std::uint32_t kPointsPerTail = (32U << kCellBits) + 2;
};

/// One coordinate of the Sobol sequence. All its words have their bits reversed, as the scramble needs.
struct SobolCoordinate {
  std::array<std::uint32_t, 32> directions{};
  std::array<std::uint32_t, kBlockEvents> within_block{};  ///< the part of each event's point that every block shares
};

SobolCoordinate sobol_coordinate(unsigned coordinate);

/// The random words that scramble one coordinate, for each event of a pack. They repeat with the replicates.
using ScrambleKeys = std::array<std::array<std::uint32_t, 4 * kReplicates>, 3>;

/// A replicate is scrambled afresh in each `epoch` of 2^32 points, when its sequence runs out.
ScrambleKeys scramble_keys(std::uint64_t seed, unsigned coordinate, std::uint64_t epoch);

/// The key of a coordinate's Threefry stream in plain random sampling.
std::array<std::uint32_t, 2> stream_key(std::uint64_t seed, unsigned coordinate);

/// The source of one coordinate's uniform 32-bit words.
struct Stream {
  unsigned coordinate = 0;
  SobolCoordinate sobol;
  ScrambleKeys keys{};
  std::array<std::uint32_t, 2> random_key{};
};

struct RandomVariable {
  Variable variable;
  Stream stream;
  std::vector<float> table;  ///< a choice's sorted values, or a QuantileTable; empty for a uniform distribution
};

class Sampler {
 public:
  /// Keeps what it can of the previous scenario: a beta distribution takes milliseconds to tabulate.
  void load(const std::vector<Variable>& variables, std::uint64_t seed);

  /// Readies the scrambles for a block.
  void seek(std::uint64_t block_number);

  [[nodiscard]] const Stream& rarity() const { return rarity_; }
  [[nodiscard]] const std::vector<RandomVariable>& random_variables() const { return random_; }

 private:
  Stream rarity_{kRarityCoordinate, sobol_coordinate(kRarityCoordinate)};
  std::vector<RandomVariable> random_;
  std::uint64_t seed_ = 0;
  std::uint64_t epoch_ = 0;
  bool keyed_ = false;
};

}  // namespace spate
