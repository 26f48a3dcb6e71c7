// What `spate event` shows of an event of a continuous catchment.
#pragma once

#include <string>

#include "json.hh"
#include "spate/workflows/event.hh"

namespace spate::cli {

/// The recorded storm, the state that it met, and the water balance.
std::string setting_text(const FollowedEvent& followed);

std::string continuous_peak_line(const FollowedEvent& followed);

/// The same as keys of the event's object.
void write_setting(JsonWriter& json, const FollowedEvent& followed);

}  // namespace spate::cli
