// The two ways in which a kernel sees a pack of a block's events.
#if defined(SPATE_KERNELS_EVENTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_EVENTS_INL
#undef SPATE_KERNELS_EVENTS_INL
#else
#define SPATE_KERNELS_EVENTS_INL
#endif

#include "kernels/math-inl.hh"
#include "kernels/route.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Consecutive rows, to read and write, while events are being prepared.
class Rows {
 public:
  Rows(Block& block, Scratch& scratch, std::size_t at) : block_(block), scratch_(scratch), at_(at) {}

  template <class Column>
  HWY_INLINE Real operator[](Column column) const {
    return Real::load(address(column));
  }
  template <class Column>
  HWY_INLINE void set(Column column, const Real& values) const {
    values.store(address(column));
  }

 private:
  [[nodiscard]] HWY_INLINE float* address(Quantity quantity) const { return &block_[quantity][at_]; }
  [[nodiscard]] HWY_INLINE float* address(Plan column) const {
    return &scratch_.plan[static_cast<std::size_t>(column)][at_];
  }

  Block& block_;
  Scratch& scratch_;
  std::size_t at_;
};

/// Rows picked for being alike in cost, to read while they are stepped through.
class Events {
 public:
  /// The pack that starts at place `at` of the sorted rows.
  Events(const Parameters& parameters, const Block& block, Scratch& scratch, std::size_t at)
      : parameters_(parameters), block_(block), scratch_(scratch), at_(at) {}

  HWY_INLINE Real operator[](Quantity quantity) const {
    const auto number = static_cast<std::size_t>(quantity);
    const float* column = block_[quantity].data();
    return parameters_.fixed[number] ? Real(*column) : Real::load(scratch_.sorted.column(number, column) + at_);
  }
  HWY_INLINE Real operator[](Plan column) const {
    const auto number = static_cast<std::size_t>(column);
    return Real::load(scratch_.sorted.column(kQuantityCount + number, scratch_.plan[number].data()) + at_);
  }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }

 private:
  const Parameters& parameters_;
  const Block& block_;
  Scratch& scratch_;
  std::size_t at_;
};

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
