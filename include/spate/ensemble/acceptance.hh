// Saf's experiment: how often tests of fit accept each distribution, for records of storms and of their peaks.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "spate/core/bytes.hh"
#include "spate/stats/fit.hh"

namespace spate {

inline constexpr std::uint64_t kMostRecords = 1'000'000;

/// Saf accepts a fit whose probability-plot correlation is above this, whatever the length of the record.
inline constexpr double kSafCorrelation = 0.95;

inline constexpr std::array<std::string_view, 2> kRecordedQuantities{"depth", "peak"};
inline constexpr std::array<std::string_view, 4> kAcceptanceTests{"chi-square", "plot-correlation",
                                                                  "kolmogorov-smirnov", "plot-correlation-above-0.95"};

struct Acceptance {
  std::uint64_t records = 0;  ///< of each scenario; none if the case asks for no experiment
  std::uint64_t record_years = 0;
  std::vector<Family> families;
  std::vector<Estimator> estimators;
};

/// Numbers of records. They are whole, so they add exactly in any order. The lists are empty before the first record.
struct AcceptanceCounts {
  std::uint64_t records = 0;
  std::vector<std::int64_t> accepted;  ///< [quantity][estimator][family][test]
  std::vector<std::int64_t> failed;    ///< [quantity][estimator][family]: there was no fit
  std::vector<std::int64_t> untested;  ///< the same: there was a fit, but one of its tests could not be made
};

/// Adds `more` to `total`, which may be empty.
void add(AcceptanceCounts& total, const AcceptanceCounts& more);

/// To and from the bytes that ranks send each other.
void write_counts(ByteWriter& out, const AcceptanceCounts& counts);
AcceptanceCounts read_counts(ByteReader& in);

/// By [estimator][test], the correlation over the families between the acceptances of depths and those of peaks.
/// NaN for fewer than three families, or where all are accepted equally often.
std::vector<double> acceptance_correlations(const Acceptance& acceptance, const AcceptanceCounts& counts);

}  // namespace spate
