// The range of a workflow's numeric option, declared once for the workflow and for the front ends that parse it.
#pragma once

#include <limits>
#include <optional>
#include <string_view>

#include "spate/core/error.hh"

namespace spate {

struct NumberOption {
  std::string_view name;  ///< as `option_name` takes it
  double min = 0;
  double max = 0;
  std::string_view expected = {};  ///< the range in words; by default "a number from MIN to MAX"

  /// Throws InputError at the option if there is a value, and it is out of range.
  void check(std::optional<double> value) const;

  /// The number that a user typed. Throws the same error if the text is not a number in range.
  [[nodiscard]] double parse(std::string_view text) const;
};

/// An annual exceedance probability.
inline constexpr NumberOption kAepOption{"aep", 1e-9, 1 - std::numeric_limits<double>::epsilon() / 2,
                                         "a probability from 1e-9 to below 1, such as 0.01 for 1 in 100"};

/// The catchment's area, with the range of catchment.area_km2 in a case.
inline constexpr NumberOption kAreaOption{"area_km2", 1e-4, 1e6};

/// The hours between the rows of a hydrograph.
inline constexpr NumberOption kStepOption{"step_h", 1e-4, 1e4};

}  // namespace spate
