// The arrays that the writers in this folder make, counted. A test holds the sum against real files.
#include <algorithm>

#include "spate/ensemble/band.hh"
#include "spate/ensemble/envelope.hh"
#include "spate/ensemble/output.hh"
#include "spate/store/result_size.hh"

namespace spate {
namespace {

// As measured on files in the format of HDF5 1.8.
constexpr double kFileOverheadBytes = 6000;
constexpr double kArrayOverheadBytes = 3300;  // its header, attributes and the first node of its index of chunks
constexpr double kIndexShare = 0.005;         // the further nodes, and the checksums
constexpr double kTextOverheadBytes = 36;     // a reference, and a padded entry in the heap
constexpr double kArrayCacheBytes = 256 << 10;
constexpr double kMetadataCacheBytes = 8e6;
constexpr double kChunkValues = 4096;  // the most in one chunk of a row

class ArrayCount {
 public:
  explicit ArrayCount(double scenarios) : scenarios_(scenarios) {}

  void add(double arrays, double bytes_each) {
    size_.file_bytes += arrays * (kArrayOverheadBytes + bytes_each * (1 + kIndexShare));
    size_.cache_bytes += arrays * std::min(bytes_each, kArrayCacheBytes);
  }

  /// Arrays that get a row as each scenario ends.
  void add_rows(double arrays, double row_bytes) {
    add(arrays, scenarios_ * row_bytes);
    size_.writes += arrays * scenarios_;
  }

  [[nodiscard]] const ResultSize& total() const { return size_; }

 private:
  double scenarios_;
  ResultSize size_{.file_bytes = kFileOverheadBytes};
};

double length_of(const auto& items) { return static_cast<double>(items.size()); }

/// For each scenario, its label and its swept values.
void count_sweeps(const Study& study, double scenarios, ArrayCount& arrays) {
  double label_bytes = kTextOverheadBytes;
  for (const Sweep& sweep : study.sweeps) {
    for (const std::string& text : sweep.labels) label_bytes += (length_of(text) + 2) / length_of(sweep.labels);
    for (std::size_t key = 0; key < sweep.keys.size(); ++key) {
      double text_bytes = kTextOverheadBytes;
      for (const auto& setting : sweep.values) text_bytes += length_of(setting[key].text) / length_of(sweep.values);
      arrays.add(1, scenarios * (is_numeric(sweep, key) ? 8 : text_bytes));
    }
  }
  arrays.add(1, scenarios * label_bytes);
  if (!study.envelope) return;
  const double envelopes = scenarios / length_of(study.sweeps[*study.envelope].values);
  arrays.add(1, envelopes * label_bytes);
  arrays.add(6, envelopes * 8 * length_of(study.simulation.aep));
}

void count_continuous(const ContinuousCheck& check, double scenarios, ArrayCount& arrays) {
  arrays.add(1, 8 * scenarios);  // /averaging_h
  arrays.add(3, 8 * length_of(schema::kSoilParameters));
  arrays.add(4, 8 * length_of(check.modelled_maxima));
  if (check.gauged_m3s.empty()) return;
  arrays.add(4, 8 * length_of(check.gauged_floods));
  arrays.add(1, 8 * length_of(check.gauged_m3s));
  arrays.add(2, 4 * length_of(check.gauged_m3s));
}

/// A band for each scenario and each envelope, and the values of the realisations.
void count_bands(const Study& study, double curve_bytes, ArrayCount& arrays) {
  const Uncertainty& uncertainty = study.uncertainty;
  const double aep_bytes = 8 * length_of(study.simulation.aep);
  const double column_bytes = 8 * static_cast<double>(uncertainty.realisations);
  for (const std::size_t count : {scenario_count(study), envelope_count(study)}) {
    if (count == 0) continue;
    const auto rows = static_cast<double>(count);
    arrays.add(3, (column_bytes + curve_bytes + 2 * kTextOverheadBytes * length_of(uncertainty.keys)) / 3);
    arrays.add(length_of(kBandFloods), rows * aep_bytes);
    arrays.add(length_of(kBandFloods), rows * curve_bytes);
    arrays.add(1, rows * column_bytes * length_of(study.simulation.aep));
    if (uncertainty.indices) arrays.add(length_of(kSobolIndices), rows * length_of(uncertainty.keys) * aep_bytes);
  }
  arrays.add(4, (column_bytes + 2 * kTextOverheadBytes) * length_of(uncertainty.parameters) / 4);
}

}  // namespace

ResultSize foresee_result(const Case& input, const Census& scenarios, const ScenarioResult& specimen) {
  const Study& study = input.study;
  const auto rows = static_cast<double>(scenario_count(study));
  const double aep_bytes = 8 * length_of(study.simulation.aep);
  const double curve_bytes = 8 * length_of(specimen.curve_peak_m3s);
  const auto kept = static_cast<double>(scenarios.most_kept_events);

  ArrayCount arrays(rows);
  count_sweeps(study, rows, arrays);
  arrays.add(1, aep_bytes + length_of(input.text));
  const double outputs = length_of(declared_outputs());
  arrays.add_rows(3 * outputs + 1, aep_bytes);  // each with its interval, and the peak's events or spread
  arrays.add_rows(1, 8);
  arrays.add(2, curve_bytes);
  arrays.add_rows(outputs + 2, curve_bytes);  // only the peak's curve has an interval
  if (kept > 0) {
    // The chunks past the end of a shorter row are never written.
    const double mean_kept = std::max(scenarios.kept_events / rows, std::min(kept, kChunkValues));
    arrays.add(1, 8 * kept);
    arrays.add_rows(1, 8 * mean_kept);
    arrays.add_rows(length_of(scenarios.reported), 4 * mean_kept);
  }
  if (const double fits = length_of(specimen.fits); fits > 0) {
    arrays.add(2, 3 * fits * kTextOverheadBytes);
    arrays.add(1, curve_bytes);
    arrays.add_rows(1, fits * aep_bytes);
    arrays.add_rows(1, fits * curve_bytes);
    arrays.add_rows(1, fits * 3 * 8);
    arrays.add_rows(3, fits * 8);
    arrays.add_rows(1, fits * kTextOverheadBytes);
  }
  if (input.observed) {
    arrays.add(4, 8 * length_of(input.observed->peak_m3s));
    arrays.add(10, curve_bytes / 2);
    arrays.add_rows(2, (aep_bytes + curve_bytes) / 2);
  }
  if (input.continuous) count_continuous(*input.continuous, rows, arrays);
  if (study.acceptance.records > 0) {
    arrays.add(5, 8 * length_of(specimen.acceptance.failed));
    arrays.add_rows(1, 8 * length_of(specimen.acceptance.accepted));
    arrays.add_rows(2, 8 * length_of(specimen.acceptance.failed));
  }
  if (const Sensitivity& varied = study.sensitivity; !varied.keys.empty()) {
    arrays.add(4, length_of(varied.keys) * length_of(varied.percent) * aep_bytes);
  }
  if (study.uncertainty.realisations > 0) count_bands(study, curve_bytes, arrays);
  ResultSize size = arrays.total();
  size.cache_bytes += std::min(kMetadataCacheBytes, size.file_bytes / 10);
  return size;
}

}  // namespace spate
