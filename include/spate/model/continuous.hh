// A catchment that remembers its wetness: a soil-moisture model, and the record of weather that it runs on.
// docs/continuous.md gives the equations.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "spate/model/schema.hh"

namespace spate {

/// Series of one length, on an even grid of time.
struct Weather {
  std::chrono::sys_seconds first_end;  ///< of the first step
  std::chrono::seconds step{3600};
  std::vector<float> rain_mm;         ///< with snow; NaN for a gap, in which nothing falls or evaporates
  std::vector<float> evaporation_mm;  ///< potential
  std::vector<float> temperature_c;   ///< empty for a catchment without snow
};

/// Whether it has steps, and its series agree in length.
bool is_sound(const Weather& weather);

inline double step_h(const Weather& weather) { return static_cast<double>(weather.step.count()) / 3600; }

/// The number of steps nearest to a duration; at least one.
std::size_t steps_in(const Weather& weather, double duration_h);

/// When a step begins, and that as the days since 1 January.
std::chrono::sys_seconds start_of(const Weather& weather, std::size_t step);
int day_of_year(std::chrono::sys_seconds time);

/// The length of the record without its gaps.
double years_of_rain(const Weather& weather);

/// GR4 (Perrin and others, 2003) with two linear stores for its unit hydrograph, and degree-day snow.
struct SoilModel {
  double soil_capacity_mm = 300;
  double exchange_mm_day = 0;
  double routing_capacity_mm = 70;
  double delay_h = 6;
  double lag_h = 0;
  double melt_mm_c_day = 3;
  double temperature_spread_c = 1;
  double rain_factor = 1;
  double evaporation_factor = 1;
  double temperature_shift_c = 0;
  bool operator==(const SoilModel&) const = default;
};

/// The mean shape of the tail of daily rain at 15,137 gauges is 0.11 (Papalexiou and Koutsoyiannis, 2013).
inline constexpr double kUsualTailShape = 0.11;

/// It takes the place of a scenario's depth, pattern, loss, routing and baseflow. The storm's duration is then fixed.
struct ContinuousCatchment {
  std::shared_ptr<const Weather> weather;  ///< scenarios share the one copy
  SoilModel model;
  double peak_factor = 1;                      ///< on all the modelled flow
  double event_factor = 1;                     ///< on that of the drawn events as well, to match the continuous run
  std::optional<double> instantaneous_factor;  ///< a flood's peak over the mean flow of its highest step
  double tail_shape = kUsualTailShape;         ///< of the generalised Pareto distribution of the deepest storms
  bool operator==(const ContinuousCatchment& other) const;
};

/// The hours over which the catchment's floods are means. Nothing if they stand for peaks: that is, with an
/// instantaneous factor, or with steps of an hour or less.
std::optional<double> averaging_h(const ContinuousCatchment& catchment);

/// "daily mean" or "3-hour mean".
std::string mean_over(double hours);

namespace schema {

/// A number of the soil model, as a key of [continuous].
struct SoilParameter {
  double SoilModel::*value;
  Parameter::Input input;
  bool of_snow = false;     ///< it does nothing without temperatures
  bool of_climate = false;  ///< it changes the weather, and is not calibrated
};

inline constexpr auto kSoilParameters = std::to_array<SoilParameter>({
    {&SoilModel::soil_capacity_mm,
     {"soil_capacity_mm", "mm", positive(1, 1e5), kNoDefault, "the most water that the soil holds"}},
    {&SoilModel::exchange_mm_day,
     {"exchange_mm_day", "mm day-1", exactly(-100, 100), 0, "the gain from groundwater at a full routing store"}},
    {&SoilModel::routing_capacity_mm,
     {"routing_capacity_mm", "mm", positive(0.5, 1e5), kNoDefault, "the size of the routing store"}},
    {&SoilModel::delay_h,
     {"delay_h", "h", positive(0.001, 1000), kNoDefault, "the storage time of each of the two delay stores"}},
    {&SoilModel::lag_h,
     {"lag_h", "h", positive(0, 240), 0, "the delay of all flow; a part of a step shares it between two steps"}},
    {&SoilModel::melt_mm_c_day,
     {"melt_mm_c_day", "mm K-1 day-1", positive(0.01, 100), 3, "the snow that melts in a day at 1 °C"},
     true},
    {&SoilModel::temperature_spread_c,
     {"temperature_spread_c", "K", positive(0, 10), 1, "the difference between neighbouring bands of snow"},
     true},
    {&SoilModel::rain_factor,
     {"rain_factor", "1", positive(0.01, 10), 1, "a factor on all the recorded rain"},
     false,
     true},
    {&SoilModel::evaporation_factor,
     {"evaporation_factor", "1", positive(0, 10), 1, "a factor on the potential evaporation"},
     false,
     true},
    {&SoilModel::temperature_shift_c,
     {"temperature_shift_c", "K", exactly(-20, 20), 0, "what is added to every temperature"},
     true,
     true},
});

}  // namespace schema
}  // namespace spate
