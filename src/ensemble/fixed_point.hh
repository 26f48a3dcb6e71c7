// Sums in units of 2^−44, whose order does not matter. They hold the squares of 10¹² floods of 10⁶ m³/s.
#pragma once

#include "spate/core/error.hh"
#include "spate/ensemble/histogram.hh"

namespace spate {

[[noreturn]] inline void refuse_overflow() {
  throw InputError(fault::kTooLarge, "",
                   "the floods are too large to add up; give the case's distributions a min and a max");
}

inline WideSum to_fixed(double value) {
  if (value >= 0x1p84) refuse_overflow();
  return static_cast<WideSum>(value * 0x1p44);
}

inline double from_fixed(WideSum sum) { return static_cast<double>(sum) * 0x1p-44; }

inline void add_fixed(WideSum& sum, WideSum more) {
  sum += more;
  if (sum < more) refuse_overflow();
}

}  // namespace spate
