// What `analyse` does around every method: the usable years, the annual maxima, and the head and foot of the case.
#include "spate/workflows/analyse.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "workflows/analyse/methods.hh"

namespace spate {
namespace record_analysis {
namespace {

/// One annual maximum has no spread.
constexpr std::ptrdiff_t kFewestYears = 2;

/// A record of under ten years gets a warning. Half a year of it may be gaps.
constexpr double kShortRecordYears = 9.5;

/// The durations that tables of design rainfall usually list.
constexpr std::array kCustomaryMinutes{5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 4320, 10080};

/// Leaves one series of rain, with gaps for the years that are left out if `whole_years`, and returns the years that
/// it holds.
double keep_usable_rain(ScreenedRecord& input, bool whole_years) {
  Record& record = input.record;
  const auto usable = std::ranges::count(input.years, true, &Year::rain_usable);
  if (usable < kFewestYears) {
    throw InputError(fault::kTooFew, input.path,
                     fmt::format("too short for frequency analysis: found {} of rain in {}; at least {} are needed, "
                                 "and 20 are better. `spate calibrate` can fit a routing to a short record",
                                 counted(static_cast<double>(usable), "usable year"),
                                 counted(std::ceil(static_cast<double>(length(record)) * step_h(record) / 24), "day"),
                                 kFewestYears));
  }
  std::vector<double> rain = mean_rain_mm(record);
  for (const Year& year : input.years) {
    if (whole_years && !year.rain_usable)
      std::ranges::fill(std::span(rain).subspan(year.steps.first, year.steps.end - year.steps.first), kNan);
  }
  const auto known = std::ranges::count_if(rain, [](double depth) { return !std::isnan(depth); });
  record.gauges.resize(1);
  record.rain_mm.resize(1);
  record.rain_mm.front() = std::move(rain);
  return static_cast<double>(known) * step_h(record) / kMeanYearH;
}

void warn_of_record(Analysis& analysis, bool continuous) {
  if (analysis.years < kShortRecordYears) {
    analysis.warnings.add(
        "short-record", "",
        fmt::format("{:.1f} years of rain say little about rare storms; 20 years or more are better", analysis.years));
  }
  if (const double step = step_h(analysis.input.record); step > 1 && !continuous) {
    analysis.warnings.add("coarse-record", "",
                          fmt::format("steps of {:g} h hide shorter bursts and peaks; the case suits only a catchment "
                                      "that takes several steps to respond",
                                      step));
  }
}

void add_rain_maxima(Analysis& analysis) {
  const Record& record = analysis.input.record;
  std::string text = "year,duration_h,depth_mm\n";
  const auto add = [&](double duration_h, std::size_t steps) {
    RainMaxima maxima{duration_h, annual_rain_maxima(record.rain_mm.front(), analysis.input.years, steps)};
    double sum_mm = 0;
    for (const AnnualMaximum& each : maxima.years) {
      text += fmt::format("{},{:g},{:g}\n", each.year, duration_h, each.value);
      sum_mm += each.value;
    }
    maxima.mean_mm = sum_mm / static_cast<double>(maxima.years.size());
    analysis.rain_maxima.push_back(std::move(maxima));
  };
  add(step_h(record), 1);
  for (const int count : kCustomaryMinutes) {
    const std::chrono::minutes duration(count);
    if (duration > record.step && (duration % record.step).count() == 0)
      add(count / 60.0, static_cast<std::size_t>(duration / record.step));
  }
  analysis.folder.files.push_back({"rain-maxima.csv", text});
}

/// Adds the file of annual peaks, and [observed] if they can be fitted.
void add_flow_check(Analysis& analysis) {
  add_flow_maxima(analysis);
  const std::string failure = observe_maxima(
      analysis, kFlowMaximaFile, analysis.flow_maxima,
      fmt::format(
          "The record's annual peaks, in years from month {}. They check the result, and were not calibrated on.",
          analysis.input.year_start_month));
  if (failure.empty()) return;
  analysis.warnings.add("no-observed-peaks", "",
                        "the case has no [observed] annual peaks to check its floods against: " + failure);
}

void add_provenance(std::string_view written_by, Analysis& analysis) {
  CaseDocument& document = analysis.folder.document;
  const std::vector<HashedFile>& files = analysis.input.files;
  std::string hashes = files.empty() ? "" : " with SHA-256";
  for (const auto& [path, sha256] : files) {
    hashes += "\n" + sha256;
    if (files.size() > 1) hashes += "  " + printable(std::filesystem::path(path).filename().string());
  }
  document.comment("",
                   fmt::format("Written by {} from {:.1f} years of the record{}", written_by, analysis.years, hashes));
  if (!analysis.to_supply.empty())
    document.comment("", fmt::format("NOT CALIBRATED: you must supply each value that reads \"{}\".", kSupply));
}

}  // namespace
}  // namespace record_analysis

Analysis analyse(RecordSource source, const AnalyseOptions& options) {
  using namespace record_analysis;
  kDryHoursOption.check(options.dry_hours);
  const auto require_area = [&](bool gauged) {
    if (!gauged || options.area_km2) return;
    throw InputError(fault::kMissing, option_name("area_km2"),
                     "is needed for a record with flow; give the catchment's area");
  };
  require_area(has_flow(source));
  // The soil model takes every step that is known, and its method does its own checks against the gauge.
  const bool continuous = std::holds_alternative<ContinuousOptions>(options.method);
  source.screening.for_soil_model = continuous;
  Analysis analysis;
  analysis.input = screen_record(std::move(source), options.area_km2);
  const bool gauged = !analysis.input.record.flow_m3s.empty();
  require_area(gauged);
  analysis.title =
      record_name(analysis.input) + (gauged ? ": rain and flow" : ": rain alone, losses and routing not calibrated");
  for (const HashedFile& file : analysis.input.files) analysis.folder.inputs.emplace_back(file.path);
  analysis.warnings = analysis.input.warnings;
  if (!continuous) analysis.warnings.add_all(years_left_out(analysis.input.record, analysis.input.years));
  analysis.years = keep_usable_rain(analysis.input, !continuous);
  warn_of_record(analysis, continuous);

  analysis.folder.document.set("title", printable(analysis.title));
  if (options.area_km2) {
    analysis.folder.document.set("catchment.area_km2", *options.area_km2);
  } else {
    leave_to_user(analysis, "catchment.area_km2");
  }
  std::visit(
      [&]<class Method>(const Method& method) {
        analysis.method = Method::kName;
        apply_method(method, options, analysis);
      },
      options.method);
  add_rain_maxima(analysis);
  if (gauged && !continuous) add_flow_check(analysis);
  add_case_warnings(options.spelling, analysis);
  add_provenance(options.written_by, analysis);
  return analysis;
}

}  // namespace spate
