// [uncertainty]: the scenarios with values that are not known, each fixed for a whole curve.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "case/files.hh"
#include "case/sweeps.hh"
#include "spate/ensemble/realisation.hh"

namespace spate::case_file {

/// An entry of [uncertainty.keys], or a column of the file of sets.
struct UncertainKey {
  std::string path;
  Applied applied = Applied::in_place;
  std::string place;                         ///< for messages
  std::optional<Distribution> distribution;  ///< none for a column
  std::size_t draw = 0;                      ///< its place in `Uncertainty::keys`, which all the columns share
  std::vector<double> probes;                ///< the least and the greatest value that it must be able to take
  std::vector<std::vector<double>> values;   ///< [sample][point], of the first and the second sample
  bool is_implied_factor = false;            ///< as the case has a distribution or a table for it
};

struct UncertainKeys {
  Uncertainty summary;
  std::string place;               ///< of the table, for messages
  std::vector<UncertainKey> keys;  ///< in the order in which they change a case: the columns first
};

/// Why a scenario does not have the key, in a form that can be changed as it says. Empty if it does.
std::string why_not_used(const Node& root, const UncertainKey& key);

/// The columns of `file`, which may be null, and then the entries; all without their values.
std::vector<UncertainKey> read_uncertain_keys(const Grid& grid, const ParameterSetsFile* file,
                                              std::span<const NodePtr> entries, Report& report);

/// Checks the names, the distributions and the file of a case that has the table and is otherwise sound, and draws the
/// samples.
UncertainKeys read_uncertainty(const Grid& grid, const Simulation& simulation, Files& files, Report& report);

/// Makes a scenario of a case, or else reports what is wrong with it.
using BuildScenario = std::function<Scenario(const Node& root, Report& report)>;

/// Reports a key that can take a scenario out of range, or that changes none.
void check_realisations(const UncertainKeys& uncertain, const Grid& grid, const BuildScenario& build, Report& report);

/// Throws InputError if its values do not go together.
Scenario realised_scenario(const UncertainKeys& uncertain, const Grid& grid, const BuildScenario& build,
                           const Realisation& which);

}  // namespace spate::case_file
