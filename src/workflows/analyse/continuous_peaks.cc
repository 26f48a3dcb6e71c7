// From gauged instantaneous peaks to the factor on a record's mean flows.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "spate/core/error.hh"
#include "spate/formats/peak_file.hh"
#include "workflows/analyse/continuous.hh"

namespace spate::record_analysis {
namespace {

/// A peak and a mean flow of one flood may come from different ratings, and each is rounded.
constexpr double kLeastPeakOverMean = 0.95;

/// A flood that comes and goes in two hours is a dozen times its daily mean. Cubic feet make it 35.
constexpr double kMostPeakOverMean = 15;

std::vector<AnnualMaximum> peaks_by_year(const PeakFile& file, const std::string& path) {
  if (!file.m3s_per_unit) {
    throw InputError(
        fault::kAmbiguous, path,
        fmt::format("found no unit for the peaks; give {}, or put the unit in their heading, as in peak_m3s",
                    option_name("peaks_unit")));
  }
  std::vector<AnnualMaximum> peaks;
  for (std::size_t i = 0; i < file.peaks.size(); ++i) {
    if (const std::optional<int>& year = file.known_years[i])
      peaks.push_back({*year, 0, file.peaks[i] * *file.m3s_per_unit});
  }
  if (peaks.empty())
    throw InputError(fault::kMissing, path,
                     "found no year or date for the peaks; add a column of them, to match the record's floods");
  return peaks;
}

struct Matches {
  double peaks_m3s = 0, means_m3s = 0;
  std::size_t count = 0;
  std::vector<int> too_low;  ///< the years whose peak is below the mean
};

Matches match_years(std::span<const AnnualMaximum> peaks, std::span<const AnnualMaximum> means, double m3s_per_mean) {
  Matches found;
  for (const AnnualMaximum& peak : peaks) {
    const auto mean = std::ranges::find(means, peak.year, &AnnualMaximum::year);
    if (mean == means.end() || mean->value <= 0) continue;
    found.peaks_m3s += peak.value;
    found.means_m3s += mean->value * m3s_per_mean;
    ++found.count;
    if (peak.value < kLeastPeakOverMean * mean->value * m3s_per_mean) found.too_low.push_back(peak.year);
  }
  return found;
}

}  // namespace

GaugedPeaks match_peaks(const ContinuousOptions& method, const ContinuousFit& fit, Analysis& analysis) {
  const std::string path = method.peaks.value().string();
  const PeakFile file =
      read_peak_file(path, {.column = method.peaks_column,
                            .names = {.column = option_name("peaks_column"), .unit = option_name("peaks_unit")},
                            .unit = method.peaks_unit,
                            .for_fit = false});
  analysis.warnings.add_all(file.warnings);
  analysis.input.readings.insert(analysis.input.readings.end(), file.readings.begin(), file.readings.end());
  analysis.folder.inputs.emplace_back(path);

  const Record& record = analysis.input.record;
  GaugedPeaks peaks{peaks_by_year(file, path)};
  const int start_month = file.year_start_month.value_or(analysis.input.year_start_month);
  const std::vector<Year> years = split_years(record, {start_month});
  Matches matches = match_years(peaks.years, annual_flow_maxima(record, years), 1);
  const bool gauged = matches.count > 0;
  if (!gauged) {
    const double m3s_per_mm = fit.scaled.for_gauge * m3s_per_mm_h(fit.area_km2) / step_h(record);
    matches = match_years(peaks.years, highest_of_years(fit.run.flow_mm, years), m3s_per_mm);
  }
  if (matches.count == 0) {
    throw InputError(
        fault::kTooFew, path,
        fmt::format(
            "none of its years is a whole year of the record, which runs from {} to {}; give peaks of those years",
            years.front().number, years.back().number));
  }
  const double ratio = matches.peaks_m3s / matches.means_m3s;
  // The model may be off by half where it was not calibrated.
  if (ratio < (gauged ? kLeastPeakOverMean : 0.5) || ratio > kMostPeakOverMean) {
    throw InputError(fault::kConflict, path,
                     fmt::format("its peaks are {:.3g} times the record's highest flows of the same years; expected 1 "
                                 "to {}. Check that they "
                                 "are of the same gauge, their unit, and {}",
                                 ratio, kMostPeakOverMean, option_name("year_start")));
  }
  if (!gauged) {
    analysis.warnings.add("peaks-without-flow", path,
                          "none of its years has gauged flow, so its peaks are set against the model's floods, and the "
                          "factor takes up the model's error too");
  } else if (!matches.too_low.empty()) {
    analysis.warnings.add(
        "peak-below-mean", path,
        fmt::format(
            "the peak of {} is below the record's highest flow of that year. Years are taken to start in month {}; "
            "if the file's do not, give its dates, or {}",
            fmt::join(matches.too_low, ", "), start_month, option_name("year_start")));
  }
  peaks.factor = std::max(ratio, 1.0);

  return peaks;
}

}  // namespace spate::record_analysis
