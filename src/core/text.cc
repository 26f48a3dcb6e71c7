#include "spate/core/text.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <utility>

namespace spate {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// The first character and its length in bytes. A byte that starts none reads as NUL.
std::pair<char32_t, std::size_t> first_character(std::string_view text) {
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};  // by length: a longer spelling is not UTF-8
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return {lead, 1};
  if (length == 1 || length > 4 || length > text.size()) return {0, 1};
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!continues_character(byte)) return {0, 1};
    code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const bool valid = code >= kLeast.at(length) && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return {valid ? code : 0, length};
}

bool steers_terminal(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string with_thousands(std::string number) {
  const std::size_t first_digit = number.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(number.find('.'), number.size()); at > first_digit + 3; at -= 3) {
    number.insert(at - 3, 1, ',');
  }
  return number;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    safe += steers_terminal(code) ? "\uFFFD" : text.substr(0, length);
    text.remove_prefix(length);
  }
  return safe;
}

std::size_t characters(std::string_view text) { return text.size() - std::ranges::count_if(text, continues_character); }

std::string excerpt(std::string_view text) {
  std::size_t end = std::min(text.size(), kExcerptBytes);
  while (end > 0 && end < text.size() && (text[end] & 0xc0) == 0x80) --end;  // not inside a UTF-8 character
  std::string shown(text.substr(0, end));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return std::iscntrl(c) != 0; }, ' ');
  return end < text.size() ? shown + "..." : shown;
}

std::string either(const std::vector<std::string_view>& options) {
  std::string text;
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (i > 0) text += i + 1 < options.size() ? ", " : " or ";
    text += options[i];
  }
  return text;
}

std::string csv_text(std::string_view text) {
  const std::size_t start = text.find_first_not_of(' ');
  const bool formula = start != std::string_view::npos && text.find_first_of("=+-@") == start;
  std::string cell(formula ? "\"'" : "\"");
  for (const char c : printable(text)) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string csv_number(double number) { return std::isfinite(number) ? fmt::to_string(number) : ""; }

std::string rounded(double number, int digits) {
  if (!std::isfinite(number)) return "-";
  if (number == 0) return "0";
  std::string scientific = fmt::format("{:.{}e}", number, digits - 1);
  const int exponent = std::stoi(scientific.substr(scientific.find('e') + 1));
  if (exponent < -5 || exponent > 14) return scientific;
  return with_thousands(fmt::format("{:.{}f}", std::stod(scientific), std::max(digits - 1 - exponent, 0)));
}

double significant(double number, int digits) {
  const std::string text = fmt::format("{:.{}g}", number, digits);
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

double six_digits(double number) { return significant(number, 6); }

std::string counted(double count, std::string_view noun) {
  return fmt::format("{} {}{}", with_thousands(fmt::format("{:.0f}", count)), noun, count == 1 ? "" : "s");
}

std::string percent_done(double share_done) {
  return fmt::format("{:.1f}%", std::min(std::floor(1000 * share_done), 999.0) / 10);
}

std::string time_span(double seconds) {
  const auto whole = std::llround(seconds);
  if (seconds < 0.995) return fmt::format("{:.2f} s", seconds);
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

}  // namespace spate
