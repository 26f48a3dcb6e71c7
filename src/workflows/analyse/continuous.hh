// The parts of the continuous method of `analyse`.
#pragma once

#include <cstddef>
#include <memory>

#include <vector>

#include "spate/kernels/continuous.hh"
#include "spate/records/continuous_check.hh"
#include "spate/records/flood_scale.hh"
#include "spate/records/flow_peaks.hh"
#include "spate/records/soil_calibration.hh"
#include "spate/workflows/analyse.hh"

namespace spate::record_analysis {

/// What the method has found, before it is written.
struct ContinuousFit {
  double area_km2 = 0;
  std::shared_ptr<const Weather> weather;
  std::vector<float> gauged_mm;
  bool has_temperature = false;  ///< whether or not there is snow
  SoilCalibration calibration;
  ScaledCatchment scaled;
  ModelRun run;  ///< of the chosen model
  ContinuousCheck check;
  std::vector<UnseenYears> unseen;
  std::size_t matched_peaks = 0;    ///< the floods that gave the instantaneous factor
  double instantaneous_log_sd = 0;  ///< its relative error
};

/// Of a short or poor calibration, a parameter at its bound, an open water balance, and snow without temperatures.
Warnings calibration_warnings(const ContinuousFit& fit, const Record& record);

/// Gauged instantaneous peaks, and how much higher they are than the record's floods.
struct GaugedPeaks {
  std::vector<AnnualMaximum> years;
  double factor = 1;
  std::size_t floods = 0;  ///< that gave the factor
  double log_sd = 0;       ///< its relative error
};

/// Reads the method's file of peaks. Its readings and warnings go to the analysis. Throws InputError.
GaugedPeaks match_peaks(const ContinuousOptions& method, const ContinuousFit& fit, Analysis& analysis);

/// Those that were calibrated: the rest are for scenarios.
std::vector<schema::SoilParameter> calibrated_parameters(const Weather& weather);

/// Adds the case from [simulation] on, and its files.
void write_continuous_case(const ContinuousFit& fit, Analysis& analysis);

/// Adds [uncertainty], and its file of parameter sets.
void write_continuous_uncertainty(const ContinuousFit& fit, Analysis& analysis);

/// Adds the groups of the summary.
void summarise_continuous(const ContinuousFit& fit, Analysis& analysis);

}  // namespace spate::record_analysis
