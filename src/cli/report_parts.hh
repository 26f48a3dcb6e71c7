// What the parts of a report share, and the parts that only some results have.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "json.hh"
#include "spate/store/result_file.hh"

namespace spate::cli {

/// A sweep of more scenarios than this is shown by its first few.
inline constexpr std::size_t kMostInFull = 32;
inline constexpr std::size_t kFirstFew = 3;

std::string aep_text(double aep);
std::string one_in(double aep);
std::string interval_text(const Estimates& estimates, std::size_t i);

void write_estimates(JsonWriter& json, std::string_view what, std::string_view unit, const Estimates& estimates);
void write_swept(JsonWriter& json, const SweepValue& swept);

// Each text starts with a blank line, and is empty if the result lacks that part. Each JSON value is then null.
std::string acceptance_text(const ResultReader& result);
void write_acceptance(JsonWriter& json, const ResultReader& result);
std::string envelope_text(const ResultReader& result);
void write_envelope(JsonWriter& json, const ResultReader& result);
std::string sensitivity_text(const ResultReader& result);
void write_sensitivity(JsonWriter& json, const ResultReader& result);

/// What `check` says of a study's [acceptance].
std::string acceptance_outlook(const Study& study);
void write_acceptance_outlook(JsonWriter& json, const Study& study);

/// What `check` says of a study's sensitivity.
std::string sensitivity_outlook(const Study& study);
void write_sensitivity_outlook(JsonWriter& json, const Study& study);

}  // namespace spate::cli
