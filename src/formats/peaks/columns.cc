#include "formats/peaks/columns.hh"

#include <algorithm>
#include <initializer_list>

#include "formats/table/cells.hh"
#include "formats/table/number.hh"

namespace spate::peaks {
namespace {

using Words = std::initializer_list<std::string_view>;

bool has_any(std::string_view key, Words words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return key.find(word) != std::string_view::npos; });
}

}  // namespace

bool describes_columns(const TableReader& table) {
  bool formats = table.width() > 1;
  bool unit = false;
  bool number = false;
  for (std::size_t i = 0; i < table.width(); ++i) {
    const std::string_view cell = table.cell(i);
    formats = formats && table::is_rdb_format(cell);
    unit = unit || !flow_unit(cell).empty();
    number = number || table::starts_like_number(cell);
  }
  return formats || (unit && !number);
}

std::string flow_unit(std::string_view heading) {
  const std::string key = column_key(heading);
  // Thousands of a unit are another unit. The heading is searched for kcfs, since the key of peak_cfs ends so too.
  if (has_any(key, {"1000", "1,000", "thousand", "10^", "10³"}) ||
      (has_any(heading, {"kcfs", "KCFS", "Kcfs"}) && !has_any(heading, {"eakcfs", "EAKCFS"}))) {
    return "";
  }
  const auto ends = [&](Words words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return key.ends_with(word); });
  };
  if (ends({"cfs", "ft3/s", "ft³/s", "ft^3/s", "ft3s", "cusecs"})) return "cfs";
  if (ends({"m3s", "m3/s", "m³/s", "m^3/s", "m3s1", "m3/sec", "cms", "cumec", "cumecs"}) && !ends({"dm3/s", "dm³/s"})) {
    return "m3/s";
  }
  return ends({"l/s", "dm3/s", "dm³/s"}) && !ends({"ml/s", "gal/s"}) ? "l/s" : "";
}

}  // namespace spate::peaks
