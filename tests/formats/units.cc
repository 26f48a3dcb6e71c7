#include "spate/formats/units.hh"

#include "spate/core/units.hh"
#include "support/catch.hh"

using namespace spate;

TEST_CASE("the spellings of a unit agree") {
  const std::vector<std::vector<const char*>> spellings{
      {"mm", "MM", "(mm)", "Millimetres", "l/m²", "kg m-2"},
      {"0.1 mm", "0,1mm", ".1 mm", "1/10 mm", "tenths of a millimetre", "tenths of mm"},
      {"in", "inches", "[in.]", "Inch"},
      {"0.01 in", "hundredths of an inch"},
      {"mm/h", "mm/hr", "mm h-1", "mm·h⁻¹", "mm_h", "mm per hour", "mm/60 min", "mmh"},
      {"l/s/ha", "l/(s·ha)", "L s-1 ha-1", "l/s.ha", "l/(s*ha)", "lsha", "litres per second per hectare"},
      {"m3/s", "m³/s", "m^3/s", "m3 s-1", "m3s", "cumecs", "CMS", "cubic metres per second", "mÂ³/s", "m**3/s"},
      {"l/s", "dm³/s", "L/sec", "lps"},
      {"ML/d", "Ml/day", "ml_d", "megalitres per day", "MLD", "1000 m3/d", "dam³/d"},
      {"cfs", "ft^3/s", "ft³/s", "cubic feet per second", "cusecs", "cu ft/s"},
      {"kcfs", "1000 cfs", "1,000 ft3/s", "thousand cfs", "10³ cfs"},
      {"m/km", "‰", "mm/m"},
      {"mi", "miles"},
      {"min", "Minutes"},
      {"km2", "km²", "sq km"}};
  for (const auto& group : spellings) {
    for (const char* text : group) {
      INFO(text);
      CHECK(unit_name(parse_unit(text).value_or(FileUnit{.scale = -1})) == group[0]);
    }
  }
}

TEST_CASE("units have their sizes") {
  const auto size = [](const char* text) { return mm_in_step(parse_unit(text).value(), 1); };
  CHECK(size("m") == 1000);
  CHECK(size("cm/d") == Approx(10.0 / 24));
  CHECK(size("in/15 min") == Approx(101.6));
  CHECK(size("l/s/ha") == Approx(0.36));
  CHECK(size("m3/s/km2") == Approx(3.6));
  CHECK(size("ML/d") == Approx(1 / 86.4));
  CHECK(size("kcfs") == Approx(1000 * kM3sPerCfs));
  CHECK(size("days") == 24);
}

TEST_CASE("what is only part of a unit is none") {
  for (const char* text :
       {"", "mm/10", "mm x 10", "0.2 mm", "mm/month", "ML", "m3", "ml/s", "gal/min", "mgd", "mm rain"}) {
    INFO(text);
    CHECK_FALSE(parse_unit(text));
  }
  CHECK_FALSE(parse_unit("cfs", FileUnit::Kind::depth));
}
