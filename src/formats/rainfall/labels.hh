// What the titles and labels of a rainfall table say: its source, its units, its durations and its rarities.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace spate::rainfall {

/// The words of some text, in lower case and without numbers or punctuation. "/" gives "per", "%" "percent", and "(in)"
/// "inches".
class Words {
 public:
  Words() = default;
  explicit Words(std::string_view text) { add(text); }

  /// No phrase runs from one addition into the next.
  void add(std::string_view text);
  [[nodiscard]] bool has(std::string_view phrase) const;
  [[nodiscard]] bool has_any(std::initializer_list<std::string_view> phrases) const;
  [[nodiscard]] bool empty() const { return text_.find_first_not_of(" |") == std::string::npos; }

 private:
  std::string text_ = " ";
};

struct RainUnit {
  double mm = 1;
  bool per_hour = false;

  bool operator==(const RainUnit&) const = default;
};

struct DecimalMark {
  char mark = '.';     ///< 0 if the file does not show it
  bool named = false;  ///< by a line like "# decimal = comma", so the other mark sets off thousands
};

/// The end of a message on a text with a number like 1,234 that `decimal` does not settle. Otherwise empty.
std::string advice_on_mark(std::string_view text, DecimalMark decimal);

/// Nothing unless the words name exactly one unit.
std::optional<RainUnit> rain_unit(const Words& words);

/// The minutes in the unit of time that the words name; nothing unless they name exactly one.
std::optional<double> unit_minutes(const Words& words);

/// "5-min:", "1.5 hour" or "2-day"; a bare number is in the column's unit, if it has one.
std::optional<double> duration_h(std::string_view label, std::optional<double> column_minutes, DecimalMark decimal);

/// What a column that is headed by a bare number n stands for.
enum class Scale { unknown, ari, aep, percent, one_in };

Scale scale_of(const Words& words);

/// "0.2EY", "20%", "1 in 200", "'1/200", "ARI 100" or "AEP 0.01". Nothing if it is none of them, or could be two.
std::optional<double> ari_years(std::string_view label, Scale scale, DecimalMark decimal);

}  // namespace spate::rainfall
