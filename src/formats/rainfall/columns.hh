// What each column of a rainfall table holds. A depth takes its duration and its rarity from its column's heading or
// else from its row, so durations may run down or across, or the table may be a long one.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/rainfall/header.hh"
#include "spate/formats/units.hh"

namespace spate::rainfall {

struct RainColumn {
  std::size_t index = 0;
  std::optional<double> duration_h, ari_years;

  /// What tells it from the others.
  [[nodiscard]] double key() const { return ari_years.value_or(duration_h.value_or(1)); }
};

struct RarityColumn {
  std::size_t index = 0;
  Scale scale = Scale::unknown;
};

struct Columns {
  std::vector<RainColumn> rain;
  std::vector<std::size_t> durations;  ///< the first is used, and any other must agree with it
  std::vector<RarityColumn> rarities;  ///< likewise
  std::optional<std::size_t> units;
  std::vector<std::size_t> text;  ///< remarks, or empty; a number there is out of its place
  Scale scale = Scale::unknown;   ///< of bare numbers, by the titles
  std::optional<FileUnit> unit;   ///< nothing only if a column of units gives it
  std::string unit_source;
};

/// Throws InputError if a heading is not understood.
Columns find_columns(const Header& header);

/// Finds the unit of the rain from all that the file says. Throws InputError if that leaves any doubt.
void find_unit(const Header& header, Columns& columns);

/// What was read, as in "rain of 3 durations below line 2, with years as ARIs".
std::string describe_rain(const Header& header, const Columns& columns, std::size_t durations);

/// What to tell a user of a label that is not clear.
std::string unclear_duration(const Label& label, const table::Layout& layout);
std::string unclear_rarity(const Label& label, const table::Layout& layout);

}  // namespace spate::rainfall
