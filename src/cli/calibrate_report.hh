// What `spate calibrate` found, and the ways of showing it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "console.hh"
#include "inputs.hh"
#include "spate/records/calibration.hh"
#include "spate/records/flood_selection.hh"

namespace spate::cli {

struct CalibratedFlood {
  Flood flood;
  std::optional<FloodFit> own;  ///< none for a flood left out for validation
  FloodFit modelled;            ///< with the averaged parameters
};

struct CalibrationReport {
  std::string title;
  ChosenScenario chosen;
  Scenario scenario;
  Record record;
  std::vector<CalibratedFlood> floods;
  std::vector<PassedOver> passed_over;
  RoutingParameters parameters;
  Warnings warnings;
};

/// Of the floods left out, or of the others, under the averaged parameters.
std::vector<Scores> scores_of(const CalibrationReport& report, bool left_out);

/// A line for each of the highest peaks that were passed over.
std::string passed_over_lines(const Record& record, std::vector<PassedOver> peaks);

void print_calibration(const Console& console, const CalibrationReport& report);
void print_calibration_json(const Console& console, const CalibrationReport& report);
std::string hydrographs_csv(const CalibrationReport& report);

}  // namespace spate::cli
