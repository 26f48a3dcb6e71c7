// Writes and reads the HDF5 result, whose layout docs/result-file.md gives.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "spate/case/case_file.hh"
#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/ensemble/band.hh"
#include "spate/ensemble/envelope.hh"
#include "spate/ensemble/output.hh"
#include "spate/ensemble/result.hh"
#include "spate/ensemble/sensitivity.hh"
#include "spate/stats/efficiency.hh"

namespace spate {

/// Rises only when an older reader would misread a file. New groups and attributes leave it as it is.
inline constexpr std::int64_t kResultFormatVersion = 1;

/// How a result came about: the only part of it that may differ between two runs of a case.
struct RunRecord {
  std::int64_t ranks = 1;
  double wall_time_s = 0;
  std::string vector_target;
  double events_per_second = 0;
};

/// Writes each scenario as it comes, in any order. Throws std::runtime_error if the disk refuses.
class ResultWriter {
 public:
  /// `input` must outlive the writer. `path` is overwritten at once, so pass the draft of an OutputFile.
  ResultWriter(const std::filesystem::path& path, const Case& input);
  ~ResultWriter();
  ResultWriter(const ResultWriter&) = delete;
  ResultWriter& operator=(const ResultWriter&) = delete;

  /// Takes the result of one run, of any of the study's designs. Throws std::logic_error if it came before.
  void add(std::size_t run, const ScenarioResult& result);

  /// Completes and closes the file. Every run must have been added.
  void finish(const RunRecord& run);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

inline constexpr std::string_view kPeakKind = "peak";

/// The word for a flood's size: "peak", or with `averaging_h` one such as "daily mean".
std::string flow_kind(std::optional<double> averaging_h);

/// How well the first scenario's soil model follows the gauged flow.
struct StoredModelFit {
  double gauged_years = 0;
  Efficiency efficiency;
};

/// The scores by their names in results.
inline constexpr auto kEfficiencyScores = std::to_array<std::pair<const char*, double Efficiency::*>>({
    {"kling_gupta", &Efficiency::kling_gupta},
    {"nash_sutcliffe", &Efficiency::nash_sutcliffe},
    {"correlation", &Efficiency::correlation},
    {"sd_ratio", &Efficiency::sd_ratio},
    {"volume_ratio", &Efficiency::mean_ratio},
});

/// What holds for all scenarios of a result.
struct ResultHeader {
  std::string spate_version;
  std::string title;
  Series series = Series::annual;
  std::string sampling;
  std::uint64_t seed = 0;
  std::vector<double> aep;
  std::size_t scenarios = 0;
  std::vector<std::string> sweep_keys;
  Warnings warnings;
  RunRecord run;
  std::string envelope_key;
  std::size_t envelopes = 0;  ///< the combinations of the other sweeps; none without an envelope
  std::optional<Observed> observed;
  std::vector<Output> outputs;       ///< those of `declared_outputs` that the file has
  std::string flow_kind{kPeakKind};  ///< of all its floods, as in "daily mean or peak" if the scenarios differ
  std::optional<StoredModelFit> model_fit;
  Uncertainty uncertainty;  ///< without its parameters; it has no realisations if the result has no band
};

template <>
inline constexpr auto kReleasedMembers<ResultHeader> = std::tuple{
    &ResultHeader::spate_version, &ResultHeader::title, &ResultHeader::series,       &ResultHeader::sampling,
    &ResultHeader::seed,          &ResultHeader::aep,   &ResultHeader::scenarios,    &ResultHeader::sweep_keys,
    &ResultHeader::warnings,      &ResultHeader::run,   &ResultHeader::envelope_key, &ResultHeader::envelopes,
    &ResultHeader::observed};

/// A fit by name, since the file may come from a release that knows more distributions than this one.
struct StoredFit {
  std::string distribution;
  std::string method;
  std::vector<std::string> parameter_names;
  std::vector<double> parameters;
  std::vector<double> quantiles;
  double zero_probability = 0;
  double plot_correlation = 0;
  double largest_departure_percent = 0;
  std::string failure;  ///< empty if there is a fit
};

/// The design floods of a scenario, as in ScenarioResult. `output_estimates` gives any of the header's outputs.
struct StoredScenario {
  std::string label;
  std::vector<SweepValue> swept;  ///< one per sweep key: a number, or else a text
  std::uint64_t events = 0;
  Estimates peak_m3s;
  Estimates volume_m3;
  std::vector<double> peak_sd_m3s;
  std::vector<std::int64_t> peak_event;
  std::vector<StoredFit> fits;
  std::vector<double> outside_m3s, curve_outside_m3s;  ///< `outside_limits` of the observed peaks, if there are any
  OtherOutputs other_outputs;                          ///< without their curves
  std::optional<double> averaging_h;                   ///< if the floods are means over so many hours, and not peaks
  std::optional<Band> band;                            ///< without its curve and its realisations
};

template <>
inline constexpr auto kReleasedMembers<StoredScenario> =
    std::tuple{&StoredScenario::label,       &StoredScenario::swept,
               &StoredScenario::events,      &StoredScenario::peak_m3s,
               &StoredScenario::volume_m3,   &StoredScenario::peak_sd_m3s,
               &StoredScenario::peak_event,  &StoredScenario::fits,
               &StoredScenario::outside_m3s, &StoredScenario::curve_outside_m3s};

struct StoredVariation {
  std::string key;
  double percent = 0;
  double value = kNan;       ///< NaN for a list or a distribution
  std::string out_of_range;  ///< empty if it was run
  SensitivityResponse response;
};

struct StoredSensitivity {
  std::string base;  ///< the label of the first scenario
  std::vector<double> base_peak_m3s;
  std::vector<std::string> keys;  ///< none if the result has no sensitivity
  std::vector<double> percent;
  std::vector<StoredVariation> variations;  ///< the key varying slowest
};

/// Saf's experiment, over the records of all scenarios.
struct StoredAcceptance {
  std::uint64_t records = 0;  ///< of each scenario; none if the result has no such experiment
  std::uint64_t record_years = 0;
  std::vector<std::string> quantities, methods, distributions, tests;
  std::vector<double> accepted_percent;                  ///< [quantity][method][distribution][test]
  std::vector<double> failed_percent, untested_percent;  ///< [quantity][method][distribution]
  std::vector<double> correlation;                       ///< [method][test]
};

/// A scenario's whole curve, by falling AEP. NaN where too few events back it.
struct StoredCurve {
  std::vector<double> aep, peak_m3s;
};

/// Throws a one-line InputError for a file that is missing, damaged, another program's or too new.
class ResultReader {
 public:
  explicit ResultReader(const std::filesystem::path& path);
  ~ResultReader();
  ResultReader(const ResultReader&) = delete;
  ResultReader& operator=(const ResultReader&) = delete;

  [[nodiscard]] const ResultHeader& header() const;

  /// Visits the scenarios in order, holding only a few in memory.
  void each_scenario(const std::function<void(const StoredScenario&)>& visit) const;

  /// The same for the envelopes.
  void each_envelope(const std::function<void(const Envelope&)>& visit) const;

  /// The band of one envelope, likewise without its curve and its realisations. Nothing if the result has no band.
  [[nodiscard]] std::optional<Band> envelope_band(std::size_t number) const;

  /// Each is empty if the result has none.
  [[nodiscard]] StoredAcceptance acceptance() const;
  [[nodiscard]] StoredSensitivity sensitivity() const;

  /// Of one scenario, by its number.
  [[nodiscard]] StoredScenario scenario(std::size_t number) const;
  [[nodiscard]] StoredCurve curve(std::size_t number) const;
  [[nodiscard]] double area_km2(std::size_t number) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spate
