#include <algorithm>
#include <cmath>

#include "reference/reference.hh"

namespace spate::reference {
namespace {

using enum Quantity;

MassCurve excess_of(const CurveNumberLoss& /*loss*/, const Drawn& drawn, MassCurve curve) {
  const double s = (25400 / drawn(curve_number) - 254) * std::exp(drawn(retention_log_sd) * drawn(retention_z));
  for (double& depth : curve.depth_mm) {
    const double over = depth - drawn(abstraction_ratio) * s;
    depth = over > 0 ? over * over / (over + s) : 0;
  }
  return curve;
}

MassCurve above_rate(const MassCurve& rain, double initial, double rate) {
  MassCurve curve{{0}, {0}};
  for (std::size_t j = 1; j < rain.time_h.size(); ++j) {
    const double intensity = (rain.depth_mm[j] - rain.depth_mm[j - 1]) / (rain.time_h[j] - rain.time_h[j - 1]);
    if (rain.depth_mm[j - 1] < initial && initial < rain.depth_mm[j]) {
      curve.time_h.push_back(rain.time_h[j - 1] + (initial - rain.depth_mm[j - 1]) / intensity);
      curve.depth_mm.push_back(0);
    }
    const double span = rain.depth_mm[j] > initial ? rain.time_h[j] - curve.time_h.back() : 0;
    curve.depth_mm.push_back(curve.depth_mm.back() + std::max(intensity - rate, 0.0) * span);
    curve.time_h.push_back(rain.time_h[j]);
  }
  return curve;
}

MassCurve excess_of(const InitialContinuingLoss& loss, const Drawn& drawn, const MassCurve& rain) {
  const double core = loss.storm_core ? std::clamp(0.5 + 0.25 * std::log10(drawn(duration_h)), 0.0, 1.0) : 1;
  return above_rate(rain, core * drawn(initial_mm), drawn(continuing_mm_h));
}

MassCurve excess_of(const PhiIndexLoss& /*loss*/, const Drawn& drawn, const MassCurve& rain) {
  return above_rate(rain, 0, drawn(rate_mm_h));
}

/// The depth in the soil after `span` more hours of ponding: the root of K·t = ΔF − M·ln(1 + ΔF/(F + M)), by bisection.
double after_ponding(double soaked, double span, double k, double m) {
  if (m == 0) return soaked + k * span;
  double low = 0;
  double high = k * span + std::sqrt(2 * k * m * span);
  for (int i = 0; i < 40; ++i) {
    const double gain = (low + high) / 2;
    (gain - m * std::log1p(gain / (soaked + m)) < k * span ? low : high) = gain;
  }
  return soaked + low;
}

/// Exact for level steps, in each of which the surface ponds once F reaches K·M/(i − K).
MassCurve excess_of(const GreenAmptLoss& /*loss*/, const Drawn& drawn, const MassCurve& rain) {
  const double k = drawn(conductivity_mm_h);
  const double m = drawn(suction_mm) * drawn(moisture_deficit);
  const MassCurve past = above_rate(rain, drawn(initial_mm), 0);
  MassCurve curve{{0}, {0}};
  double soaked = 0;
  for (std::size_t j = 1; j < past.time_h.size(); ++j) {
    const double depth = past.depth_mm[j] - past.depth_mm[j - 1];
    const double span = past.time_h[j] - past.time_h[j - 1];
    const double before_ponding = depth > k * span ? std::max(k * m / (depth / span - k) - soaked, 0.0) : depth;
    double runoff = 0;
    if (before_ponding < depth) {
      const double ponded_h = span * (1 - before_ponding / depth);
      runoff = std::max(soaked + depth - after_ponding(soaked + before_ponding, ponded_h, k, m), 0.0);
      if (const double start_h = past.time_h[j] - ponded_h;
          before_ponding > 0 && start_h > curve.time_h.back() && start_h < past.time_h[j]) {
        curve.time_h.push_back(start_h);
        curve.depth_mm.push_back(curve.depth_mm.back());
      }
    }
    soaked += depth - runoff;
    curve.time_h.push_back(past.time_h[j]);
    curve.depth_mm.push_back(curve.depth_mm.back() + runoff);
  }
  return curve;
}

}  // namespace

MassCurve excess(const Scenario& scenario, const Drawn& drawn, const MassCurve& rain) {
  return std::visit([&](const auto& loss) { return excess_of(loss, drawn, rain); }, scenario.loss);
}

}  // namespace spate::reference
