// A table of calibrated catchments, with its columns named as the keys of a case.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/formats/reading.hh"

namespace spate {

/// The catchments that give one parameter of a routing: enough for a power law, and not all at one x.
struct CalibratedParameter {
  std::string_view key;
  std::vector<double> x, values;  ///< all above zero
};

struct CatchmentFile {
  std::vector<CalibratedParameter> parameters;  ///< one or more, in the order of the keys
  std::vector<std::string> unused_columns;
  Warnings warnings;
  std::vector<Reading> readings;  ///< of each column that is used
};

template <>
inline constexpr auto kReleasedMembers<CatchmentFile> =
    std::tuple{&CatchmentFile::parameters, &CatchmentFile::unused_columns, &CatchmentFile::warnings};

/// Reads the pairs to which each parameter's power law is fitted. `predictor`, one of the choices of
/// routing.regression.predictor, says what x is. Throws InputError.
CatchmentFile read_catchment_file(const std::filesystem::path& path, std::string_view predictor);

}  // namespace spate
