// How much of a record can be trusted, and its annual maxima. docs/records.md gives the rules.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/units.hh"
#include "spate/records/record.hh"

namespace spate {

/// A time as in "1979-03-01 13:00".
std::string time_text(std::chrono::sys_seconds time);

struct Suspect {
  enum class Series : std::uint8_t { rain, flow };

  Stretch steps;
  Series series = Series::rain;
  std::optional<std::size_t> gauge;  ///< of the rain; none if it concerns them all
  std::string reason;                ///< with its figures, but without the dates
};

/// The stretches that cannot be right, in order of time. Rain is compared with runoff only if the area is known.
/// `most_dry_days` is the longest believable spell without rain; by default it comes from the record.
std::vector<Suspect> find_suspects(const Record& record, std::optional<double> area_km2,
                                   std::optional<double> most_dry_days = std::nullopt);

/// Changes the record's suspects to those of a soil model. That needs the snow that did not run off, and would be
/// misled by months on end of one flow.
void suit_to_soil_model(const Record& record, std::vector<Suspect>& suspects);

/// "1979-03-01 13:00 to 1979-03-08 09:00", from the start of the first step to the end of the last.
std::string stretch_text(const Record& record, Stretch steps);

/// The median of the years' longest spells without rain, in steps; nothing for a record of under three years.
std::optional<double> usual_dry_spell(std::span<const double> rain_mm, double step_h);

/// The envelope of the world's greatest falls in D hours, 422·D^0.475 mm (WMO, 2009, Manual on Estimation of Probable
/// Maximum Precipitation).
double world_record_mm(double duration_h);

/// Over the steps that have both.
struct Balance {
  double rain_mm = 0, runoff_mm = 0;
};

/// The record's total rain and runoff, as depths over the catchment.
Balance water_balance(const Record& record, double area_km2);

/// Turns the suspect values into gaps.
void leave_out(Record& record, std::span<const Suspect> suspects);

struct YearRule {
  std::optional<int> start_month;  ///< 1 to 12; by default `default_start_month`
  double most_missing = 0.2;       ///< the share of a year that may be gaps, or lie outside the record
};

/// The month in which the record starts, if it is whole years from the first of that month. Otherwise January for
/// rain alone, and with flow the month after the one whose greatest flows are least.
int default_start_month(const Record& record);

/// The month after the one whose greatest flows are least, of those that are gauged. For a soil model, which also has
/// floods in the others.
int quiet_start_month(const Record& record);

struct Year {
  int number = 0;           ///< the calendar year in which it ends
  Stretch steps;            ///< the part of it that the record covers
  double rain_missing = 1;  ///< the share of the whole year in which some gauge has no value
  double flow_missing = 1;
  bool rain_usable = false, flow_usable = false;
};

/// Every year that the record touches.
std::vector<Year> split_years(const Record& record, const YearRule& rule = {});

/// A warning each for the rain and the flow, naming the years that are left out; none if all are usable.
Warnings years_left_out(const Record& record, std::span<const Year> years);

/// The mean of the gauges, and a gap where any has one.
std::vector<double> mean_rain_mm(const Record& record);

struct AnnualMaximum {
  int year = 0;
  std::size_t step = 0;  ///< of the peak, or the last of the rain
  double value = 0;
};

/// The highest flow, in m³/s, of each year whose flow is usable.
std::vector<AnnualMaximum> annual_flow_maxima(const Record& record, std::span<const Year> years);

/// The greatest depth in `steps` successive steps, for the years whose rain is usable. A window belongs to the year in
/// which it ends. One with a gap counts with the rain that it is known to hold.
std::vector<AnnualMaximum> annual_rain_maxima(std::span<const double> rain_mm, std::span<const Year> years,
                                              std::size_t steps);

}  // namespace spate
