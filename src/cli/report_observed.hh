// The observed peaks of a case, and the simulated floods beside their fit, as tables and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "json.hh"
#include "spate/store/result_file.hh"

namespace spate::cli {

// Without observed peaks, each text is empty and each JSON value is null.

/// What `run` and `show` print. It starts with a blank line.
std::string observed_text(const ResultReader& result);

/// What `check` prints.
std::string observed_outlook(const Case& input);

void write_observed(JsonWriter& json, const std::optional<Observed>& observed);

/// Where one scenario leaves the limits.
void write_verification(JsonWriter& json, const ResultHeader& header, const StoredScenario& scenario);

}  // namespace spate::cli
