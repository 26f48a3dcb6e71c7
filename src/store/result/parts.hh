// The parts of a result file. Each has one source file, which knows how it is written and how it is read.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "spate/ensemble/result_set.hh"
#include "spate/store/result_file.hh"
#include "store/result/hdf5.hh"

namespace spate::result {

/// The root of a file being written, and the dimensions that its parts share.
struct Frame {
  h5::Group root;
  h5::Dataset scenario;
  h5::Dataset aep;
  std::string flow_kind{kPeakKind};  ///< for long names
};

/// Writes a scenario's rows of one part.
using PartWriter = std::function<void(std::size_t scenario, const ScenarioResult& result)>;

/// Fills in one part of consecutive scenarios, of which the first has the number `first`.
using PartReader = std::function<void(std::size_t first, std::span<StoredScenario> scenarios)>;

/// Scenarios are read, and their labels written, this many at a time.
inline constexpr std::size_t kBatch = 1024;

inline constexpr std::string_view kFlow = "m3 s-1";

// Every object is made before any row is written, so that not even its address depends on the order of the rows.
Frame write_header(const h5::Group& root, const Case& input);
void write_sweeps(const Frame& frame, const Study& study);
void write_averaging(Frame& frame, const Study& study);  ///< sets the frame's `flow_kind`
void write_continuous(const Frame& frame, const ContinuousCatchment& catchment, const ContinuousCheck& check);
PartWriter floods_writer(const Frame& frame, Series series);
PartWriter curve_writer(const Frame& frame, const Simulation& simulation);
PartWriter acceptance_writer(const Frame& frame, const Study& study);
PartWriter samples_writer(const Frame& frame, const Study& study);
PartWriter fits_writer(const Frame& frame, const std::vector<CurveFit>& fits, const Simulation& simulation);
PartWriter observed_writer(const Frame& frame, const Observed& observed);
using EnvelopeWriter = std::function<void(std::size_t number, const Envelope&)>;
EnvelopeWriter envelope_writer(const Frame& frame, const Study& study);
BandVisitors band_writers(const Frame& frame, const Study& study);  ///< after the envelope's

// These come once every run is in.
/// The floods of a scenario, read back from the file.
std::function<Estimates(std::size_t scenario)> written_peaks(const Frame& frame);
void write_sensitivity(const Frame& frame, const Study& study, const StudySummary& summary);
void write_pooled_acceptance(const Frame& frame, const PooledAcceptance& pooled);
void write_ending(const h5::Group& root, const Warnings& warnings, const RunRecord& run);

ResultHeader read_header(const h5::Group& root);
std::vector<std::string> read_sweep_keys(const h5::Group& root);
std::vector<Output> stored_outputs(const h5::Group& root);
StoredAcceptance read_acceptance(const h5::Group& root);
PartReader sweeps_reader(const h5::Group& root, const ResultHeader& header);
PartReader floods_reader(const h5::Group& root, const ResultHeader& header);
PartReader averaging_reader(const h5::Group& root, const ResultHeader& header);
std::optional<StoredModelFit> read_model_fit(const h5::Group& root);
Observed read_observed(const h5::Group& root, const ResultHeader& header);
PartReader outside_reader(const h5::Group& root, const ResultHeader& header);
StoredCurve read_curve(const h5::Group& root, const ResultHeader& header, std::size_t scenario);
PartReader fits_reader(const h5::Group& root, const ResultHeader& header);
StoredSensitivity read_sensitivity(const h5::Group& root, const ResultHeader& header);
Uncertainty read_uncertainty(const h5::Group& root);
PartReader bands_reader(const h5::Group& root, const ResultHeader& header);
Band read_envelope_band(const h5::Group& root, const ResultHeader& header, std::size_t number);
/// A batch, from `first` on.
std::vector<Envelope> read_envelopes(const h5::Group& root, const ResultHeader& header, std::size_t first);

/// A long name, with the frame's kind of flow in the place of "peak flow".
std::string long_name(const Frame& frame, std::string_view meaning);

/// NAME, NAME_lower and NAME_upper.
struct EstimateArrays {
  h5::Dataset value, lower, upper;
};

EstimateArrays add_estimates(const h5::Group& group, const h5::Description& what,
                             const std::vector<h5::Dataset>& scales);
EstimateArrays open_estimates(const h5::Group& group, const std::string& name, const h5::Shape& shape);
void write(const EstimateArrays& arrays, std::size_t scenario, const Estimates& estimates);
Estimates read(const EstimateArrays& arrays, std::size_t first, std::size_t rows);
Estimates row_of(const Estimates& batch, std::size_t row, std::size_t width);

/// An array for values of one of a sweep's keys: numbers if all are, and otherwise text.
h5::Dataset add_swept(const h5::Group& group, const Sweep& sweep, std::size_t key, const std::string& name,
                      std::string_view long_name, const std::vector<h5::Dataset>& scales);
void write_swept(const h5::Dataset& dataset, std::size_t first, const std::vector<SweepValue>& values);
std::vector<SweepValue> read_swept(const h5::Dataset& dataset, std::size_t first, std::size_t rows);

/// Writes `value(i)` for every place in a list, such as that of the scenarios.
template <class T, class Value>
void write_each(const h5::Dataset& dataset, const Value& value) {
  const std::size_t count = dataset.shape().at(0);
  std::vector<T> batch;
  for (std::size_t scenario = 0; scenario < count; ++scenario) {
    batch.push_back(value(scenario));
    if (batch.size() < kBatch && scenario + 1 < count) continue;
    dataset.write(scenario + 1 - batch.size(), batch);
    batch.clear();
  }
}

/// One row of a flattened matrix.
template <class T>
std::vector<T> row_of(const std::vector<T>& values, std::size_t row, std::size_t width) {
  const std::span<const T> part = std::span(values).subspan(row * width, width);
  return {part.begin(), part.end()};
}

}  // namespace spate::result
