// The labels of a rainfall table's rows and columns: durations, rarities, and the names of columns that hold them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/heading.hh"
#include "formats/table/layout.hh"
#include "formats/table/number.hh"

namespace spate::rainfall {

inline constexpr std::string_view kMarkAdvice =
    "its mark could set off decimals or thousands, so start the file with the line \"# decimal = comma\" or "
    "\"# decimal = point\"";

/// Whether a number is like 1,234 and has a mark that is not the file's decimal one.
inline bool has_thousands(const table::Number& number, const table::Layout& layout) {
  return number.ambiguous && number.mark != layout.decimal_mark;
}

/// The words of a text without its numbers, each between spaces, for `says`.
std::string wording(std::string_view text);

/// Whether a wording has one of some phrases, which have "|" between them.
bool says(std::string_view wording, std::string_view phrases);

/// What a bare number n stands for. `one_in` is a return period of annual maxima, with an AEP of 1/n.
enum class Scale : std::uint8_t { unknown, ari, aep, percent, one_in, per_year };

Scale scale_of(std::string_view wording);

/// "1.5 hour", "10m", "1 in 200 (mm)", "hN [mm] T=2a" or "Duration (min)".
struct Label {
  explicit Label(std::string_view written);

  [[nodiscard]] bool is_duration() const { return numbers.size() == 1 && minutes; }
  [[nodiscard]] bool names_durations() const;
  [[nodiscard]] bool names_rarities() const;

  /// A bare number is in the column's unit, if it has one.
  [[nodiscard]] std::optional<double> duration_h(std::optional<double> column_minutes,
                                                 const table::Layout& layout) const;

  /// Nothing unless it is clearly one rarity. `before` is the ARI before it, after which "1,000" may follow "500".
  [[nodiscard]] std::optional<double> ari_years(Scale scale, const table::Layout& layout, double before) const;

  /// Half of the last place of a number with decimals; else 0.
  [[nodiscard]] double rounding() const;

  /// The end of a message, if the label has a number that the file does not settle. Otherwise empty.
  [[nodiscard]] std::string advice(const table::Layout& layout) const;

  std::string text, words;             ///< as written, and its wording
  std::vector<table::Number> numbers;  ///< but for those of a unit
  std::optional<double> minutes;       ///< in its unit of time
  bool garbled = false;                ///< it is negative, or has a faulty number or two units of time
  bool in_years = false;
  table::Heading rest;  ///< what its other words say, such as the unit of the rain

 private:
  bool take(const table::Word& word, bool is_first);
};

}  // namespace spate::rainfall
