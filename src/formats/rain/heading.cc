#include "formats/rain/heading.hh"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <span>
#include <vector>

namespace spate {
namespace {

using Words = std::span<const std::string>;

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(" \t_-()[]/,."), text.size());
    if (std::string word = column_key(text.substr(0, end)); !word.empty()) words.push_back(std::move(word));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return words;
}

bool among(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

/// All the words must belong to the unit: "mm", "mm h", "mm per hour", "mm h 1".
std::optional<RainUnit> rain_unit_of(Words words) {
  if (words.empty()) return std::nullopt;
  RainUnit unit;
  if (among(words[0], {"in", "inch", "inches"})) {
    unit.mm = 25.4;
  } else if (words[0] == "cm") {
    unit.mm = 10;
  } else if (!among(words[0], {"mm", "millimetres", "millimeters"})) {
    return std::nullopt;
  }
  if (words.size() == 1) return unit;
  words = words.subspan(words[1] == "per" ? 2 : 1);
  if (words.empty() || words.size() > 2 || (words.size() == 2 && words[1] != "1")) return std::nullopt;
  unit.per_h = parse_time_unit(words[0]);
  return unit.per_h ? std::optional(unit) : std::nullopt;
}

}  // namespace

rain::Heading rain::read_heading(std::string_view text) {
  const std::vector<std::string> words = words_of(text);
  Heading heading;
  for (std::size_t i = 0; i < words.size(); ++i) {
    heading.rain_unit = rain_unit_of(Words(words).subspan(i));
    if (heading.rain_unit) break;
    const std::string& word = words[i];
    heading.name += word;
    heading.names_rain |= word.starts_with("rain") || word.starts_with("precip") || among(word, {"p", "ppt", "prcp"});
    heading.names_date |= among(word, {"date", "datetime", "timestamp"});
    heading.names_time |= among(word, {"time", "elapsed"});
  }
  if (heading.rain_unit || heading.names_rain || words.empty()) {
    heading.names_time = heading.names_date = false;
    return heading;
  }
  // A lone letter is likelier to be a gauge than a unit.
  const bool only_unit = words.size() == 1 && words[0].size() > 1 && parse_time_unit(words[0]);
  heading.names_time |= heading.names_date || only_unit || words[0] == "t";
  if (heading.names_time) heading.time_unit_h = parse_time_unit(words.back());
  return heading;
}

}  // namespace spate
