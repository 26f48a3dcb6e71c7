// All the scenarios that a case asks for.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "spate/core/numerics.hh"
#include "spate/core/released.hh"
#include "spate/ensemble/acceptance.hh"
#include "spate/ensemble/result.hh"
#include "spate/model/scenario.hh"

namespace spate {

struct SweepValue {
  std::optional<double> number;  ///< if it is one
  std::string text;              ///< as a user would write it
};

/// Keys that move together through a list of settings.
struct Sweep {
  std::vector<std::string> keys;
  std::vector<std::string> units;               ///< one per key
  std::vector<std::vector<SweepValue>> values;  ///< [setting][key]
  std::vector<std::string> labels;              ///< one per setting
};

/// Whether one of a sweep's keys takes nothing but numbers.
bool is_numeric(const Sweep& sweep, std::size_t key);

/// The base case of a sensitivity is the first scenario.
inline constexpr std::size_t kBaseRun = 0;

/// The base case with one key changed by one percentage.
struct Variation {
  double value = kNan;             ///< NaN for a list or a distribution
  std::optional<std::size_t> run;  ///< none if out of range; the base case's own if nothing changes
  std::string out_of_range;        ///< why it cannot run
};

struct Sensitivity {
  std::vector<std::string> keys;  ///< none if the case asks for no sensitivity
  std::vector<double> percent;
  std::vector<std::vector<Variation>> variations;  ///< [key][percent]
};

/// How a drawn value meets the case's own: it takes its place, multiplies it, or is added to it.
enum class Applied : std::uint8_t { in_place, factor, offset };

/// The words for the last two, in cases, files of sets and results.
inline constexpr auto kAppliedWords =
    std::to_array<std::pair<Applied, std::string_view>>({{Applied::factor, "factor"}, {Applied::offset, "offset"}});

/// A number that is not known, and that each realisation fixes.
struct UncertainParameter {
  std::string name;  ///< its dotted key
  Applied applied = Applied::in_place;
  std::vector<double> values;  ///< by realisation
};

struct Uncertainty {
  std::size_t realisations = 0;  ///< none if the case asks for no band
  double confidence = 0;         ///< the share of the realisations that the band holds
  bool indices = false;
  std::uint64_t events = 0;                    ///< of each realisation
  std::string file;                            ///< of joint sets; empty for none
  std::vector<std::string> keys;               ///< what is drawn independently: each uncertain key, and then that file
  std::vector<UncertainParameter> parameters;  ///< those keys, and then the file's columns
};

/// The scenarios are the product of the sweeps, the first varying slowest. The runs are the scenarios, and after them
/// those of the other designs (design.hh). They are made on demand, as there may be a million.
struct Study {
  std::string title;
  Simulation simulation;  ///< its series, AEPs and keep_events hold for every scenario
  std::vector<Sweep> sweeps;
  std::vector<FitChoice> fits;  ///< to each scenario's curve
  std::function<Scenario(std::size_t run)> scenario;
  std::optional<std::size_t> envelope;  ///< the sweep over which the largest flood is wanted
  Sensitivity sensitivity;
  Acceptance acceptance;
  Uncertainty uncertainty;
};

template <>
inline constexpr auto kReleasedMembers<Study> =
    std::tuple{&Study::title,    &Study::simulation, &Study::sweeps,      &Study::fits,
               &Study::scenario, &Study::envelope,   &Study::sensitivity, &Study::acceptance};

/// The number of combinations of the sweeps; 1 if nothing is swept.
std::size_t scenario_count(const Study& study);

/// The number of runs in all designs.
std::size_t run_count(const Study& study);

/// The setting of each sweep in a scenario.
std::vector<std::size_t> settings(const Study& study, std::size_t scenario);

/// The labels of a scenario's settings, joined; "base" where nothing is swept.
std::string label(const Study& study, std::size_t scenario);

}  // namespace spate
