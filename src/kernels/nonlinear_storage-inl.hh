// One nonlinear store, S = k·Q^m.
#if defined(SPATE_KERNELS_NONLINEAR_STORAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_NONLINEAR_STORAGE_INL
#undef SPATE_KERNELS_NONLINEAR_STORAGE_INL
#else
#define SPATE_KERNELS_NONLINEAR_STORAGE_INL
#endif

#include "kernels/events-inl.hh"
#include "kernels/steps-inl.hh"
#include "spate/core/units.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// The coefficient for storage in mm and flow in mm/h.
template <class Source>
HWY_INLINE Real storage_coefficient(const Source& source, const Catchment& catchment) {
  const auto log2_unit = static_cast<float>(std::log2(m3s_per_mm_h(catchment.area_km2)));
  return clamp(source[Quantity::storage_k], 1e-6F, 1e9F) * fast_exp2((source[Quantity::storage_m] - 1.0F) * log2_unit);
}

inline void prepare(const NonlinearStorageRouting& /*routing*/, const Parameters& parameters, const Rows& rows) {
  // dS/dQ with the whole storm in store, which is as fast as it can be.
  const Real m = rows[Quantity::storage_m];
  const Real k = storage_coefficient(rows, parameters.scenario.catchment);
  const Real response = m * k * rough_exp2((m - 1.0F) / m * rough_log2(max(rows[Quantity::depth_mm], 1e-6F) / k));
  // A single store passes on more of the rain's detail than a cascade of the same storage time.
  constexpr float kResponse = 0.3F;  // tuned, both as shares of dS/dQ
  constexpr float kDetail = 0.005F;
  rows.set(Plan::response_h, kResponse * response);
  rows.set(Plan::detail_h, kDetail * response);
}

/// Flows are in mm/h, and the state is S/k = Q^m. Classical Runge–Kutta, in pieces that follow dS/dQ.
class NonlinearStore {
 public:
  HWY_INLINE explicit NonlinearStore(const Events& events)
      : m_(events[Quantity::storage_m]),
        power_(1.0F / m_),
        square_(0.5F * (1.0F - m_)),
        cubic_(square_ * fnma(2.0F, m_, 1.0F) * (1.0F / 3)),
        per_k_(1.0F / storage_coefficient(events, events.parameters().scenario.catchment)) {}

  HWY_INLINE void feed(Step rest, bool level) {
    // The highest flow of the step is at most the highest inflow, and at most that of a store that has lost nothing.
    const Real unspent = power_ * rough_log2(fma(rest.span_h * per_k_, rest.mean, state_));
    const Real log2_fed = min(rough_log2(max(rest.mean, max(rest.first, rest.last))), unspent);
    // In a step of many response times the outflow just follows the inflow. So all but the end of it is run as if it
    // lasted kCompressed, which moves a peak by under 0.02% and bounds the work however quick the store is.
    const Real responses = rest.span_h * speed(log2_fed);
    const Mask lengthy = responses > kCompressed + kKept;
    if (any(lengthy)) {
      Step compressed = take(rest, lengthy, 1.0F - kKept / responses);
      compressed.span_h = select(lengthy, compressed.span_h * kCompressed / (responses - kKept), compressed.span_h);
      run(compressed, log2_fed, level);
    }
    run(rest, log2_fed, level);
  }

  /// The flow falls once the rain has ended.
  [[nodiscard]] HWY_INLINE Real peak() const { return outflow(fullest_); }
  [[nodiscard]] HWY_INLINE Real flow() const { return flow_; }
  [[nodiscard]] HWY_INLINE Real stored_mm() const { return state_ / per_k_; }

 private:
  /// In response times: the end of a long step that is kept as it is, and the length to which the rest is compressed.
  static constexpr float kKept = 20;
  static constexpr float kCompressed = 40;
  /// Tuned: the longest Runge–Kutta piece in response times, under level and under varying inflow.
  static constexpr float kLevelPiece = 0.6F;
  static constexpr float kCurvedPiece = 0.35F;

  [[nodiscard]] HWY_INLINE Real outflow(const Real& state) const {
    return keep(state > 0.0F, fast_exp2(power_ * fast_log2(state)));
  }

  /// A state with its outflow, and how fast ln Q changes there.
  struct Nearby {
    Real state, flow, per_state;
  };
  [[nodiscard]] HWY_INLINE Nearby around(const Real& state) const {
    return {state, outflow(state), power_ / max(state, kTiny)};
  }

  /// The binomial series to its cubic term, a much shorter chain of operations than a power. It is off by about x⁴/24
  /// at most, and x is small between two estimates of the same state.
  [[nodiscard]] HWY_INLINE Real outflow(const Nearby& known, const Real& state) const {
    const Real x = clamp((state - known.state) * known.per_state, -1.0F, 1.0F);
    return fma(known.flow * (x * x), fma(cubic_, x, square_), fma(known.flow, x, known.flow));
  }

  /// dQ/dS, roughly.
  [[nodiscard]] HWY_INLINE Real speed(const Real& log2_flow) const {
    return power_ * per_k_ * rough_exp2((1.0F - m_) * log2_flow);
  }

  HWY_NOINLINE void run(Step rest, const Real& log2_fed, bool level) {
    for (bool more = true; more;) {
      const Real responses = rest.span_h * speed(max(log2_fed, rough_log2(flow_)));
      const Real pieces = max(ceil(responses * (level ? 1 / kLevelPiece : 1 / kCurvedPiece)), 1.0F);
      const Mask cut = pieces > 1.0F;
      more = any(cut);
      Step piece = rest;
      if (more && level) {
        piece.span_h = rest.span_h / pieces;
        rest.span_h = rest.span_h - piece.span_h;
      } else if (more) {
        piece = take(rest, cut, 1.0F / pieces);
      }
      advance(piece, level);
    }
  }

  HWY_INLINE void advance(const Step& step, bool level) {
    const Real h = step.span_h * per_k_;
    const Real half = 0.5F * h;
    // The inflow is integrated exactly, so the stages estimate the outflow alone.
    const Real half_fed = fma(half, fma(0.25F, step.first - step.last, step.mean), state_);
    const Real fed = fma(h, step.mean, state_);
    // Euler's estimates of the middle and the end need only the start, so their powers are worked out side by side.
    const Nearby middle = around(fnma(half, flow_, half_fed));
    const Nearby end = around(fnma(h, flow_, fed));
    const Real third = outflow(middle, fnma(half, middle.flow, half_fed));
    const Real fourth = outflow(end, fnma(h, third, fed));
    const Real sixth = h * (1.0F / 6);
    const Real state = max(fnma(sixth, fourth, fnma(sixth, fma(2.0F, middle.flow + third, flow_), fed)), 0.0F);
    const Real flow = select(h > 0.0F, outflow(end, state), flow_);
    fullest_ = max(fullest_, state);
    if (!level) {
      const Mask turns = (step.first > flow_) & (step.last <= flow) & (h > 0.0F);
      if (any(turns)) {
        fullest_ =
            max(fullest_, keep(turns, Crest(state_, state, h * (step.first - flow_), h * (step.last - flow)).height));
      }
    }
    state_ = state;
    flow_ = flow;
  }

  Real m_, power_, square_, cubic_, per_k_;
  Real state_ = 0.0F, flow_ = 0.0F, fullest_ = 0.0F;
};

HWY_INLINE NonlinearStore stores_of(const NonlinearStorageRouting& /*routing*/, const Events& events) {
  return NonlinearStore(events);
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
