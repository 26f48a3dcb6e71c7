// What the parts of a report share, and the parts that only some results have.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "json.hh"
#include "spate/workflows/check.hh"
#include "spate/workflows/overview.hh"
#include "text_table.hh"

namespace spate::cli {

/// How many of so many scenarios or envelopes a table shows.
inline std::size_t number_shown(std::size_t count) {
  constexpr std::size_t kMostInFull = 32;  // a few screens
  constexpr std::size_t kFirstFew = 3;
  return count <= kMostInFull ? count : kFirstFew;
}

/// The line that ends a table of `count` such things, if it does not show them all.
std::string not_shown(std::size_t count, std::string_view noun);

/// The columns with which a table of floods starts, and their cells at AEP `i`. A band takes the place of the sampling
/// interval.
std::vector<Table::Column> peak_columns(const ResultHeader& header);
std::vector<std::string> peak_cells(const ResultHeader& header, const Estimates& peak_m3s,
                                    const std::optional<Band>& band, std::size_t i);

std::string aep_text(double aep);
std::string one_in(double aep);
std::string interval_text(const Estimates& estimates, std::size_t i);

void write_estimates(JsonWriter& json, std::string_view what, std::string_view unit, const Estimates& estimates);
void write_swept(JsonWriter& json, const SweepValue& swept);

// Each text starts with a blank line, and is empty if the result lacks that part. Each JSON value is then null.
std::string acceptance_text(const ResultReader& result);
JsonWriter& write_acceptance(JsonWriter& json, const ResultReader& result);
std::string envelope_text(const ResultReader& result);
JsonWriter& write_envelope(JsonWriter& json, const ResultReader& result);
std::string sensitivity_text(const ResultReader& result);
JsonWriter& write_sensitivity(JsonWriter& json, const ResultReader& result);
std::string indices_text(const ResultReader& result);
JsonWriter& write_band(JsonWriter& json, const ResultHeader& header, const std::optional<Band>& band);
JsonWriter& write_uncertainty(JsonWriter& json, const Uncertainty& uncertainty);
std::string model_fit_text(const ResultHeader& header);
JsonWriter& write_model_fit(JsonWriter& json, const std::optional<StoredModelFit>& fit);
std::string observed_text(const ResultHeader& header, const ResultOverview& overview);
JsonWriter& write_observed(JsonWriter& json, const std::optional<Observed>& observed);

/// "90% band", and the lines that say what a result's band is.
std::string band_name(const Uncertainty& uncertainty);
std::string band_caveats(const ResultHeader& header);

/// Where one scenario leaves the limits of the observed peaks.
JsonWriter& write_verification(JsonWriter& json, const ResultHeader& header, const StoredScenario& scenario);

// What `check` says before a run. A text is empty, and a JSON value null, if the case lacks that part.
std::string acceptance_outlook(const Study& study);
JsonWriter& write_acceptance_outlook(JsonWriter& json, const Study& study);
std::string sensitivity_outlook(const Study& study);
JsonWriter& write_sensitivity_outlook(JsonWriter& json, const Study& study);
std::string uncertainty_outlook(const Study& study);
std::string observed_outlook(const Case& input);
std::string estimate_text(const JobEstimate& job);
JsonWriter& write_estimate(JsonWriter& json, const std::optional<JobEstimate>& estimate);

}  // namespace spate::cli
