// How sure a scenario's floods are: their band over the realisations, the expected curve, and Sobol's indices.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "spate/ensemble/realisation.hh"
#include "spate/ensemble/result.hh"
#include "spate/stats/sobol.hh"

namespace spate {

/// In m³/s, with a value per AEP.
struct BandFloods {
  std::vector<double> lower, median, upper;  ///< percentiles of the flood over the realisations
  std::vector<double> expected;  ///< the flood whose mean AEP over them is that one; NaN in a conditional series
};

/// The members by their names in results.
inline constexpr auto kBandFloods = std::to_array<std::pair<const char*, std::vector<double> BandFloods::*>>({
    {"lower", &BandFloods::lower},
    {"median", &BandFloods::median},
    {"upper", &BandFloods::upper},
    {"expected", &BandFloods::expected},
});
inline constexpr auto kSobolIndices = std::to_array<std::pair<const char*, double SobolIndices::*>>({
    {"first_order", &SobolIndices::first_order},
    {"total_order", &SobolIndices::total_order},
    {"first_order_error", &SobolIndices::first_order_error},
    {"total_order_error", &SobolIndices::total_order_error},
});

/// Of a scenario, or of an envelope, whose flood in each realisation is the largest over its sweep.
struct Band {
  BandFloods peak;                        ///< at the case's AEPs
  std::vector<SobolIndices> indices;      ///< [key][aep]; empty unless the case asks for them
  BandFloods curve;                       ///< at `curve_aep`
  std::vector<double> realisation_peaks;  ///< [realisation][aep]
};

/// Each is given a band, with the number of its scenario or envelope, as soon as all its runs are in.
struct BandVisitors {
  std::function<void(std::size_t, const Band&)> scenario, envelope;
};

/// Gathers the runs of a study's uncertainty, in any order. It holds the curves of a scenario's realisations only until
/// its band is found.
class BandTable {
 public:
  /// `study` must outlive the table.
  BandTable(const Study& study, BandVisitors visitors) : study_(&study), visitors_(std::move(visitors)) {}

  /// Takes a scenario or a realisation, and ignores any other run.
  void add(std::size_t run, const ScenarioResult& result);

  /// What the scenarios do not warn of already. Every run must have been added.
  [[nodiscard]] Warnings warnings() const;

 private:
  struct OpenScenario {
    std::optional<ScenarioResult> own, control;  ///< their peaks alone
    std::vector<std::vector<double>> curves;     ///< [sample][point]
    std::size_t runs = 0, envelope = 0;
  };
  struct OpenEnvelope {
    std::vector<std::vector<double>> floods;
    std::size_t scenarios = 0;
  };

  void settle(std::size_t scenario);
  void note(const Warnings& warnings, bool of_scenario);

  /// The warnings of one code.
  struct Noted {
    std::optional<Diagnostic> least;  ///< of the realisations' wordings
    std::size_t realisations = 0;
    bool of_scenario = false;
  };

  const Study* study_;
  BandVisitors visitors_;
  std::map<std::size_t, OpenScenario> scenarios_;
  std::map<std::size_t, OpenEnvelope> envelopes_;
  std::map<std::string, Noted> noted_;
  std::set<double, std::greater<>> noisy_aep_, outside_aep_;
};

}  // namespace spate
