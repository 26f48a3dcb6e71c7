// Clark's time-area curve and the SCS unit hydrographs as filters on cells of equal time.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "spate/model/routing.hh"

namespace spate {

/// The SCS lag as a share of the time of concentration. In continuous time it is the time to peak.
inline constexpr double kScsLag = 0.6;

/// A zone's share of the catchment's excess that arrives `first + k` cells later, for each k.
struct Taps {
  std::size_t first = 0;
  std::vector<float> shares;
};

struct Filter {
  std::size_t cells_per_concentration = 0;
  std::size_t length = 0;  ///< the cells until the last excess has arrived
  std::vector<Taps> zones;
};

struct Translation {
  Filter coarse;  ///< for the whole storm
  /// For ever sharper peaks. A whole number of their cells makes a coarse one.
  std::array<Filter, 3> finer;
  bool jumps = false;            ///< the response has them: at the edges of zones, or the points of a time-area curve
  std::vector<float> ordinates;  ///< of the curvilinear shape, at tenths of the time to peak, with zeros after it
};

/// Empty for a routing that is not a translation.
Translation translation(const Routing& routing);

Filter translation_filter(const Routing& routing, std::size_t cells_per_concentration);

}  // namespace spate
