// What the heading of a column says: "Rainfall (mm/h)" is rain, in mm/h.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "spate/formats/rain_file.hh"

namespace spate::rain {

struct Heading {
  std::string name;  ///< without its unit of rain, and in the form of `column_key`
  std::optional<RainUnit> rain_unit;
  std::optional<double> time_unit_h;
  bool names_rain = false;
  bool names_time = false;
  bool names_date = false;
};

Heading read_heading(std::string_view text);

}  // namespace spate::rain
