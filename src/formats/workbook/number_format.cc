#include "formats/workbook/number_format.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <chrono>
#include <cmath>
#include <cstdint>

#include "formats/dates/stamp.hh"

namespace spate::workbook {
namespace {

using Kind = NumberFormat::Kind;

constexpr std::int64_t kDaySeconds = 86'400;
constexpr std::chrono::sys_days kDayZero = std::chrono::year(1899) / 12 / 30;
constexpr std::int64_t kDaysTo1904 = 1462, kFalseLeapDay = 60;

/// The days of the years 1 and 9999. A spreadsheet shows no date beyond them.
constexpr double kFirstDay = -693'593, kLastDay = 2'958'465;

/// A time of day of more days than this is no elapsed time, but a date whose format hides it.
constexpr double kLongestElapsedDays = 1000;

constexpr std::size_t kLongestCode = 255;  ///< Excel's own limit

/// The part of a code that is for positive numbers, sorted out.
struct CodeParts {
  std::string symbols;  ///< in lower case, with # for General
  std::string before, after;
  bool elapsed = false;

  void add_words(std::string_view words) { (symbols.find_first_of("0#?") == symbols.npos ? before : after) += words; }
  [[nodiscard]] bool has_any(std::string_view some) const { return symbols.find_first_of(some) != symbols.npos; }
};

/// Removes and gives the text up to `close`, which is removed too.
std::string_view take_until(std::string_view& code, char close) {
  const std::string_view inside = code.substr(0, code.find(close));
  code.remove_prefix(std::min(inside.size() + 1, code.size()));
  return inside;
}

CodeParts parts_of(std::string_view code) {
  constexpr std::string_view kGeneral = "eneral";
  CodeParts parts;
  while (!code.empty() && code.front() != ';') {
    const char symbol = code.front();
    code.remove_prefix(1);
    if (symbol == '"') {
      parts.add_words(take_until(code, '"'));
    } else if (symbol == '[') {  // a colour, a language or a condition, unless it is like [hh]
      const std::string_view inside = take_until(code, ']');
      parts.elapsed |= !inside.empty() && inside.find_first_not_of("hmsHMS") == std::string_view::npos;
    } else if (symbol == '\\' || symbol == '_' || symbol == '*') {  // the next is shown, or only pads
      if (symbol == '\\') parts.add_words(code.substr(0, 1));
      code.remove_prefix(code.empty() ? 0 : 1);
    } else if (code.starts_with(kGeneral)) {
      code.remove_prefix(kGeneral.size());
      parts.symbols += '#';
    } else {
      parts.symbols += static_cast<char>(std::tolower(static_cast<unsigned char>(symbol)));
    }
  }
  return parts;
}

Kind kind_of(const CodeParts& parts) {
  if (parts.elapsed) return Kind::elapsed;
  if (parts.has_any("%")) return Kind::percentage;
  if (parts.has_any("0#?") && parts.symbols.find("s.0") == std::string::npos) return Kind::number;
  const bool timed = parts.has_any("hs");
  if (parts.has_any(timed ? "yd" : "ymd")) return timed ? Kind::date_and_time : Kind::date;  // m is also minutes
  return timed ? Kind::time : Kind::number;
}

/// Spaces, brackets and signs of currency say nothing about a number.
std::string if_meaningful(const std::string& words) {
  return std::ranges::any_of(words, [](unsigned char c) { return std::isalpha(c) != 0 || c == '%'; }) ? words : "";
}

/// A fourth decimal keeps 1.234 from being taken for thousands.
std::string unambiguous(std::string digits, char decimal_mark) {
  const std::size_t point = digits.find('.');
  if (point == std::string::npos) return digits;
  digits[point] = decimal_mark;
  const bool like_thousands = digits.size() == point + 4 && !digits.starts_with('0');
  return like_thousands ? digits + '0' : digits;
}

std::string clock_text(std::int64_t seconds) {
  const std::int64_t size = std::abs(seconds);
  return fmt::format("{}{:02}:{:02}:{:02}", seconds < 0 ? "-" : "", size / 3600, size / 60 % 60, size % 60);
}

std::string day_text(std::int64_t day, Calendar calendar) {
  if (calendar == Calendar::from_1904) day += kDaysTo1904;
  if (calendar == Calendar::excel_1900 && day == kFalseLeapDay) return "1900-02-29";
  // Excel has no days below 0. The programs that write them count truly.
  if (calendar == Calendar::excel_1900 && day >= 0 && day < kFalseLeapDay) ++day;
  const std::chrono::year_month_day date(kDayZero + std::chrono::days(day));
  return fmt::format("{:04}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
}

}  // namespace

NumberFormat built_in_format(std::size_t id) {
  const auto within = [&](std::size_t first, std::size_t last) { return id >= first && id <= last; };
  // Those from 27 to 36 and from 50 are East Asian, and those from 67 Thai.
  if (within(9, 10) || within(67, 68)) return {Kind::percentage};
  if (id == 22 || id == 77) return {Kind::date_and_time};
  if (id == 46 || id == 79) return {Kind::elapsed};
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 80)) return {Kind::time};
  return {within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81) ? Kind::date : Kind::number};
}

NumberFormat parse_format(std::string_view code) {
  const CodeParts parts = parts_of(code.substr(0, kLongestCode));
  const Kind kind = kind_of(parts);
  if (kind != Kind::number && kind != Kind::percentage) return {kind};
  const bool only_zeros = parts.symbols.find_first_not_of('0') == std::string::npos;
  return {kind, only_zeros ? parts.symbols.size() : 0, if_meaningful(parts.before), if_meaningful(parts.after)};
}

std::string value_text(double value, const NumberFormat& format, Calendar calendar, char decimal_mark) {
  // Fifteen digits drop the rounding error of the product.
  if (format.kind == Kind::percentage) return unambiguous(fmt::format("{:.15g}", 100 * value), decimal_mark) + '%';
  if (format.kind == Kind::number) {
    std::string digits = fmt::format("{}", value);
    const bool padded = digits.size() < format.least_digits && digits.find_first_of("-.e") == std::string::npos;
    if (padded) digits.insert(0, format.least_digits - digits.size(), '0');
    return unambiguous(std::move(digits), decimal_mark);
  }
  if (value < kFirstDay || value > kLastDay) return fmt::format("no date ({})", value);
  const std::int64_t seconds = std::llround(value * kDaySeconds);
  if (format.kind == Kind::elapsed || (format.kind == Kind::time && value < kLongestElapsedDays)) {
    return clock_text(seconds);
  }
  const std::int64_t clock = (seconds % kDaySeconds + kDaySeconds) % kDaySeconds;
  const std::string day = day_text((seconds - clock) / kDaySeconds, calendar);
  return format.kind == Kind::date && clock == 0 ? day : day + ' ' + clock_text(clock);
}

std::string iso_value_text(std::string_view iso, const NumberFormat& format) {
  const std::optional<dates::Stamp> stamp = dates::parse_stamp(iso);
  const auto time = stamp ? dates::resolve(*stamp, DateOrder::ymd) : std::nullopt;
  if (!time) return std::string(iso.substr(iso.starts_with('T') ? 1 : 0));  // a time alone
  const double days = static_cast<double>((*time - kDayZero).count()) / kDaySeconds;
  const bool says_how = format.kind != Kind::number && format.kind != Kind::percentage;
  return value_text(days, {says_how ? format.kind : Kind::date}, Calendar::true_1900, '.');
}

}  // namespace spate::workbook
