// A unit is a multiplier, a base, and what the base is divided by: 0.1 mm per h, l per s per ha. Since only the first
// base can be above the line, "mm/h", "mm h⁻¹" and "mm_h" need no telling apart.
#include "spate/formats/units.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "formats/columns/words.hh"
#include "formats/table/number.hh"
#include "spate/core/units.hh"

namespace spate {
namespace table {
namespace {

using Kind = FileUnit::Kind;
using Phrase = std::span<const Word>;

/// In mm, m³, km², hours, m³/s, mm/h, wholes and km.
enum class Dimension : std::uint8_t { length, volume, area, time, flow, rate, share, distance };

struct Base {
  std::string_view names;
  Dimension dimension;
  double size;
  int power = 0;  ///< that it needs, as the m of m³ does
};

constexpr std::string_view kMetres = "m metre metres meter meters", kFeet = "ft feet foot";
constexpr double kMegalitreM3 = 1000;

constexpr std::array kBases{
    Base{kMetres, Dimension::volume, 1, 3},
    Base{kFeet, Dimension::volume, kM3sPerCfs, 3},
    Base{"dm", Dimension::volume, 0.001, 3},
    Base{"dam", Dimension::volume, kMegalitreM3, 3},
    Base{kMetres, Dimension::area, 1e-6, 2},
    Base{"km kilometre* kilometer*", Dimension::area, 1, 2},
    Base{"mi mile miles", Dimension::area, 2.589988110336, 2},
    Base{"mm mms millimet* millimèt*", Dimension::length, 1},
    Base{"cm centimet*", Dimension::length, 10},
    Base{kMetres, Dimension::length, 1000},
    Base{"in ins inch inches", Dimension::length, 25.4},
    Base{kFeet, Dimension::length, 304.8},
    Base{"l litre litres liter liters kg", Dimension::volume, 0.001},
    Base{"ml megalitre* megaliter*", Dimension::volume, kMegalitreM3},
    Base{"ha hectare hectares", Dimension::area, 0.01},
    Base{"sqkm", Dimension::area, 1},
    Base{"s sec secs second seconds", Dimension::time, 1.0 / 3600},
    Base{"min mins minute minutes minuten", Dimension::time, 1.0 / 60},
    Base{"h hr hrs hour hours std stunde stunden uur", Dimension::time, 1},
    Base{"d day days tag tage", Dimension::time, 24},
    Base{"cms cumec cumecs", Dimension::flow, 1},
    Base{"lps", Dimension::flow, 0.001},
    Base{"mld mlday", Dimension::flow, kMegalitreM3 / 86400},
    Base{"cfs cusec cusecs", Dimension::flow, kM3sPerCfs},
    Base{"kcfs", Dimension::flow, 1000 * kM3sPerCfs},
    Base{"mmh mmhr mmph", Dimension::rate, 1},
    Base{"mmd mmday mmpd", Dimension::rate, 1.0 / 24},
    Base{"inhr inph iph", Dimension::rate, 25.4},
    Base{"lsha", Dimension::rate, 0.36},
    Base{"percent pct", Dimension::share, 0.01},
    Base{"permille promille", Dimension::share, 0.001},
    Base{"km kilometre* kilometer*", Dimension::distance, 1},
    Base{"mi mile miles", Dimension::distance, 1.609344},
    Base{"fraction ratio", Dimension::share, 1},
};

bool take_word(Phrase& words, std::string_view list) {
  if (words.empty() || !is_among(words[0].text, list)) return false;
  words = words.subspan(1);
  return true;
}

/// Only a power of ten, since "0.2 mm" is likelier a gauge's bucket than a unit.
double take_multiplier(Phrase& words) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kMultipliers{{
      {"0.1 0,1 tenth tenths tiende tienden zehntel", 0.1},
      {"0.01 0,01 hundredth hundredths", 0.01},
      {"0.001 0,001 thousandth thousandths", 0.001},
      {"10", 10},
      {"100", 100},
      {"1000 1,000 thousand thousands", 1000},
  }};
  Phrase rest = words;
  const bool inverse = take_word(rest, "1") && take_word(rest, "per");
  if (!inverse) rest = words;
  for (const auto& [list, factor] : kMultipliers) {
    if (!take_word(rest, list)) continue;
    const bool cubed = factor == 10 && !rest.empty() && rest[0].glued && take_word(rest, "3");
    take_word(rest, "of");
    take_word(rest, "a an");
    words = rest;
    return inverse ? 1 / factor : cubed ? 1000 : factor;
  }
  return 1;
}

/// Most words of a note are no unit, and their first three letters show it.
bool may_be_base(std::string_view word) {
  static const std::set<std::string_view> kStarts = [] {
    std::set<std::string_view> starts;
    for (const Base& base : kBases) {
      for (std::size_t at = 0, end = 0; at < base.names.size(); at = end + 1) {
        end = std::min(base.names.find(' ', at), base.names.size());
        starts.insert(base.names.substr(at, std::min<std::size_t>(end - at, 3)));
      }
    }
    return starts;
  }();
  return kStarts.contains(word.substr(0, 3));
}

const Base* take_base(Phrase& words) {
  Phrase rest = words;
  const int named_power = take_word(rest, "cubic cu") ? 3 : take_word(rest, "square sq") ? 2 : 0;
  if (rest.empty() || !may_be_base(rest[0].text)) return nullptr;
  for (const Base& base : kBases) {
    Phrase after = rest;
    if (!take_word(after, base.names)) continue;
    if (base.power != named_power && (named_power != 0 || !take_word(after, base.power == 3 ? "3" : "2"))) continue;
    words = after;
    return &base;
  }
  return nullptr;
}

/// Takes "°C", "deg F" or "Celsius". A bare C or Kelvin may be a gauge or a river, so it is left to the heading.
std::optional<FileUnit> take_degrees(Phrase& words, double multiplier) {
  struct Scale {
    std::string_view names, after_degrees;
    double size_c, zero_c;
  };
  constexpr std::array kScales{Scale{"degc celsius centigrade", "c", 1, 0},
                               Scale{"degf fahrenheit", "f", 5.0 / 9, -32 * 5.0 / 9},
                               Scale{"degk", "k kelvin", 1, -273.15}};
  Phrase rest = words;
  const bool has_degrees = take_word(rest, kDegrees);
  for (const Scale& scale : kScales) {
    if (!take_word(rest, scale.names) && !(has_degrees && take_word(rest, scale.after_degrees))) continue;
    words = rest;
    return FileUnit{.kind = Kind::temperature, .scale = multiplier * scale.size_c, .zero_c = scale.zero_c};
  }
  return std::nullopt;
}

/// In a length or a distance, two of which make a slope; else 0.
double millimetres(const Base& base) {
  return base.dimension == Dimension::length ? base.size : base.dimension == Dimension::distance ? 1e6 * base.size : 0;
}

/// What a base makes when it is divided by so many hours and km², each 0 for none.
std::optional<FileUnit> divided(const Base& base, double multiplier, double hours, double km2) {
  const double size = multiplier * base.size;
  const std::optional<double> per_h = hours > 0 ? std::optional(hours) : std::nullopt;
  const bool whole = hours == 0 && km2 == 0;
  switch (base.dimension) {
    case Dimension::length:
      return km2 == 0 ? std::optional(FileUnit{Kind::depth, size, per_h}) : std::nullopt;
    case Dimension::volume:
      // "ml" is millilitres in anything shorter than a day.
      if (base.size == kMegalitreM3 && hours != 24) return std::nullopt;
      if (km2 > 0) return FileUnit{Kind::depth, size / m3_per_mm(km2), per_h};
      return hours > 0 ? std::optional(FileUnit{Kind::flow, size / std::round(hours * 3600)}) : std::nullopt;
    case Dimension::flow:
      if (hours > 0) return std::nullopt;
      return km2 > 0 ? FileUnit{Kind::depth, size / m3s_per_mm_h(km2), 1} : FileUnit{Kind::flow, size};
    case Dimension::rate:
      return whole ? std::optional(FileUnit{Kind::depth, size, 1}) : std::nullopt;
    case Dimension::distance:
      return whole && multiplier == 1 ? std::optional(FileUnit{Kind::distance, size}) : std::nullopt;
    default:
      break;
  }
  const Kind kind = base.dimension == Dimension::time   ? Kind::time
                    : base.dimension == Dimension::area ? Kind::area
                                                        : Kind::share;
  return whole && multiplier == 1 ? std::optional(FileUnit{kind, size}) : std::nullopt;
}

/// A unit may have brackets after a slash, as l/(s·ha) has, and otherwise ends at one.
std::size_t most_words_in_unit(Phrase words) {
  std::size_t end = 1;
  while (end < words.size() && (words[end].group == words[end - 1].group || words[end - 1].text == "per")) ++end;
  return end;
}

}  // namespace

std::optional<UnitPhrase> unit_at(Phrase words) {
  if (words.empty()) return std::nullopt;
  const std::size_t end = most_words_in_unit(words);
  Phrase rest = words.first(end);
  const double multiplier = take_multiplier(rest);
  if (const auto unit = take_degrees(rest, multiplier)) return UnitPhrase{*unit, end - rest.size(), multiplier != 1};
  const Base* top = take_base(rest);
  std::optional<UnitPhrase> longest;
  for (double hours = 0, km2 = 0; top != nullptr;) {
    if (const auto unit = divided(*top, multiplier, hours, km2)) longest = {*unit, end - rest.size(), multiplier != 1};
    const bool per = take_word(rest, hours > 0 ? "per pro x" : "per pro");
    const auto count = per && !rest.empty() ? parse_number(rest[0].text) : std::nullopt;
    if (count) rest = rest.subspan(1);
    const Base* below = take_base(rest);
    if (below != nullptr && per && !count && longest && hours + km2 == 0 &&
        millimetres(*top) * millimetres(*below) > 0) {
      const FileUnit slope{Kind::share, multiplier * millimetres(*top) / millimetres(*below)};
      return UnitPhrase{slope, end - rest.size(), multiplier != 1};
    }
    if (below == nullptr || (below->dimension != Dimension::time && below->dimension != Dimension::area)) break;
    double& divisor = below->dimension == Dimension::time ? hours : km2;
    if (divisor > 0 || (count && !(count->value >= 1))) break;
    divisor = below->size * (count ? count->value : 1);
    if (!per) take_word(rest, "1");
  }
  return longest;
}

}  // namespace table

bool FileUnit::operator==(const FileUnit& other) const {
  constexpr double kRounding = 1e-9;
  return kind == other.kind && zero_c == other.zero_c && per_h.has_value() == other.per_h.has_value() &&
         std::abs(mm_in_step(*this, 1) / mm_in_step(other, 1) - 1) < kRounding;
}

std::optional<FileUnit> parse_unit(std::string_view text) {
  const std::vector<table::Word> words = table::split_words(text);
  const auto phrase = table::unit_at(words);
  return phrase && phrase->length == words.size() ? std::optional(phrase->unit) : std::nullopt;
}

std::optional<FileUnit> parse_unit(std::string_view text, FileUnit::Kind kind) {
  const auto unit = parse_unit(text);
  return unit && unit->kind == kind ? unit : std::nullopt;
}

std::string unit_name(const FileUnit& unit) {
  for (const std::string_view degree : {"°C", "°F", "°K"}) {
    const FileUnit whole = parse_unit(degree).value_or(FileUnit{});
    if (unit.kind != whole.kind || unit.zero_c != whole.zero_c) continue;
    const std::string name(degree == "°K" ? "K" : degree);
    return unit == whole ? name : fmt::format("{:g} {}", unit.scale / whole.scale, name);
  }
  for (const char* name :
       {"mm",   "0.1 mm", "cm",   "m",   "in",   "0.01 in", "ft",       "mm/h", "mm/min", "mm/d", "0.1 mm/h",  "cm/h",
        "in/h", "l/s/ha", "m3/s", "l/s", "ML/d", "m3/min",  "m3/h",     "m3/d", "cfs",    "kcfs", "1000 m3/s", "s",
        "min",  "h",      "d",    "km2", "ha",   "%",       "fraction", "km",   "mi",     "m/km", "ft/mi",     "mi2"}) {
    if (parse_unit(name) == unit) return name;
  }
  if (unit.kind != FileUnit::Kind::depth)
    return fmt::format("{:g} {}", unit.scale, unit.kind == FileUnit::Kind::flow ? "m3/s" : "km2");
  const std::string depth = unit.scale == 1 ? "mm" : unit.scale == 25.4 ? "in" : fmt::format("{:g} mm", unit.scale);
  return unit.per_h ? fmt::format("{}/{:g} min", depth, *unit.per_h * 60) : depth;
}

}  // namespace spate
