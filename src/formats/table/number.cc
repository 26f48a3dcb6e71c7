#include "formats/table/number.hh"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <string>

namespace spate::table {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::array<std::string_view, 8> kGroupMarks{",", ".", " ", "'", "\u00A0", "\u2009", "\u2019", "\u202F"};

bool all_digits(std::string_view text) { return std::ranges::all_of(text, is_figure); }

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Removes the sign, and says whether it was a minus.
bool take_minus(std::string_view& text) { return !take(text, "+") && (take(text, "-") || take(text, "\u2212")); }

bool is_first_group(std::string_view digits) { return !digits.empty() && digits.size() <= 3 && digits[0] != '0'; }

/// Appends the digits of 1234567 or 1,234,567. False for anything else.
bool append_whole(std::string_view text, std::string& plain) {
  if (all_digits(text)) {
    plain += text;
    return true;
  }
  const std::string_view first = text.substr(0, text.find_first_not_of(kDigits));
  text.remove_prefix(first.size());
  const std::string_view mark = text.substr(0, text.find_first_of(kDigits));
  if (!is_first_group(first) || std::ranges::find(kGroupMarks, mark) == kGroupMarks.end()) return false;
  plain += first;
  while (take(text, mark)) {
    if (text.size() < 3 || !all_digits(text.substr(0, 3))) return false;
    plain += text.substr(0, 3);
    text.remove_prefix(3);
    if (text.empty()) return true;
  }
  return false;
}

/// Nearly every cell is like 12 or 12.5, and needs no rewriting.
std::optional<Number> parse_plain(std::string_view cell) {
  const auto whole = static_cast<std::size_t>(std::ranges::find_if_not(cell, is_figure) - cell.begin());
  const bool has_point = whole < cell.size();
  if (whole == 0 || (has_point && (cell[whole] != '.' || !all_digits(cell.substr(whole + 1))))) return std::nullopt;
  Number number{.mark = has_point ? '.' : '\0',
                .ambiguous = cell.size() == whole + 4 && is_first_group(cell.substr(0, whole))};
  const bool in_range = std::from_chars(cell.data(), cell.data() + cell.size(), number.value).ec == std::errc();
  return in_range ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<Number> parse_number(std::string_view cell) {
  if (const auto number = parse_plain(cell)) return number;
  std::string plain = take_minus(cell) ? "-" : "";
  std::string_view whole = cell.substr(0, cell.find_first_of("eE"));
  const std::string_view exponent = cell.substr(whole.size());
  std::string_view fraction;
  Number number;
  // The last point or comma is the decimal mark, unless it comes twice.
  if (const std::size_t at = whole.find_last_of(".,"); at != std::string_view::npos && whole.find(whole[at]) == at) {
    number.mark = whole[at];
    fraction = whole.substr(at + 1);
    whole = whole.substr(0, at);
    if (!all_digits(fraction) || (number.mark == ',' && fraction.empty())) return std::nullopt;
    number.ambiguous = fraction.size() == 3 && exponent.empty() && is_first_group(whole);
  }
  if (!append_whole(whole, plain)) return std::nullopt;
  plain.append(".").append(fraction).append(exponent);
  const char* const end = plain.data() + plain.size();
  const auto [stop, error] = std::from_chars(plain.data(), end, number.value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return number;
}

bool starts_like_number(std::string_view cell) {
  take_minus(cell);
  if (!take(cell, ".")) take(cell, ",");
  return !cell.empty() && all_digits(cell.substr(0, 1));
}

bool is_nines(double value) {
  if (!(value >= 99)) return false;
  const double shortfall = std::pow(10, std::ceil(std::log10(value))) - value;
  return std::ranges::any_of(std::array{1.0, 0.1, 0.01, 0.001, 0.0001},
                             [&](double last_place) { return std::abs(shortfall / last_place - 1) < 1e-3; });
}

bool ends_in_total(std::span<const double> values) {
  if (values.size() <= kFewestSummed) return false;
  const std::span others = values.first(values.size() - 1);
  constexpr double kRounding = 1e-4;
  return values.back() > std::ranges::max(others) &&
         std::abs(std::accumulate(others.begin(), others.end(), 0.0) / values.back() - 1) < kRounding;
}

}  // namespace spate::table
