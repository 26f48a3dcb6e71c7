// Steps of any length, shared out over cells of equal time.
#if defined(SPATE_KERNELS_CELLS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_CELLS_INL
#undef SPATE_KERNELS_CELLS_INL
#else
#define SPATE_KERNELS_CELLS_INL
#endif

#include <algorithm>
#include <array>
#include <cstring>
#include <span>

#include "kernels/steps-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline float* grown_to(PackBuffer& buffer, std::size_t packs) {
  if (buffer.size() < packs * kLanes) buffer.resize(2 * packs * kLanes);
  return buffer.data();
}

/// A series of packs, in a buffer that outlives it.
class Cells {
 public:
  /// Starts with zeros, unless every cell will be set.
  Cells(PackBuffer& buffer, std::size_t size, bool zeros = true) : data_(grown_to(buffer, size)), size_(size) {
    if (zeros) std::fill_n(data_, size * kLanes, 0.0F);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  HWY_INLINE Real operator[](std::size_t i) const { return Real::load(data_ + i * kLanes); }
  HWY_INLINE void set(std::size_t i, const Real& value) const { value.store(data_ + i * kLanes); }

 private:
  float* data_;
  std::size_t size_;
};

/// Finds the mean intensity in each cell of a grid, and that intensity's first moment about the middle of the cell.
///
/// Lanes reach a cell in different steps. So each step writes an entry, lane by lane, in the cell where it begins: what
/// that cell holds so far, and the intensity from there on. The last entry in a cell is that of the step that leaves
/// it, and one sweep along the cells then fills in those without an entry.
class Spreader {
 public:
  /// `buffer` is the spreader's own: it holds no entries between uses.
  Spreader(PackBuffer& buffer, std::size_t cells) : data_(grown_to(buffer, (cells + 2) * kFields)), cells_(cells) {}

  /// Cell i begins at origin_h + i·cell_h, and each lane has its own grid. Centred cells exchange depth with their
  /// neighbours so as to keep the first moments, all but the first; otherwise a burst within a cell is late or early
  /// by up to half of it.
  HWY_INLINE void spread(const Hyetograph& steps, const Real& origin_h, const Real& cell_h, bool centred,
                         const Cells& cells) const {
    const Real per_cell = 1.0F / cell_h;
    const Real start = (steps.start_h() - origin_h) * per_cell;
    Real end = start;
    Content open{0.0F, 0.0F};
    std::array<Entries, 8> batch;  // scattered in batches, so that the copying does not wait for the arithmetic
    std::size_t written = 0;
    for (std::size_t j = 0; j < steps.size(); ++j) {
      const Real from = end;
      const Real length = steps[j].span_h * per_cell;
      end = from + length;
      if (!any((end >= 0.0F) & (from < static_cast<float>(cells_)))) continue;
      open = leave(steps[j], from, length, open, batch[written]);
      if (++written < batch.size()) continue;
      scatter(batch.data(), written);
      written = 0;
    }
    write_start(cell_of(end), open, batch[written]);
    write_run(0.0F, 0.0F, 0.0F, batch[written]);
    scatter(batch.data(), written + 1);
    sweep(slot_of(least(cell_of(start))), slot_of(greatest(cell_of(end))), centred, cells);
  }

 private:
  /// The t-th cell after an entry has a mean of a + b·t + c·t². An entry's own mean is above zero, which marks it.
  enum Field : std::size_t { kMean, kMoment, kA, kB, kC, kFields };

  struct Content {
    Real mean, moment;
  };

  /// A step's entries, and where they go.
  struct alignas(64) Entries {
    std::array<std::array<float, kLanes>, kFields> fields;
    std::array<std::uint32_t, kLanes> offsets;
    bool runs;  ///< whether some lane covers a whole cell, and so needs a, b and c
  };

  /// All that lies before the grid counts as one cell, and so does all that lies after it.
  [[nodiscard]] HWY_INLINE Real cell_of(const Real& place) const {
    return floor(clamp(place, -1.0F, static_cast<float>(cells_)));
  }
  static std::size_t slot_of(float cell) { return static_cast<std::size_t>(cell + 1); }
  [[nodiscard]] HWY_INLINE float* at(std::size_t slot, Field field) const {
    return data_ + (slot * kFields + field) * kLanes;
  }

  static HWY_INLINE void write_start(const Real& cell, const Content& held, Entries& entries) {
    constexpr auto kStride = static_cast<std::uint32_t>(kFields * kLanes);
    (to_word(cell + 1.0F) * kStride).store(entries.offsets.data());
    (max(held.mean, 0.0F) + kTiny).store(entries.fields[kMean].data());
    held.moment.store(entries.fields[kMoment].data());
    entries.runs = false;
  }
  static HWY_INLINE void write_run(const Real& a, const Real& b, const Real& c, Entries& entries) {
    a.store(entries.fields[kA].data());
    b.store(entries.fields[kB].data());
    c.store(entries.fields[kC].data());
    entries.runs = true;
  }

  template <std::size_t kCount>
  static HWY_INLINE void copy_lanes(const Entries& entries, float* data) {
    _Pragma("GCC unroll 16") for (std::size_t lane = 0; lane < kLanes; ++lane) {
      float* to = data + entries.offsets[lane] + lane;
      _Pragma("GCC unroll 5") for (std::size_t n = 0; n < kCount; ++n) {
        std::memcpy(to + n * kLanes, &entries.fields[n][lane], sizeof(float));
      }
    }
  }
  HWY_NOINLINE void scatter(const Entries* batch, std::size_t count) const {
    for (const Entries& entries : std::span(batch, count)) {
      entries.runs ? copy_lanes<kFields>(entries, data_) : copy_lanes<kA>(entries, data_);
    }
  }

  /// An intensity of a + b·x + c·x² for `width` cells, from `offset` past the middle of a cell.
  static HWY_INLINE Content piece(const Real& a, const Real& b, const Real& c, const Real& width, const Real& offset) {
    const Real half = 0.5F * width;
    const Real slope = fma(c, width, b);
    const Real twelfth = (width * width) * (width * (1.0F / 12));
    const Real depth = fma(width, fma(fma(c, half, b), half, a), c * twelfth);
    return {depth, fma(depth, half + offset, slope * twelfth)};
  }

  /// Takes what the cell in which the step begins holds so far, and returns the same for the cell in which it ends.
  [[nodiscard]] HWY_INLINE Content leave(const Step& step, const Real& start, const Real& length, const Content& open,
                                         Entries& entries) const {
    // The step is placed by its rounded ends, and scaled so that none of its depth is lost.
    const Real end = start + length;
    const Real placed = max(end - start, 1e-12F);
    const Real per_length = 1.0F / placed;
    const Real scale = length * per_length;
    // The shape of a very short step does not matter, and its curvature could overflow.
    constexpr float kShortestShaped = 1e-4F;  // cells
    const Step shape = select(placed < kShortestShaped, level_step(step.span_h, step.mean), step);
    const Parabola rate(shape);
    const Real a = rate.a * scale;
    const Real b = rate.b * (scale * per_length);
    const Real c = rate.c * per_length * (scale * per_length);
    const Real first = cell_of(start);
    const Real last = cell_of(end);
    const Mask leaves = last > first;
    const Real offset = start - first - 0.5F;
    const Content head = piece(a, b, c, select(leaves, 0.5F - offset, placed), offset);
    const Content held{open.mean + head.mean, open.moment + head.moment};
    write_start(first, held, entries);
    if (any(last > first + 1.0F)) {
      const Real slope = fnma(c, offset, b);
      write_run(fnma(slope, offset, fma(c, 1.0F / 12, a)), fnma(c, offset, slope), c, entries);
    }
    // The last piece is the first of the step run backwards.
    const Real beyond = end - last;
    const Content tail = piece(shape.last * scale, fnma(c + c, placed, -b), c, beyond, 0.5F - beyond);
    return {select(leaves, tail.mean, held.mean), select(leaves, -tail.moment, held.moment)};
  }

  /// All entries lie in the slots from `first` to `last`. Slot i + 1 is cell i.
  HWY_INLINE void sweep(std::size_t first, std::size_t last, bool centred, const Cells& cells) const {
    Real t = 0.0F;
    Real a = 0.0F;
    Real b = 0.0F;
    Real c = 0.0F;
    Real previous = 0.0F;  // the cell before, still without this one's exchange
    Real passed_on = 0.0F;
    for (std::size_t i = 0; i + 2 < first; ++i) cells.set(i, 0.0F);
    const std::size_t end = std::min(last + 3, cells_ + 2);  // two more, for the last exchange to be passed on
    for (std::size_t slot = first; slot < end; ++slot) {
      const Real mean = Real::load(at(slot, kMean));
      Real(0.0F).store(at(slot, kMean));
      const Mask entered = mean > 0.0F;
      a = select(entered, Real::load(at(slot, kA)), a);
      b = select(entered, Real::load(at(slot, kB)), b);
      c = select(entered, Real::load(at(slot, kC)), c);
      t = select(entered, 0.0F, t + 1.0F);
      const Real slope = fma(c, t, b);
      const Real moment = select(entered, Real::load(at(slot, kMoment)), fma(c, t, slope) * (1.0F / 12));
      const Real exchange = centred && slot > 1 && slot <= cells_ ? 0.5F * moment : Real(0.0F);
      if (slot > 1) cells.set(slot - 2, previous - exchange);
      previous = select(entered, mean - kTiny, fma(slope, t, a)) + passed_on;
      passed_on = exchange;
    }
    for (std::size_t i = end - 2; i < cells_; ++i) cells.set(i, 0.0F);
  }

  float* data_;
  std::size_t cells_;
};

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
