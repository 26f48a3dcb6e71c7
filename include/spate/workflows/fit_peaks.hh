// Flood frequency analysis of observed annual peaks. docs/frequency.md gives the methods.
#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/formats/peak_file.hh"
#include "spate/stats/goodness.hh"
#include "spate/workflows/number_option.hh"

namespace spate {

struct PeakFitOptions {
  std::vector<Family> distributions{all_families().begin(), all_families().end()};
  std::vector<Estimator> methods{all_estimators().begin(), all_estimators().end()};
  std::vector<double> aep{0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002};
  std::optional<double> confidence;  ///< the level of the confidence limits, such as 0.9, if they are wanted
};

inline constexpr NumberOption kConfidenceOption{"confidence", std::numeric_limits<double>::denorm_min(),
                                                1 - std::numeric_limits<double>::epsilon() / 2,
                                                "a level between 0 and 1, such as 0.9"};
inline constexpr NumberOption kYearStartMonthOption{"year_start_month", 1, 12, "1 to 12"};

/// If the fit failed, the rest is unset.
struct AssessedFit {
  Fit fit;
  std::vector<double> quantiles;  ///< at each `aep`
  std::vector<double> curve;      ///< at each `curve_aep`
  Goodness goodness;
  std::optional<Limits> limits;
};

struct PlottedPeak {
  std::optional<int> year;
  double peak = 0;
  double aep = 0;  ///< Cunnane's plotting position
};

struct PeakFits {
  PeakFile sample;  ///< from memory, it has only its peaks
  std::vector<double> aep, curve_aep;
  std::optional<double> confidence;
  std::vector<AssessedFit> fits;     ///< by the tests passed, then by the Kolmogorov–Smirnov distance; failures last
  std::vector<PlottedPeak> plotted;  ///< the largest first
  Warnings warnings;
};

/// Fits each distribution by each method to the peaks of a file, in their own unit. Throws InputError.
PeakFits fit_peaks(const std::filesystem::path& path, const PeakOptions& reading, const PeakFitOptions& options = {});

/// The same for peaks in memory, with 0 for a year without a flood.
PeakFits fit_peaks(std::vector<double> peaks, const PeakFitOptions& options = {});

}  // namespace spate
