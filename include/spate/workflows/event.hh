// Follows one storm of a case through time: a design storm, an event of a run, or recorded rain.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "spate/case/document.hh"
#include "spate/ensemble/event.hh"
#include "spate/formats/rain_file.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/scenario_choice.hh"

namespace spate {

inline constexpr NumberOption kRainStepOption{"rain_step_h", kStepOption.min, kStepOption.max};

/// It has the range of the key storm.duration_h.
NumberOption duration_option();

/// Rain of one AEP, with the random parameters at their medians.
struct DesignStorm {
  double aep = 0.01;
  std::optional<double> duration_h;  ///< by default the case's median
};

/// An event of a run of the same case.
struct ReplayedStorm {
  /// As the result lists it. A front end passes on a text that is no number, for an error that gives the range.
  std::variant<std::uint64_t, std::string> number;
};

/// Rain from a file, with the random parameters at their medians.
struct StormFromFile {
  std::filesystem::path path;
  RainOptions reading;  ///< its gauges are taken from the case
};

struct EventOptions {
  std::variant<DesignStorm, ReplayedStorm, StormFromFile> storm;
  std::optional<std::string> scenario;  ///< as `choose_scenario` takes it
  std::optional<double> step_h;         ///< of the hydrograph; by default a round one that shows the peak
  bool rows_wanted = true;              ///< if so, it is a warning when the hydrograph's rows miss the peak
};

enum class ValueOrigin { fixed, median, drawn, derived };

struct EventValue {
  Quantity quantity;
  double value = 0;
  ValueOrigin origin = ValueOrigin::derived;
};

struct FollowedEvent {
  std::string title;
  ChosenScenario chosen;
  Scenario scenario;  ///< as it was routed
  Event event;
  std::vector<EventValue> values;  ///< the event's, with where each comes from
  double loss_mm = 0;
  std::optional<RainFile> rain;               ///< if it was recorded
  std::vector<std::filesystem::path> inputs;  ///< the files that were read, which no output should replace
  Warnings warnings;
  std::vector<Reading> readings;  ///< of the case's tables, and of the recorded rain
};

/// Throws InputError for a fault of the case, the options or the file of rain.
FollowedEvent follow_event(CaseDocument document, const EventOptions& options);

}  // namespace spate
