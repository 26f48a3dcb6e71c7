// By hand, since std::chrono::parse needs the format beforehand and a stream for every cell.
#include "formats/dates/stamp.hh"

#include <algorithm>
#include <span>

namespace spate::dates {
namespace {

constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

/// Removes `word`, which is in lower case, from the start of `text`.
bool take(std::string_view& text, std::string_view word) {
  if (!std::ranges::equal(text.substr(0, word.size()), word, {}, lower)) return false;
  text.remove_prefix(word.size());
  return true;
}

void skip(std::string_view& text, std::string_view marks) {
  do {
    text.remove_prefix(std::min(text.find_first_not_of(marks), text.size()));
  } while (take(text, "\u00A0") || take(text, "\u202F"));
}

std::size_t count_digits(std::string_view text) { return std::ranges::find_if_not(text, is_digit) - text.begin(); }

/// Removes `count` digits that are known to be there.
std::int16_t take_digits(std::string_view& text, std::size_t count) {
  int value = 0;
  for (const char c : text.substr(0, count)) value = 10 * value + (c - '0');
  text.remove_prefix(count);
  return static_cast<std::int16_t>(value);
}

/// The place, from 1, of the name whose first three or more letters start `text`; 0 for none.
std::int16_t take_name(std::string_view& text, std::span<const std::string_view> names) {
  const auto length = static_cast<std::size_t>(std::ranges::find_if_not(text, is_letter) - text.begin());
  for (std::size_t i = 0; length >= 3 && i < names.size(); ++i) {
    if (length <= names[i].size() && take(text, names[i].substr(0, length))) return static_cast<std::int16_t>(i + 1);
  }
  return 0;
}

/// As POSIX has it.
int full_year(int year) { return year >= 100 ? year : year + (year < 69 ? 2000 : 1900); }

/// Hours, minutes and seconds from 1:30, 01:30:00, 0130 or 1.
std::optional<std::array<int, 3>> take_sexagesimal(std::string_view& text) {
  const std::size_t digits = count_digits(text);
  if (digits == 0 || digits > 6) return std::nullopt;
  std::array<int, 3> parts{take_digits(text, 2 - digits % 2), 0, 0};
  for (std::size_t i = 1; i < parts.size(); ++i) {
    if (digits <= 2 ? !take(text, ":") : 2 * i >= digits) break;
    if (count_digits(text) < 2) return std::nullopt;
    parts.at(i) = take_digits(text, 2);
    // Spreadsheets write a whole hour as 00:59:59.999.
    if (i == 2 && (take(text, ".") || take(text, ",")) && count_digits(text) > 0) {
      parts[2] += text.front() >= '5' ? 1 : 0;
      text.remove_prefix(count_digits(text));
    }
  }
  return parts[1] < 60 && parts[2] <= 60 ? std::optional(parts) : std::nullopt;
}

int seconds_of(const std::array<int, 3>& parts) { return 3600 * parts[0] + 60 * parts[1] + parts[2]; }

/// Three numbers, of which one may be a month's name.
bool take_fields(std::string_view& text, Stamp& stamp) {
  std::array<std::int16_t, 3>& fields = stamp.fields;
  std::array<std::size_t, 3> digits{};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (i == 1) stamp.dotted = text.starts_with('.');
    if (i > 0) skip(text, " -/.,");
    digits.at(i) = count_digits(text);
    if (digits.at(i) == 3 || digits.at(i) > 4) return false;
    if (digits.at(i) == 0) {
      fields.at(i) = take_name(text, kMonths);
      if (fields.at(i) == 0) return false;
      continue;
    }
    fields.at(i) = take_digits(text, digits.at(i));
    if (!text.empty() && is_letter(text.front())) {
      for (const std::string_view ordinal : {"st", "nd", "rd", "th"}) take(text, ordinal);
    }
  }
  if (digits[1] == 4 || digits[2] == 0 || digits[0] + digits[1] == 0) return false;
  stamp.settled = digits[0] == 4 || digits[0] == 0 || digits[1] == 0;
  if (digits[0] == 4) return digits[2] < 4;
  if (stamp.settled)
    fields = digits[0] == 0 ? std::array{fields[2], fields[0], fields[1]} : std::array{fields[2], fields[1], fields[0]};
  return true;
}

/// As in "13:00 31/01/2024" and "1:00 PM, 31 Jan 2024".
std::optional<Stamp> parse_clock_and_date(std::string_view text) {
  constexpr std::size_t kLongestClock = 24;
  for (std::size_t end = text.find_first_of(" ,"); end < kLongestClock; end = text.find_first_of(" ,", end + 1)) {
    std::string_view date = text.substr(end);
    skip(date, " ,");
    const std::optional<Clock> clock = parse_clock(text.substr(0, end));
    std::optional<Stamp> stamp = clock && date.find(':') == std::string_view::npos ? parse_stamp(date) : std::nullopt;
    if (!stamp || stamp->clock) continue;
    stamp->clock = clock;
    return stamp;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Clock> parse_clock(std::string_view text) {
  auto parts = take_sexagesimal(text);
  if (!parts) return std::nullopt;
  skip(text, " ");
  const bool afternoon = take(text, "pm") || take(text, "p.m.");
  if (afternoon || take(text, "am") || take(text, "a.m.")) {
    int& hour = parts->front();
    if (hour > 12) return std::nullopt;
    hour = hour % 12 + (afternoon ? 12 : 0);
    skip(text, " ");
  }
  Clock clock{.seconds = seconds_of(*parts), .zoned = take(text, "z") || take(text, "utc") || take(text, "gmt")};
  if (clock.seconds > 24 * 3600) return std::nullopt;
  const bool east = take(text, "+");
  if (east || take(text, "-")) {
    const auto offset = take_sexagesimal(text);
    if (!offset || offset->front() > 14) return std::nullopt;
    clock = {.seconds = clock.seconds + (east ? -1 : 1) * seconds_of(*offset), .zoned = true};
  }
  return text.empty() ? std::optional(clock) : std::nullopt;
}

std::optional<std::int32_t> parse_elapsed(std::string_view text) {
  const std::size_t digits = count_digits(text);
  if (digits == 0 || digits > 4 || !text.substr(digits).starts_with(':')) return std::nullopt;
  const int hundreds = digits > 2 ? take_digits(text, digits - 2) : 0;
  const auto parts = take_sexagesimal(text);
  return parts && text.empty() ? std::optional(360'000 * hundreds + seconds_of(*parts)) : std::nullopt;
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  if (text.substr(std::min(count_digits(text), std::size_t{2})).starts_with(':')) return parse_clock_and_date(text);
  Stamp stamp;
  if (take_name(text, kWeekdays) > 0) skip(text, " ,.");
  if (const std::size_t digits = count_digits(text); digits >= 8 && digits % 2 == 0) {
    stamp.fields = {take_digits(text, 4), take_digits(text, 2), take_digits(text, 2)};
    stamp.settled = true;
  } else if (!take_fields(text, stamp)) {
    return std::nullopt;
  }
  if (text.empty()) return stamp;
  skip(text, " ,Tt_:");
  stamp.clock = parse_clock(text);
  return stamp.clock ? std::optional(stamp) : std::nullopt;
}

std::optional<std::chrono::sys_seconds> resolve(const Stamp& stamp, DateOrder order) {
  const auto [first, second, third] = stamp.fields;
  const bool year_first = stamp.settled || order == DateOrder::ymd;
  const bool month_first = !year_first && order == DateOrder::mdy;
  const int month = month_first ? first : second;
  const int day = year_first ? third : month_first ? second : first;
  if (month > 12 || day > 31) return std::nullopt;  // std::chrono keeps only a byte of each
  const auto date = std::chrono::year(full_year(year_first ? first : third)) / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date) + std::chrono::seconds(stamp.clock ? stamp.clock->seconds : 0);
}

}  // namespace spate::dates
