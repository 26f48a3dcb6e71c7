// Fits the routing of a case to recorded floods, and validates it on others. docs/records.md gives the method.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spate/case/document.hh"
#include "spate/core/diagnostic.hh"
#include "spate/records/calibration.hh"
#include "spate/records/flood_selection.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/scenario_choice.hh"
#include "spate/workflows/screening.hh"

namespace spate {

struct CalibrateOptions {
  std::optional<std::string> scenario;          ///< its number or label; by default the first
  std::size_t events = 60;                      ///< the most floods to use, from the highest down
  double validate = 1.0 / 3;                    ///< the share of them to leave out for validation
  std::optional<std::vector<std::string>> fit;  ///< the keys of [routing] to fit; by default all but m
  Comparison comparison = Comparison::separated;
  std::optional<std::filesystem::path> output;  ///< where the calibrated case will stand, if one is wanted
};

inline constexpr NumberOption kFloodCountOption{"events", 1, 10'000, "a whole number from 1 to 10,000"};
inline constexpr NumberOption kValidateOption{"validate", 0, 0.9};

struct CalibratedFlood {
  Flood flood;
  std::vector<double> rain_mm;  ///< on the whole catchment, in each of the flood's steps
  double total_rain_mm = 0;
  std::optional<FloodFit> own;  ///< none for a flood left out for validation
  FloodFit modelled;            ///< with the averaged parameters
};

struct MedianScores {
  std::size_t floods = 0;
  Scores scores;  ///< NaN without floods
};

struct RoutingCalibration {
  std::string title;
  ChosenScenario chosen;
  Scenario scenario;  ///< as the case gives it
  Record record;      ///< screened, and with its gauges in the order of the case
  std::vector<CalibratedFlood> floods;
  std::vector<PassedOver> passed_over;
  RoutingParameters parameters;               ///< the average over the floods that are not left out
  MedianScores own_fits;                      ///< of those floods, each with its own parameters
  MedianScores calibration, validation;       ///< of those floods and of the others, with the averaged parameters
  std::optional<CaseDocument> document;       ///< the calibrated case, if there is an `output`
  std::vector<std::filesystem::path> inputs;  ///< the files that were read, which no output should replace
  Warnings warnings;
  std::vector<Reading> readings;  ///< of each series in each of the record's files
};

/// Takes a case and a record with flow. Unless the source names its columns of rain, they are those named after the
/// case's gauges. Nothing is written. Throws InputError, also if the record has no flood to calibrate on.
RoutingCalibration calibrate(const CaseDocument& document, RecordSource source, const CalibrateOptions& options = {});

/// "calibration" or "validation".
inline std::string_view role_of(const CalibratedFlood& flood) { return flood.own ? "calibration" : "validation"; }

/// The highest few of the peaks with their reasons, each indented on a new line, to follow a heading.
std::string passed_over_lines(const Record& record, std::vector<PassedOver> peaks);

/// The observed and modelled flow in every step of every flood.
std::string hydrographs_csv(const RoutingCalibration& result);

}  // namespace spate
