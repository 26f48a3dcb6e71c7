// From gauged instantaneous peaks to the factor on a record's mean flows.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "spate/core/error.hh"
#include "spate/formats/peak_file.hh"
#include "workflows/analyse/continuous.hh"

namespace spate::record_analysis {
namespace {

/// A peak and a mean flow of one flood may come from different ratings, and each is rounded.
constexpr double kLeastPeakOverMean = 0.95;

/// A flood that comes and goes in two hours is a dozen times its daily mean. Cubic feet make it 35.
constexpr double kMostPeakOverMean = 15;

/// Only a very large or slow river has peaks so near its mean flows.
constexpr double kLeastLikelyFactor = 1.02;

/// A flood's highest mean may be this far from its peak's date, as a gauge's day need not start at midnight.
constexpr std::chrono::days kFloodReach(2);

/// In m³/s, and only the highest of a year that has several.
std::vector<AnnualMaximum> peaks_by_year(const PeakFile& file, const std::string& path) {
  if (!file.m3s_per_unit) {
    throw InputError(
        fault::kAmbiguous, path,
        fmt::format("found no unit for the peaks; give {}, or put the unit in their heading, as in peak_m3s",
                    option_name("peaks_unit")));
  }
  std::map<int, double> highest;
  for (std::size_t i = 0; i < file.peaks.size(); ++i) {
    if (const std::optional<int>& year = file.known_years[i])
      highest[*year] = std::max(highest[*year], file.peaks[i] * *file.m3s_per_unit);
  }
  if (highest.empty())
    throw InputError(fault::kMissing, path,
                     "found no year or date for the peaks; add a column of them, to match the record's floods");
  std::vector<AnnualMaximum> peaks;
  peaks.reserve(highest.size());
  for (const auto& [year, peak_m3s] : highest) peaks.push_back({year, 0, peak_m3s});
  return peaks;
}

/// Peaks, each set against the highest mean flow of its flood.
struct Matches {
  double peaks_m3s = 0, means_m3s = 0;
  std::vector<double> log_ratios;
  std::vector<std::string> misfits;  ///< the years or days whose peak cannot be of that flood

  void add(std::string when, double peak_m3s, double mean_m3s) {
    if (!(mean_m3s > 0 && peak_m3s > 0)) return;
    peaks_m3s += peak_m3s;
    means_m3s += mean_m3s;
    const double ratio = peak_m3s / mean_m3s;
    log_ratios.push_back(std::log(ratio));
    if (ratio < kLeastPeakOverMean || ratio > kMostPeakOverMean) misfits.push_back(std::move(when));
  }
};

/// Lower for the likelier matches: the fewest misfits, and then the least scatter.
std::pair<double, double> doubt_of(const Matches& matches) {
  const auto count = static_cast<double>(matches.log_ratios.size());
  double sum = 0, squares = 0;
  for (const double each : matches.log_ratios) {
    sum += each;
    squares += each * each;
  }
  return {count == 0 ? kInfinity : static_cast<double>(matches.misfits.size()),
          count < 2 ? kInfinity : (squares - sum * sum / count) / (count - 1)};
}

/// Of the mean ratio. The usual scatter counts as one more flood, since a few may agree by chance.
double log_standard_error(const Matches& matches) {
  constexpr double kUsualLogSd = 0.2;  // a judgement: most of a river's ratios are within a third of their mean
  const auto count = static_cast<double>(matches.log_ratios.size());
  const double squares = count < 2 ? 0 : doubt_of(matches).second * (count - 1);
  return std::sqrt(squares + kUsualLogSd * kUsualLogSd) / count;
}

/// The highest flow within reach of a day. NaN if a gap or an end of the record may hide it.
double highest_near(const Record& record, std::chrono::sys_days day) {
  const auto first = (day - kFloodReach - (record.first_end - record.step)) / record.step;
  const auto end = first + (2 * kFloodReach + std::chrono::days(1)) / record.step;
  if (first < 0 || end > std::ssize(record.flow_m3s)) return kNan;
  const std::span flow(record.flow_m3s.begin() + first, record.flow_m3s.begin() + end);
  return std::ranges::any_of(flow, [](double each) { return std::isnan(each); }) ? kNan : std::ranges::max(flow);
}

Matches match_days(const PeakFile& file, const Record& record) {
  Matches found;
  for (std::size_t i = 0; i < file.peaks.size(); ++i) {
    if (const std::optional<std::chrono::sys_days>& day = file.days[i])
      found.add(time_text(*day).substr(0, 10), file.peaks[i] * file.m3s_per_unit.value(), highest_near(record, *day));
  }
  return found;
}

/// For the peaks without a day. A year is skipped if a gap lies where the model has its highest flood.
Matches match_years(const PeakFile& file, const Record& record, const YearRule& rule, const ModelRun& run) {
  const std::vector<Year> years = split_years(record, rule);
  const std::vector<AnnualMaximum> modelled = highest_of_years(run.flow_mm, years);
  Matches found;
  for (const AnnualMaximum& mean : annual_flow_maxima(record, years)) {
    const auto i = static_cast<std::size_t>(std::ranges::find(file.known_years, mean.year) - file.known_years.begin());
    if (i == file.peaks.size() || file.days[i]) continue;
    const auto flood = std::ranges::find(modelled, mean.year, &AnnualMaximum::year);
    if (flood != modelled.end() && std::isnan(highest_near(record, std::chrono::floor<std::chrono::days>(
                                                                       end_of(record, flood->step) - record.step))))
      continue;
    found.add(std::to_string(mean.year), file.peaks[i] * file.m3s_per_unit.value(), mean.value);
  }
  return found;
}

/// By day where that can be done, and else by whichever of the usual years suits the peaks best.
Matches match_floods(const PeakFile& file, const Record& record, const ScreenedRecord& input, const ModelRun& run) {
  constexpr int kJanuary = 1, kOctober = 10;
  Matches best = match_days(file, record);
  if (!best.log_ratios.empty()) return best;
  for (const int month : {input.year_start_month, kJanuary, kOctober}) {
    Matches other = match_years(file, record, {file.year_start_month.value_or(month), input.max_missing}, run);
    if (doubt_of(other) < doubt_of(best)) best = std::move(other);
  }
  return best;
}

/// The record with the model's flow in place of the gauge's, where it has rain.
Record with_modelled_flow(Record record, const ContinuousFit& fit) {
  const double unit = fit.scaled.scenario.continuous.value().peak_factor * m3s_per_mm(fit.area_km2, step_h(record));
  for (std::size_t i = 0; i < length(record); ++i)
    record.flow_m3s[i] = std::isnan(record.rain_mm.front()[i]) ? kNan : unit * fit.run.flow_mm[i];
  return record;
}

}  // namespace

GaugedPeaks match_peaks(const ContinuousOptions& method, const ContinuousFit& fit, Analysis& analysis) {
  const std::string path = method.peaks.value().string();
  const PeakFile file =
      read_peak_file(path, {.column = method.peaks_column,
                            .date_order = method.peaks_date_order,
                            .names = {.column = option_name("peaks_column"), .unit = option_name("peaks_unit")},
                            .unit = method.peaks_unit,
                            .for_fit = false});
  analysis.warnings.add_all(file.warnings);
  analysis.input.readings.insert(analysis.input.readings.end(), file.readings.begin(), file.readings.end());
  analysis.folder.inputs.emplace_back(path);
  std::vector<AnnualMaximum> years = peaks_by_year(file, path);

  const ScreenedRecord& input = analysis.input;
  Matches matches = match_floods(file, input.record, input, fit.run);
  const bool gauged = !matches.log_ratios.empty();
  if (!gauged) matches = match_floods(file, with_modelled_flow(input.record, fit), input, fit.run);
  if (matches.log_ratios.empty()) {
    throw InputError(
        fault::kTooFew, path,
        fmt::format(
            "none of its years is a whole year of the record, which runs from {} to {}; give peaks of those years",
            input.years.front().number, input.years.back().number));
  }
  const double ratio = matches.peaks_m3s / matches.means_m3s;
  // The model may be off by half where it was not calibrated.
  if (ratio < (gauged ? kLeastPeakOverMean : 0.5) || ratio > kMostPeakOverMean) {
    throw InputError(fault::kConflict, path,
                     fmt::format("its peaks are {:.3g} times the record's highest flows of the same floods; expected 1 "
                                 "to {}. Check that they are of the same gauge, their unit, and their years or dates",
                                 ratio, kMostPeakOverMean));
  }
  if (!gauged) {
    analysis.warnings.add("peaks-without-flow", path,
                          "none of its floods has gauged flow, so its peaks are set against the model's, and the "
                          "factor takes up the model's error too");
  } else if (!matches.misfits.empty()) {
    analysis.warnings.add(
        "peak-of-another-flood", path,
        fmt::format(
            "the peak of {} is below the record's highest flow of that time, or over {} times it, so the factor "
            "may be wrong. Give each peak its date, and check it; a year alone is named after its last month",
            fmt::join(matches.misfits, ", "), kMostPeakOverMean));
  }
  const double factor = std::max(ratio, 1.0);
  if (factor < kLeastLikelyFactor && step_h(input.record) > 1) {
    analysis.warnings.add(
        "peaks-like-means", path,
        fmt::format("its peaks give a factor of only {:.2f}. If they are the highest {} flows, and not instantaneous "
                    "peaks, the floods are too low for peaks",
                    factor, mean_over(step_h(input.record))));
  }
  return {std::move(years), factor, matches.log_ratios.size(), log_standard_error(matches)};
}

}  // namespace spate::record_analysis
