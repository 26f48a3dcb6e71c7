// One event in the forms that `event` prints and writes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "console.hh"
#include "inputs.hh"
#include "series_file.hh"
#include "spate/ensemble/event.hh"

namespace spate::cli {

struct EventReport {
  std::string title;
  ChosenScenario chosen;
  Scenario scenario;  ///< as it was routed
  Event event;
  std::string description;
  std::optional<double> aep;            ///< of a design storm
  std::optional<std::uint64_t> number;  ///< of a replayed event
  Warnings warnings;
};

void print_event(const Console& console, const EventReport& report);
void print_event_json(const Console& console, const EventReport& report);

/// Refers to `event`.
TimeSeries event_series(const Event& event);

}  // namespace spate::cli
