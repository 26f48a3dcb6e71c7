// What a heading, or a note above a table, says: "Rainfall (mm/h)" is rain, in mm/h.
#pragma once

#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/words.hh"

namespace spate::table {

struct Heading {
  std::string text;                   ///< as written
  std::vector<Word> words;            ///< without those of its units
  std::optional<FileUnit> unit;       ///< of anything but time
  std::optional<double> time_unit_h;  ///< as in "Time (min)" and "hours"
  std::optional<double> period_h;     ///< over which its numbers are summed, as in "Rain 24h" and "Daily rain"
  bool unclear_unit = false;          ///< it seems to give a unit, but not one that can be read; `unit` is then empty
  bool unknown_remark = false;        ///< it has words in brackets, which may be a unit if nothing else gives one
  bool remark_is_name = false;        ///< but they look like a name, as in "Rain (Alder)"
  bool in_passing = false;            ///< a note's unit may be that of something else, as in "Mean rain (in): 32"
  bool has_measure = false;           ///< a note has a number with a unit, as in "48 mm"
  std::bitset<static_cast<std::size_t>(Term::count)> terms;

  [[nodiscard]] bool has(Term term) const { return terms[static_cast<std::size_t>(term)]; }

  /// Whether one of its words is in a list that has spaces between them.
  [[nodiscard]] bool has_word(std::string_view list) const;

  /// Whether each of its words is one of these terms, or only joins them.
  [[nodiscard]] bool has_only(std::initializer_list<Term> allowed) const;

  /// What the column holds, from `Term::flag` to `Term::flow`.
  [[nodiscard]] std::optional<Term> quantity() const;

  /// Its words run together: "rainfall" for "Rainfall (mm)".
  [[nodiscard]] std::string name() const;
};

/// In a note, brackets may hold anything, and a number before a unit makes a measure of it.
enum class TextKind : std::uint8_t { heading, note };

Heading read_heading(std::string_view text, TextKind kind = TextKind::heading);

/// Whether it speaks of minima alone, as "Min flow" does. In "Flow (15 min)" the word is a unit.
bool is_least(const Heading& heading);

/// Whether a temperature is not the mean of the air's, as "Tmax" and "Dew point" are not.
bool is_other_temperature(const Heading& heading);

}  // namespace spate::table
