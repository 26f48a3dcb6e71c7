#include "spate/model/storm.hh"

#include <cmath>

namespace spate {

Uniform effective_duration_h(double concentration_h) {
  const double shortest = concentration_h < 4 ? 2 * std::sqrt(concentration_h) : concentration_h;
  return {{shortest, 2 * shortest}};
}

double rarest_tabulated_ari(const Depth& depth) {
  return std::visit(
      Overloaded{[](const TableDepth& table) { return table.ari_years.empty() ? kInfinity : table.ari_years.back(); },
                 [](const ReductionDepth& reduction) { return reduction.ari_years.back(); },
                 [](const auto&) { return kInfinity; }},
      depth);
}

}  // namespace spate
