// The units in which users' files give their numbers. docs/data-files.md lists them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace spate {

struct FileUnit {
  enum class Kind : std::uint8_t { depth, flow, time, area, share, distance, temperature };

  Kind kind = Kind::depth;
  double scale = 1;             ///< the mm, m³/s, hours, km², wholes, km or °C in one of it
  std::optional<double> per_h;  ///< of a depth that is a rate: the hours in which it falls
  double zero_c = 0;            ///< of a temperature: the °C at which it reads 0

  /// True of two spellings of one unit, such as 0.36 mm/h and l/s/ha.
  bool operator==(const FileUnit& other) const;
};

/// The unit for "0.1 mm", "inches per hour", "l/s/ha", "m³ s⁻¹", "ML/d", "min", "°F" and the like; nothing for any
/// other text.
std::optional<FileUnit> parse_unit(std::string_view text);

/// The same, but nothing for a unit of another kind.
std::optional<FileUnit> parse_unit(std::string_view text, FileUnit::Kind kind);

/// Its usual spelling: "0.1 mm", "in/h", "m3/s", "cfs".
std::string unit_name(const FileUnit& unit);

/// The mm that fall in a step of `step_h` for each one of a unit of depth, or of a rate.
inline double mm_in_step(const FileUnit& unit, double step_h) {
  return unit.scale * (step_h / unit.per_h.value_or(step_h));
}

}  // namespace spate
