// Which column of a table of peaks holds what.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/formats/peak_file.hh"

namespace spate::peaks {

/// Whether the current row is one of units, or of the widths and types that follow the header in RDB: 5s, 15s, 10d.
bool describes_columns(const TableReader& table);

/// The unit that ends a heading such as "peak_cfs" or "Flow (m³/s)", as `PeakFile` spells it; or else empty.
std::string flow_unit(std::string_view heading);

}  // namespace spate::peaks
