#include "kernels/sampler.hh"

#include <Random123/threefry.h>

#include <algorithm>
#include <bit>
#include <boost/random/sobol.hpp>
#include <cmath>

namespace spate {
namespace {

std::uint32_t reversed(std::uint32_t word) {
  std::uint32_t result = 0;
  for (int bit = 0; bit < 32; ++bit) result |= ((word >> bit) & 1U) << (31 - bit);
  return result;
}

/// The last word of a Threefry counter, which keeps its uses apart.
enum Purpose : std::uint32_t { kForScramble, kForStream, kForDirections };

std::array<std::uint32_t, 4> threefry_words(std::uint64_t seed, const threefry4x32_ctr_t& counter) {
  const threefry4x32_key_t key{{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U), 0, 0}};
  const threefry4x32_ctr_t words = threefry4x32(counter, key);
  return {words[0], words[1], words[2], words[3]};
}

std::vector<float> tabulate(const Distribution& distribution) {
  std::vector<float> table;
  if (std::holds_alternative<Uniform>(distribution)) return table;
  if (const auto* choice = std::get_if<Choice>(&distribution)) {
    for (const double value : choice->values) table.push_back(static_cast<float>(value));
    std::ranges::sort(table);
    return table;
  }
  constexpr std::uint32_t kCells = 1U << QuantileTable::kCellBits;
  for (const Tail tail : {Tail::lower, Tail::upper}) {
    for (std::uint32_t point = 0; point < QuantileTable::kPointsPerTail; ++point) {
      const double p =
          std::ldexp(1 + static_cast<double>(point % kCells) / kCells, static_cast<int>(point / kCells) - 33);
      table.push_back(static_cast<float>(std::clamp(quantile(distribution, p, tail), -1e30, 1e30)));
    }
  }
  return table;
}

using Directions = decltype(SobolCoordinate::directions);

Directions tabulated_directions(unsigned coordinate) {
  Directions directions{};
  // Boost runs in Gray-code order and skips the origin, so its point 2^(bit + 1) − 2 is one direction number alone.
  boost::random::sobol_engine<std::uint64_t, 64> engine(coordinate + 1);
  for (unsigned bit = 0; bit < 32; ++bit) {
    engine.seed((std::uint64_t{2} << bit) - 2);
    engine.discard(coordinate);
    directions.at(bit) = reversed(static_cast<std::uint32_t>(engine() >> 32U));
  }
  return directions;
}

/// Boost's table has a few thousand coordinates, so the hashes of a few dozen names would collide in it. These are
/// made from the hash, in Sobol's form: the k-th is an odd number of k bits, which keeps the coordinate stratified.
Directions hashed_directions(unsigned coordinate) {
  Directions directions{};
  for (unsigned bit = 0; bit < 32; ++bit) {
    const std::uint32_t own = 1U << bit;
    directions.at(bit) = own | (threefry_words(0, {{coordinate, bit, 0, kForDirections}})[0] & (own - 1));
  }
  return directions;
}

}  // namespace

SobolCoordinate sobol_coordinate(unsigned coordinate) {
  SobolCoordinate sobol{coordinate < kFirstNamedCoordinate ? tabulated_directions(coordinate)
                                                           : hashed_directions(coordinate)};
  for (std::size_t event = 0; event < kBlockEvents; ++event) {
    for (std::size_t index = event / kReplicates; index != 0; index &= index - 1) {
      sobol.within_block.at(event) ^= sobol.directions.at(std::countr_zero(index));
    }
  }
  return sobol;
}

ScrambleKeys scramble_keys(std::uint64_t seed, unsigned coordinate, std::uint64_t epoch) {
  ScrambleKeys keys{};
  for (std::uint32_t replicate = 0; replicate < kReplicates; ++replicate) {
    const auto words = threefry_words(seed, {{coordinate, replicate, static_cast<std::uint32_t>(epoch), kForScramble}});
    for (std::size_t k = 0; k < keys.size(); ++k) {
      for (std::size_t lane = replicate; lane < keys[k].size(); lane += kReplicates) keys[k][lane] = words.at(k);
    }
  }
  return keys;
}

std::array<std::uint32_t, 2> stream_key(std::uint64_t seed, unsigned coordinate) {
  const auto words = threefry_words(seed, {{coordinate, 0, 0, kForStream}});
  return {words[0], words[1]};
}

void Sampler::load(const std::vector<Variable>& variables, std::uint64_t seed) {
  std::vector<RandomVariable> previous = std::move(random_);
  random_.clear();
  for (const Variable& variable : variables) {
    if (std::holds_alternative<double>(variable.distribution)) continue;
    const auto same = std::ranges::find_if(previous, [&](const RandomVariable& old) {
      return old.variable.coordinate == variable.coordinate && old.variable.distribution == variable.distribution;
    });
    if (same != previous.end()) {
      random_.push_back({variable, same->stream, std::move(same->table)});
    } else {
      random_.push_back(
          {variable, {variable.coordinate, sobol_coordinate(variable.coordinate)}, tabulate(variable.distribution)});
    }
  }
  seed_ = seed;
  keyed_ = false;
}

void Sampler::seek(std::uint64_t block_number) {
  const std::uint64_t epoch = (block_number * (kBlockEvents / kReplicates)) >> 32U;
  if (keyed_ && epoch == epoch_) return;
  const auto key = [&](Stream& stream) {
    stream.keys = scramble_keys(seed_, stream.coordinate, epoch);
    stream.random_key = stream_key(seed_, stream.coordinate);
  };
  key(rarity_);
  for (RandomVariable& random : random_) key(random.stream);
  epoch_ = epoch;
  keyed_ = true;
}

}  // namespace spate
