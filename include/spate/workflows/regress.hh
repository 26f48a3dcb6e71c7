// Regional power laws, parameter = a·x^b, from calibrated catchments.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "spate/case/document.hh"
#include "spate/core/error.hh"
#include "spate/formats/catchment_file.hh"
#include "spate/formats/reading.hh"
#include "spate/model/predictor.hh"
#include "spate/stats/power_law.hh"

namespace spate {

struct RegressOptions {
  std::string predictor{kLengthSlope};  ///< x, as routing.regression.predictor in a case
};

struct RegionalLaw {
  std::string key;  ///< under [routing]
  PowerLaw law;
};

struct RegionalRegression {
  std::string predictor;
  std::vector<RegionalLaw> laws;
  Bounds fitted_range;                     ///< of x, where every law has catchments
  CaseDocument document = CaseDocument();  ///< [routing.regression] alone, so that its text can be added to a case
  std::vector<std::string> unused_columns;
  Warnings warnings;
  std::vector<Reading> readings;
};

/// Fits a law to each parameter in a table of catchments, by least squares on the logarithms. Throws InputError.
RegionalRegression regress(const std::filesystem::path& table, const RegressOptions& options = {});

/// The same for values in memory, whose x are those of the predictor.
RegionalRegression regress(const std::vector<CalibratedParameter>& parameters, const RegressOptions& options = {});

}  // namespace spate
