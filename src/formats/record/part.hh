// A record is a list of series. Each file gives a part of one or more of them, and the parts are joined on time.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/columns/series.hh"
#include "formats/rain/depths.hh"
#include "spate/core/numerics.hh"
#include "spate/formats/record_file.hh"

namespace spate::record {

using std::chrono::seconds;
using std::chrono::sys_seconds;
using table::Term;

inline constexpr seconds kDay = std::chrono::days(1);

inline double in_hours(seconds span) { return static_cast<double>(span.count()) / 3600; }
inline std::string step_text(seconds step) { return rain::step_text(in_hours(step)); }

/// Of those that are not gaps.
inline double highest(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0,
                         [](double most, double each) { return std::max(most, each); });
}

/// What is looked for in a record's files.
struct Search {
  const RecordOptions* options = nullptr;
  std::vector<table::Wanted> series;  ///< the gauges, then the flow, then the weather
  bool in_several_files = false;      ///< so that a file may lack a series, and an option may be meant for another file
  std::set<std::string> unused;       ///< the options that no file has had a use for so far, as messages call them
};

/// The unit that the options give a quantity.
std::optional<FileUnit> unit_given_for(Term quantity, const RecordOptions& options);

/// What a value is of its step.
enum class Measure : std::uint8_t { total, mean, reading_at_end };

/// What the times of a file without zones show of summer time.
struct ClockChanges {
  bool are_undone = false;             ///< the summers that end in the file are moved to standard time
  std::optional<sys_seconds> unended;  ///< where the clock seems to go forward, and the file ends before it goes back
};

/// One series of one file, on even steps.
struct Part {
  std::size_t series = 0;  ///< its place in `Search::series`
  Term quantity = Term::rain;
  std::string name, station;
  bool is_stand_in = false;  ///< it lacks the name that was asked for, but is the file's only one of its quantity
  Measure measure = Measure::total;
  sys_seconds first_end;
  seconds step{};
  std::vector<double> values;        ///< in mm, m³/s or °C, with NaN for a gap
  std::vector<std::uint32_t> lines;  ///< of each step's row; 0 if it has none
  std::optional<seconds> zone;       ///< how far its times are ahead of UTC, if the file says
  bool names_days = false;           ///< its dates have no time of day
  seconds most_dry{};                ///< if it lists wet steps only: the longest time without a row that is dry
  ClockChanges clock_changes;
  double first_total = kNan, last_total = kNan;  ///< in mm, if it was a running total
  Reading reading;

  [[nodiscard]] sys_seconds end_of(std::size_t i) const { return first_end + step * static_cast<seconds::rep>(i); }
  [[nodiscard]] sys_seconds start() const { return first_end - step; }
  [[nodiscard]] sys_seconds end() const { return end_of(values.size()) - step; }
};

/// Adds the file's parts to `parts`, and its hash and warnings to `result`. Throws InputError, also if it gives none.
void read_parts(const std::filesystem::path& path, Search& search, std::vector<Part>& parts, RecordFile& result);

/// Throws InputError if the rain of a part that has no unit cannot be taken for mm.
void check_assumed_mm(const Part& rain);

/// Throws InputError if no place has so much rain.
void check_rain_total(const Part& rain);

/// Puts the parts on one clock, and all but the weather on one step, which is the rain's unless another is longer.
/// Throws InputError.
void align(std::vector<Part>& parts, const Search& search, Warnings& warnings);

/// Puts a part of the weather on the record's steps, as far as it reaches. A step that holds any of a gap is a gap.
void fit_weather(Part& weather, sys_seconds first_end, sys_seconds last_end, seconds step);

/// Makes one part of each series, all over the same steps. Throws InputError if the parts disagree.
std::vector<Part> join(std::vector<Part> parts, const Search& search, Warnings& warnings);

}  // namespace spate::record
