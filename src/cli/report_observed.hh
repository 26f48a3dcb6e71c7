// The observed peaks of a case, and the simulated floods beside their fit, as tables and as JSON.
#pragma once

#include <optional>
#include <string>

#include "json.hh"
#include "spate/workflows/overview.hh"

namespace spate::cli {

// Without observed peaks, each text is empty and each JSON value is null.

/// What `run` and `show` print. It starts with a blank line.
std::string observed_text(const ResultHeader& header, const ResultOverview& overview);

/// What `check` prints.
std::string observed_outlook(const Case& input);

JsonWriter& write_observed(JsonWriter& json, const std::optional<Observed>& observed);

/// Where one scenario leaves the limits.
JsonWriter& write_verification(JsonWriter& json, const ResultHeader& header, const StoredScenario& scenario);

}  // namespace spate::cli
