// A commented case that runs as it is, with placeholders for what the user has not given.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/case/document.hh"
#include "spate/core/diagnostic.hh"
#include "spate/formats/reading.hh"

namespace spate {

struct StarterOptions {
  std::filesystem::path output = "case.toml";  ///< where the case will stand; it names its files from there
  std::optional<double> area_km2;
  std::optional<std::filesystem::path> rainfall;  ///< a table of design rainfall
  std::optional<std::filesystem::path> patterns;  ///< temporal patterns
  std::optional<std::filesystem::path> data_hub;  ///< an ARR Data Hub download: areal reduction, losses and patterns
};

struct StarterCase {
  CaseDocument document = CaseDocument();
  std::vector<double> duration_h;             ///< that it sweeps: the usual ones that its files cover
  std::vector<std::string> placeholders;      ///< the keys and tables whose values are made up
  std::vector<std::filesystem::path> inputs;  ///< the files that it names, which no output should replace
  Warnings warnings;
  std::vector<Reading> readings;
};

/// Gives a case that has been validated. Nothing is written. Throws InputError.
StarterCase starter_case(const StarterOptions& options = {});

}  // namespace spate
