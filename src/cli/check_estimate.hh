// The time, memory and disk that `spate check` foresees for a run, as text and as JSON.
#pragma once

#include <string>

#include "json.hh"
#include "spate/workflows/check.hh"

namespace spate::cli {

std::string estimate_text(const JobEstimate& job);
void write_estimate(JsonWriter& json, const JobEstimate& job);

}  // namespace spate::cli
