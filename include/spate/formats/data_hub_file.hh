// Reads the text download of the Data Hub of Australian Rainfall and Runoff. docs/downloads.md gives the rules.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/model/adjustments.hh"

namespace spate {

struct WarmingPathway {
  std::string name;
  std::vector<double> warming_c;  ///< in each of the file's years
};

/// A download holds only the layers that were ticked, so any part may be absent.
struct DataHubFile {
  std::string region;
  std::optional<Arr2019Reduction> reduction;
  std::optional<double> initial_mm;  ///< of a complete storm
  std::optional<double> continuing_mm_h;
  bool has_burst_losses = false;  ///< as downloads for New South Wales have
  std::vector<double> years;      ///< rising
  std::vector<WarmingPathway> pathways;
  std::string sha256;
  Warnings warnings;
};

/// Reads one site's areal reduction, losses and warming. Throws InputError, also if the download is cut short.
DataHubFile read_data_hub_file(const std::filesystem::path& path);

}  // namespace spate
