// What `spate fit` found, for people and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "console.hh"
#include "spate/formats/peak_file.hh"
#include "spate/stats/goodness.hh"

namespace spate::cli {

struct AssessedFit {
  Fit fit;
  std::vector<double> quantiles;  ///< one per AEP; empty if the fit failed
  Goodness goodness;
  std::optional<Limits> limits;
};

struct FitReport {
  std::string path;
  PeakFile file;
  std::vector<double> aep;
  std::optional<double> confidence;
  std::vector<AssessedFit> fits;  ///< best first, and failed ones last
  Warnings warnings;
};

void print_fits(const Console& console, const FitReport& report);
void print_fits_json(const Console& console, const FitReport& report);

}  // namespace spate::cli
