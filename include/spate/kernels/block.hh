// The values of a run of consecutive events, one column per quantity.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spate/model/quantity.hh"

namespace spate {

/// Block b holds events b·kBlockEvents onwards, whatever the number of ranks.
inline constexpr std::size_t kBlockEvents = 1024;

/// Event n belongs to replicate n mod kReplicates. Replicates are independent, so their spread is the sampling error.
inline constexpr std::size_t kReplicates = 16;

class Block {
 public:
  using Column = std::span<float, kBlockEvents>;
  using ConstColumn = std::span<const float, kBlockEvents>;

  Column operator[](Quantity quantity) { return Column(&values_[offset(quantity)], kBlockEvents); }
  ConstColumn operator[](Quantity quantity) const { return ConstColumn(&values_[offset(quantity)], kBlockEvents); }

  /// Adds columns up to that of a named element's quantity. Columns taken before are then no longer valid.
  void extend_to(Quantity quantity) {
    if (offset(quantity) >= values_.size()) values_.resize(offset(quantity) + kStride);
  }

 private:
  // The padding keeps the same row of different columns out of the same cache set.
  static constexpr std::size_t kStride = kBlockEvents + 16;
  static std::size_t offset(Quantity quantity) { return static_cast<std::size_t>(quantity) * kStride; }

  std::vector<float> values_ = std::vector<float>(kQuantityCount * kStride);
};

}  // namespace spate
