// From the design rain at a point today to the rain over a catchment in a warmer climate.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "spate/stats/distribution.hh"

namespace spate {

/// A factor by duration: linear in log duration, and held beyond the ends.
struct ArealTable {
  std::vector<double> duration_h, factor;
  bool operator==(const ArealTable&) const = default;
};

/// The equations of Australian Rainfall and Runoff (2019), for the catchment's area.
struct Arr2019Reduction {
  std::array<double, 9> coefficients{};  ///< a to i of the equation for 24 h and more
  bool operator==(const Arr2019Reduction&) const = default;
};

using ArealReduction = std::variant<Distribution, ArealTable, Arr2019Reduction>;

struct Arr2019Region {
  std::string_view name;
  Arr2019Reduction reduction;
};

const std::array<Arr2019Region, 10>& arr_2019_regions();

/// By its name in any letter case.
std::optional<Arr2019Reduction> arr_2019_region(std::string_view name);

/// The rise of design rain with warming in Australian Rainfall and Runoff (2024), read like an ArealTable.
inline constexpr std::array kWarmingDurationsH{1.0, 1.5, 2.0, 3.0, 4.5, 6.0, 9.0, 12.0, 18.0, 24.0};
inline constexpr std::array kPercentPerDegree{15.0, 13.7, 12.8, 11.8, 10.8, 10.2, 9.5, 9.0, 8.4, 8.0};

}  // namespace spate
