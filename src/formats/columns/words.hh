// The words of a heading or a note, and what the field means by them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/formats/units.hh"

namespace spate::table {

enum class Term : std::uint8_t {
  // What a column holds. Of a heading with several of these, the first counts: "Rain flag" is a flag.
  flag,
  other_quantity,
  duration,
  date,
  time,
  temperature,
  evaporation,
  snow,
  level,
  rain,
  flow,
  // What a column says of the others.
  station,
  identifier,
  parameter,
  statistic,
  unit,
  value,
  // What is said of the numbers.
  depth,
  intensity,
  cumulative,
  total,
  maximum,
  minimum,
  mean,
  start,
  multiple,    ///< "tenths", "thousands"
  other_unit,  ///< a unit that is not read
  aside,       ///< makes a note's unit that of something else: "resolution", "converted"
  remark,      ///< known to be no unit: "observed", "local"
  count
};

/// The series that a record may have beside its rain and flow.
inline bool is_weather(Term quantity) { return quantity == Term::evaporation || quantity == Term::temperature; }

/// Numbers that may scale a unit.
inline constexpr std::string_view kFractions = "0.1 0,1 0.01 0,01", kFactors = "0.1 0,1 0.01 0,01 10 100 1000 1,000";

/// Words after a number that make it a storm's rarity.
inline constexpr std::string_view kRarities = "y yr yrs year years percent aep ari";

/// Words after "per" or "of" that mean the table's own step.
inline constexpr std::string_view kOwnStep = "step timestep time interval dt ts period duration storm";

/// Words before the letter of a temperature's scale.
inline constexpr std::string_view kDegrees = "deg degree degrees degrés grad graden";

/// The headings of a column of free text.
inline constexpr std::string_view kRemarkWords = "remark* comment* note notes";

struct Word {
  std::string text;  ///< in lower case, or a number. "/" gives "per", "%" "percent", and "*" "x"
  int group = 0;     ///< rises at each bracket
  bool bracketed = false;
  bool glued = false;    ///< to the word before, as the h of 24h is
  bool capital = false;  ///< starts with one, in a text that is not all capitals

  [[nodiscard]] bool is_number() const { return text.front() >= '0' && text.front() <= '9'; }
};

/// Also parts words that are run together, as in "PeakFlow" and "rainmm".
std::vector<Word> split_words(std::string_view text);

std::optional<Term> term_of(std::string_view word);

/// Whether `word` is in a list that has spaces between its words.
bool is_among(std::string_view word, std::string_view list);

/// The longest unit at the start of `words`, with any multiplier.
struct UnitPhrase {
  FileUnit unit;
  std::size_t length = 0;
  bool multiplied = false;
};
std::optional<UnitPhrase> unit_at(std::span<const Word> words);

}  // namespace spate::table
