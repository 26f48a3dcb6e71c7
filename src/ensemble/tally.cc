#include "spate/ensemble/tally.hh"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "ensemble/each_row.hh"
#include "ensemble/fixed_point.hh"
#include "spate/core/error.hh"
#include "spate/core/expect.hh"

namespace spate {
namespace {

/// Whether a value is negative, NaN or too large to tally. As unsigned bits, all three are above the limit.
unsigned out_of_range(float value) {
  constexpr auto kLimit = std::bit_cast<std::uint32_t>(1e24F);  // far past any flood, and within a float's range
  return static_cast<unsigned>(std::bit_cast<std::uint32_t>(value + 0.0F) > kLimit);
}

}  // namespace

std::uint64_t block_count(const Simulation& simulation) {
  return (simulation.events + kBlockEvents - 1) / kBlockEvents;
}

Tally::Tally(Scenario scenario, std::span<const Output> outputs)
    : scenario_(std::move(scenario)),
      reported_(reported_quantities(scenario_)),
      peak_squares_(conditional() ? scenario_.simulation.aep.size() : 0) {
  SPATE_EXPECT(!outputs.empty() && outputs.front().label() == peak_output().label());
  outputs_.reserve(outputs.size());
  for (const Output& output : outputs) {
    outputs_.push_back({output, output.origin(scenario_), {}, std::vector<ReplicateSums>(peak_squares_.size())});
  }
}

void Tally::simulate(Simulator& simulator, std::uint64_t block_number) {
  SPATE_EXPECT(block_number < block_count(scenario_.simulation));
  const std::uint64_t first = block_number * kBlockEvents;
  const std::size_t count = std::min<std::uint64_t>(kBlockEvents, scenario_.simulation.events - first);
  const Block& block = simulator.block();
  simulator.draw(block_number);
  for (std::size_t rain = 0; rain < rains_per_storm(scenario_.simulation); ++rain) {
    if (conditional()) simulator.fix_rain(scenario_.simulation.aep[rain]);
    simulator.route(count);
    require_finite(block, first, count);
    if (conditional()) {
      add_to_sums(block, count, rain);
    } else {
      for (OutputTally& each : outputs_) {
        each.histogram.add(first, block[each.output.column].first(count), block[Quantity::weight],
                           static_cast<float>(each.origin));
      }
    }
    keep(block, block_number, rain);
  }
  events_ += count;
}

// A number that is not a flood must never reach a result.
void Tally::require_finite(const Block& block, std::uint64_t first_event, std::size_t count) const {
  std::size_t bad_row = count;
  for (const OutputTally& each : outputs_) {
    const Block::ConstColumn values = block[each.output.column];
    std::array<unsigned, kReplicates> bad{};
    each_row(count, [&](std::size_t row, std::size_t replicate) { bad[replicate] |= out_of_range(values[row]); });
    if (std::ranges::max(bad) == 0) continue;
    bad_row = std::ranges::find_if(values.first(bad_row), out_of_range) - values.first(bad_row).begin();
  }
  if (bad_row == count) return;
  throw InputError(
      fault::kTooLarge, "",
      fmt::format("event {}, with {:g} mm in {:g} h, has a flood too large to compute; give the "
                  "case's distributions a min and a max",
                  first_event + bad_row, block[Quantity::depth_mm][bad_row], block[Quantity::duration_h][bad_row]));
}

// Within a block the order of summation is fixed. Across blocks the sums are whole numbers.
void Tally::add_to_sums(const Block& block, std::size_t count, std::size_t rain) {
  for (OutputTally& each : outputs_) {
    Block::ConstColumn values = block[each.output.column];
    std::array<float, kBlockEvents> above_origin;
    if (const auto origin = static_cast<float>(each.origin); origin != 0) {
      each_row(count, [&](std::size_t row, std::size_t /*replicate*/) {
        above_origin[row] = std::max(values[row] - origin, 0.0F);
      });
      values = above_origin;
    }
    PerReplicate sums{};
    if (&each == &outputs_.front()) {
      PerReplicate squares{};
      each_row(count, [&](std::size_t row, std::size_t replicate) {
        const double value = values[row];
        sums[replicate] += value;
        squares[replicate] += value * value;
      });
      for (const double square : squares) add_fixed(peak_squares_[rain], to_fixed(square));
    } else {
      each_row(count, [&](std::size_t row, std::size_t replicate) { sums[replicate] += values[row]; });
    }
    for (std::size_t r = 0; r < kReplicates; ++r) add_fixed(each.sums[rain][r], to_fixed(sums[r]));
  }
}

std::uint64_t Tally::kept_in_block(std::uint64_t block_number) const {
  const std::uint64_t routed = kBlockEvents * rains_per_storm(scenario_.simulation);
  const std::uint64_t wanted = kept_events(scenario_.simulation);
  return std::min(routed, wanted - std::min(wanted, block_number * routed));
}

bool Tally::kept_events_match() const {
  return std::ranges::all_of(
      kept_, [&](const auto& kept) { return kept.second.size() == kept_in_block(kept.first) * reported_.size(); });
}

void Tally::keep(const Block& block, std::uint64_t block_number, std::size_t rain) {
  const std::uint64_t samples = kept_in_block(block_number);
  if (samples == 0) return;
  const std::uint64_t rains = rains_per_storm(scenario_.simulation);
  std::vector<float>& values = kept_[block_number];
  values.resize(samples * reported_.size());
  for (std::size_t q = 0; q < reported_.size(); ++q) {
    for (std::size_t row = 0, sample = rain; sample < samples; ++row, sample += rains) {
      values[sample * reported_.size() + q] = block[reported_[q]][row];
    }
  }
}

Samples Tally::samples() const {
  Samples samples{{}, reported_, std::vector<std::vector<float>>(reported_.size())};
  std::size_t total = 0;
  for (const auto& [block_number, values] : kept_) total += values.size() / reported_.size();
  samples.event.resize(total);
  for (std::vector<float>& column : samples.values) column.resize(total);
  std::size_t start = 0;
  for (const auto& [block_number, values] : kept_) {
    const std::size_t count = values.size() / reported_.size();
    const std::span events = std::span(samples.event).subspan(start, count);
    std::iota(events.begin(), events.end(), block_number * kBlockEvents * rains_per_storm(scenario_.simulation));
    for (std::size_t q = 0; q < reported_.size(); ++q) {
      for (std::size_t i = 0; i < count; ++i) samples.values[q][start + i] = values[i * reported_.size() + q];
    }
    start += count;
  }
  return samples;
}

std::vector<std::string> Tally::labels() const {
  std::vector<std::string> all(outputs_.size());
  std::ranges::transform(outputs_, all.begin(), [](const OutputTally& each) { return each.output.label(); });
  return all;
}

void Tally::write(ByteWriter& out) const {
  out.put(events_);
  write_counts(out, acceptance_);
  for (const OutputTally& each : outputs_) each.histogram.write(out);
  for (std::size_t rain = 0; rain < peak_squares_.size(); ++rain) {
    for (const OutputTally& each : outputs_) out.put(each.sums[rain]);
    out.put(peak_squares_[rain]);
  }
  out.put<std::uint64_t>(kept_.size());
  for (const auto& [block_number, values] : kept_) {
    out.put(block_number);
    out.put_all<float>(values);
  }
}

void Tally::merge(ByteReader& in) {
  events_ += in.get<std::uint64_t>();
  add_records(read_counts(in));
  for (OutputTally& each : outputs_) each.histogram.merge(in);
  for (std::size_t rain = 0; rain < peak_squares_.size(); ++rain) {
    for (OutputTally& each : outputs_) {
      for (WideSum& sum : each.sums[rain]) add_fixed(sum, in.get<WideSum>());
    }
    add_fixed(peak_squares_[rain], in.get<WideSum>());
  }
  for (auto blocks = in.get<std::uint64_t>(); blocks > 0; --blocks) {
    const auto block_number = in.get<std::uint64_t>();
    kept_[block_number] = in.get_all<float>();
  }
}

}  // namespace spate
