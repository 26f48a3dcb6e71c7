#include "spate/formats/reading.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/text.hh"

namespace spate {

void Reading::leave_out(std::string_view reason, std::size_t line, std::size_t rows) {
  if (rows == 0) return;
  auto group = std::ranges::find(left_out, reason, &RowsLeftOut::reason);
  if (group == left_out.end()) group = left_out.insert(group, {std::string(reason), 0, line});
  group->rows += rows;
}

std::string Reading::text() const {
  std::string line = fmt::format("Read {}: {}{}", file, column, running_total ? " as a running total" : "");
  if (!unit.empty())
    line += fmt::format(", in {} ({})", unit == "in" ? "inches" : unit,
                        unit_source.empty() ? "assumed" : "from " + unit_source);
  line += fmt::format("; {} used", counted(static_cast<double>(rows_used), "row"));
  for (const auto& [reason, rows, first_line] : left_out) {
    line += fmt::format("; {} left out ({}, {} line {})", counted(static_cast<double>(rows), "row"), reason,
                        rows == 1 ? "on" : "from", first_line);
  }
  return line + (left_out.empty() ? ", none left out." : ".");
}

}  // namespace spate
