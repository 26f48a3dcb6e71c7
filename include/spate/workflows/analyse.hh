// From a record of rain, with or without flow, to a case. docs/records.md gives the methods.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/formats/units.hh"
#include "spate/records/cores.hh"
#include "spate/records/ignar.hh"
#include "spate/records/weather.hh"
#include "spate/store/case_folder.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/screening.hh"

namespace spate {

/// Rahman's joint probability method: a partial series of storm cores, with initial and continuing losses.
struct RahmanOptions {
  static constexpr std::string_view kName = "rahman";
  enum class Durations : std::uint8_t { exponential, recorded };
  enum class Calibration : std::uint8_t {
    balanced,  ///< so that the modelled peaks and volumes add up to those observed
    per_event  ///< the medians of each flood's own fit, as Rahman prints it
  };

  double events_per_year = CoreRule().per_year;  ///< the cores to keep
  double f1 = CoreRule().storm_ratio;            ///< a storm is significant with this share of the 2-year rain,
  double f2 = CoreRule().part_ratio;             ///< or if any part of it has this share
  double shortest_core_hours = CoreRule().shortest_h;
  double longest_core_hours = CoreRule().longest_h;
  std::optional<std::filesystem::path> design_rain;  ///< a case that gives the 2-year rain in place of the record
  std::optional<Durations> durations;                ///< by default exponential, unless a test rejects it
  double pattern_group_hours = 12;                   ///< the duration that parts the two groups of patterns
  double runoff_threshold = 0.01;                    ///< the direct runoff, in mm/h, that ends the initial loss
  Calibration calibration = Calibration::balanced;
  std::string routing = "nonlinear-storage";  ///< as routing.method in a case
  std::optional<double> storage_exponent;     ///< the m of a nonlinear storage; by default 0.8
};

inline constexpr auto kRahmanNumbers = std::to_array<std::pair<NumberOption, double RahmanOptions::*>>({
    {{"f1", 0.01, 10}, &RahmanOptions::f1},
    {{"f2", 0.01, 10}, &RahmanOptions::f2},
    {{"events_per_year", 1, 100}, &RahmanOptions::events_per_year},
    {{"longest_core_hours", 1, 1000}, &RahmanOptions::longest_core_hours},
    {{"shortest_core_hours", 0.05, 1000}, &RahmanOptions::shortest_core_hours},
    {{"pattern_group_hours", 0.05, 1000}, &RahmanOptions::pattern_group_hours},
    {{"runoff_threshold", 1e-6, 10}, &RahmanOptions::runoff_threshold},
});
inline constexpr NumberOption kStorageExponentOption{"storage_exponent", 0.2, 1};

/// Ignar and Bogardi's (1993) method: one storm a year, with a beta pattern, a curve number and Wackermann's routing.
struct IgnarOptions {
  static constexpr std::string_view kName = "ignar";

  double storm_above_mm = StormRule().depth_mm;   ///< the depth that a storm must pass,
  double storm_above_h = StormRule().duration_h;  ///< and the duration
  double floods_per_year = 5;                     ///< how many of the deepest storms set the losses
};

inline constexpr auto kIgnarNumbers = std::to_array<std::pair<NumberOption, double IgnarOptions::*>>({
    {{"floods_per_year", 0.1, 1000}, &IgnarOptions::floods_per_year},
    {{"storm_above_mm", 0, 1000}, &IgnarOptions::storm_above_mm},
    {{"storm_above_h", 0.1, 240}, &IgnarOptions::storm_above_h},
});

/// A soil-moisture model that is calibrated on the gauged flow and run over all the rain. Storms are then drawn on its
/// states. docs/continuous.md gives the method.
struct ContinuousOptions {
  static constexpr std::string_view kName = "continuous";

  std::optional<std::filesystem::path> peaks;  ///< of instantaneous annual peaks, for some years of a coarser record
  std::optional<std::string> peaks_column;
  std::optional<FileUnit> peaks_unit;    ///< of flow, for a file that does not say
  std::optional<Hemisphere> hemisphere;  ///< for a record without evaporation; by default from its temperature or flow
  std::optional<DateOrder> peaks_date_order;
  bool uncertainty = true;  ///< whether the case gets an [uncertainty]
};

struct AnalyseOptions {
  std::optional<double> area_km2;       ///< needed with flow
  double dry_hours = CoreRule().dry_h;  ///< the dry spell that parts two storms
  std::variant<RahmanOptions, IgnarOptions, ContinuousOptions> method;
  std::string written_by = "spate::analyse";  ///< the program or command, for the comment at the top of the case
  OptionSpelling spelling;  ///< how the warnings in the case name options; by default as the library does
};

inline constexpr NumberOption kDryHoursOption{"dry_hours", 0.05, 240};

/// One number that a method found.
struct Figure {
  std::string key;
  std::string label;  ///< for people, with its unit
  double value = 0;
};

struct FigureGroup {
  std::string name;  ///< such as "storms", "loss" or "calibration"
  std::vector<Figure> figures;
};

struct RainMaxima {
  double duration_h = 0;
  std::vector<AnnualMaximum> years;
  double mean_mm = 0;
};

struct Analysis {
  std::string title;
  std::string_view method;
  ScreenedRecord input;  ///< with one series of rain, the mean of the gauges, and gaps for the years left out
  double years = 0;      ///< of rain, not counting gaps
  std::vector<FigureGroup> summary;
  std::vector<RainMaxima> rain_maxima;  ///< at one step, and at the customary durations that are whole steps
  std::vector<AnnualMaximum> flow_maxima;
  CaseFolder folder;                   ///< for `save_case`
  std::vector<std::string> to_supply;  ///< the keys that the record cannot give; the case will not run without them
  Warnings warnings;
  std::optional<double> averaging_h;  ///< if the case's floods are mean flows over so many hours, and not peaks
};

/// Screens the record, and fits the method's storms to its rain and its losses and routing to its flow. Nothing is
/// written. Throws InputError, also if the record has too few years, storms or floods.
Analysis analyse(RecordSource source, const AnalyseOptions& options = {});

}  // namespace spate
