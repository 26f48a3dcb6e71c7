#include "spate/ensemble/histogram.hh"

#include <algorithm>
#include <bit>
#include <limits>

#include "ensemble/each_row.hh"
#include "spate/core/expect.hh"

namespace spate {
namespace {

// A weight of 1e-8, typical at AEP 1e-11, still has five digits.
constexpr float kWeightUnit = 0x1p44F;

// The top bits of a float, exponent and eight of the mantissa, number its bin.
constexpr int kDroppedBits = 15;
constexpr std::int32_t kFirstBin = (std::bit_cast<std::int32_t>(Histogram::kSmallest) >> kDroppedBits) - 256;

double edge(std::size_t bin) {
  return std::bit_cast<float>((static_cast<std::int32_t>(bin) + kFirstBin) << kDroppedBits);
}

/// Rounds as a cast does, but vectorises: each half becomes the mantissa of a double, and only their sum is inexact.
double to_double(std::uint64_t whole) {
  const auto high = std::bit_cast<double>(whole >> 32U | std::bit_cast<std::uint64_t>(0x1p84));
  const auto low = std::bit_cast<double>((whole & 0xFFFFFFFFU) | std::bit_cast<std::uint64_t>(0x1p52));
  return (high - (0x1p84 + 0x1p52)) + low;
}

}  // namespace

void Histogram::Page::carry(std::size_t bin, std::size_t replicate, std::uint64_t amount) {
  carries.resize(kBinsPerPage * kReplicates);
  carries[bin * kReplicates + replicate] += amount;
}

Histogram::Page& Histogram::page(std::size_t number) {
  std::unique_ptr<Page>& slot = pages_.at(number);
  if (!slot) slot = std::make_unique<Page>();
  return *slot;
}

void Histogram::add(std::uint64_t first_event, std::span<const float> values, std::span<const float> weights,
                    float origin) {
  SPATE_EXPECT(values.size() <= kBlockEvents && values.size() <= weights.size());
  std::array<std::uint32_t, kBlockEvents> bins;
  std::array<float, kReplicates> least;
  std::array<float, kReplicates> greatest;
  least.fill(least_);
  greatest.fill(greatest_);
  each_row(values.size(), [&](std::size_t row, std::size_t replicate) {
    const float value = values[row] - origin;
    const std::int32_t bin = (std::bit_cast<std::int32_t>(value) >> kDroppedBits) - kFirstBin;
    bins[row] = static_cast<std::uint32_t>(bin < std::int32_t{kBinsPerPage} ? 0 : bin);
    least[replicate] = std::min(least[replicate], value);
    greatest[replicate] = std::max(greatest[replicate], value);
  });
  least_ = std::max(0.0F, std::ranges::min(least));
  greatest_ = std::ranges::max(greatest);

  // The sums in use outgrow the nearer caches, so all of a block's are asked for before any is needed.
  std::array<std::uint64_t*, kBlockEvents> sums;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t number = bins[i] / kBinsPerPage;
    const std::size_t bin = bins[i] % kBinsPerPage;
    Page& at = number < kPages && pages_[number] ? *pages_[number] : page(number);
    sums[i] = &at.low[bin][i % kReplicates];
    __builtin_prefetch(sums[i], 1, 2);
    // Seldom true, and a line that is only read need not be written back.
    if (const std::uint64_t event = ~(first_event + i); at.first_event[bin] < event) at.first_event[bin] = event;
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto weight = static_cast<std::uint64_t>(static_cast<std::int64_t>(weights[i] * kWeightUnit));
    *sums[i] += weight;
    if (*sums[i] < weight) [[unlikely]] {
      page(bins[i] / kBinsPerPage).carry(bins[i] % kBinsPerPage, i % kReplicates, 1);
    }
  }
}

std::vector<Histogram::Bin> Histogram::bins() const {
  std::vector<std::uint16_t> used(kPages * kBinsPerPage);
  std::size_t count = 0;
  for (std::size_t number = 0; number < kPages; ++number) {
    const Page* at = pages_[number].get();
    // Without a branch, as the bins of a short run are filled at random.
    for (std::size_t bin = 0; at != nullptr && bin < kBinsPerPage; ++bin) {
      used[count] = static_cast<std::uint16_t>(number * kBinsPerPage + bin);
      count += at->first_event[bin] != 0 ? 1 : 0;
    }
  }

  std::vector<Bin> found(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Page& at = *pages_[used[i] / kBinsPerPage];
    const std::size_t bin = used[i] % kBinsPerPage;
    Bin& entry = found[i];
    entry.first_event = ~at.first_event[bin];
    if (used[i] >= kBinsPerPage) {
      entry.low = std::max<double>(edge(used[i]), least_);
      entry.high = std::min<double>(edge(used[i] + 1U), greatest_);
    }
    for (std::size_t r = 0; r < kReplicates; ++r) entry.weight[r] = to_double(at.low[bin][r]) / kWeightUnit;
    for (std::size_t r = 0; !at.carries.empty() && r < kReplicates; ++r) {
      entry.weight[r] += to_double(at.carries[bin * kReplicates + r]) * (0x1p64 / kWeightUnit);
    }
  }
  return found;
}

void Histogram::write(ByteWriter& out) const {
  out.put(least_);
  out.put(greatest_);
  for (std::uint32_t number = 0; number < kPages; ++number) {
    const Page* at = pages_[number].get();
    if (at == nullptr) continue;
    out.put(number);
    out.put_all<std::uint64_t>(at->carries);
    out.put(at->first_event);
    for (std::size_t bin = 0; bin < kBinsPerPage; ++bin) {
      if (at->first_event[bin] != 0) out.put(at->low[bin]);
    }
  }
  out.put<std::uint32_t>(kPages);
}

void Histogram::merge(ByteReader& in) {
  least_ = std::min(least_, in.get<float>());
  greatest_ = std::max(greatest_, in.get<float>());
  for (std::uint32_t number = 0; (number = in.get<std::uint32_t>()) != kPages;) {
    Page& at = page(number);
    const auto carries = in.get_all<std::uint64_t>();
    for (std::size_t i = 0; i < std::min(carries.size(), kBinsPerPage * kReplicates); ++i) {
      at.carry(i / kReplicates, i % kReplicates, carries[i]);
    }
    const auto first_event = in.get<decltype(at.first_event)>();
    for (std::size_t bin = 0; bin < kBinsPerPage; ++bin) {
      if (first_event[bin] == 0) continue;
      at.first_event[bin] = std::max(at.first_event[bin], first_event[bin]);
      const auto low = in.get<std::array<std::uint64_t, kReplicates>>();
      for (std::size_t r = 0; r < kReplicates; ++r) {
        at.low[bin][r] += low[r];
        if (at.low[bin][r] < low[r]) at.carry(bin, r, 1);
      }
    }
  }
}

}  // namespace spate
