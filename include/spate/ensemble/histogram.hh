// The weighted distribution of one outcome, in a fixed size and in whole numbers, so that parts merge exactly.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "spate/core/bytes.hh"
#include "spate/kernels/block.hh"

namespace spate {

/// Wide enough for 10¹² weights, or peaks, in fixed point.
__extension__ using WideSum = unsigned __int128;

using PerReplicate = std::array<double, kReplicates>;

/// Bins of at most 0.4%, 256 to each doubling. Each holds a sum of weights per replicate.
class Histogram {
 public:
  /// Values below this count as zero.
  static constexpr float kSmallest = 0x1p-24F;

  struct Bin {
    double low = 0, high = 0;
    PerReplicate weight{};
    std::uint64_t first_event = 0;
  };

  /// Adds consecutive events, of which the first starts a block. Each value is finite and counts from `origin`.
  void add(std::uint64_t first_event, std::span<const float> values, std::span<const float> weights, float origin);

  /// The bins with any events, lowest first. The outermost end at the least and greatest value met.
  [[nodiscard]] std::vector<Bin> bins() const;

  /// Appends the histogram to `out`. Checkpoints hold these bytes, so the layout is fixed.
  void write(ByteWriter& out) const;

  /// Adds a written histogram to this one.
  void merge(ByteReader& in);

 private:
  static constexpr std::size_t kBinsPerPage = 256;
  static constexpr std::size_t kPages = 129;  // zero, then a doubling each

  /// A doubling of bins, made when the first event falls in it. Sums are split so that the hot half stays in cache.
  struct Page {
    std::array<std::array<std::uint64_t, kReplicates>, kBinsPerPage> low{};
    std::array<std::uint64_t, kBinsPerPage> first_event{};  // complemented, so that zero means none
    std::vector<std::uint64_t> carries;                     // [bin][replicate]; empty until a sum passes 2^64

    void carry(std::size_t bin, std::size_t replicate, std::uint64_t amount);
  };

  Page& page(std::size_t number);

  std::array<std::unique_ptr<Page>, kPages> pages_;
  float least_ = std::numeric_limits<float>::max();
  float greatest_ = 0;
};

}  // namespace spate
