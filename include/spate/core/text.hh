// Numbers and users' words, made fit to print.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace spate {

/// With U+FFFD for whatever could steer a terminal: control codes, changes of direction, and bytes that are not UTF-8.
std::string printable(std::string_view text);

/// The number of characters in UTF-8 text.
std::size_t characters(std::string_view text);

/// Enough of a user's text to recognise it by, and little enough to leave room on the line for the message.
inline constexpr std::size_t kExcerptBytes = 70;

/// A user's text, cut to kExcerptBytes and without control characters.
std::string excerpt(std::string_view text);

/// "a, b or c".
std::string either(const std::vector<std::string_view>& options);

/// A quoted cell that a spreadsheet will not take for a formula.
std::string csv_text(std::string_view text);

/// Every digit; an empty cell for NaN.
std::string csv_number(double number);

/// Rounded for reading, as in "0.01230", "91.40" and "1,234,000"; a dash for NaN.
std::string rounded(double number, int digits = 4);

/// The number rounded to so many significant digits.
double significant(double number, int digits);

/// The digits that mean something in a value from the kernels, which are single precision.
double six_digits(double number);

/// A whole number with its noun: "1 rank", "10,000 events".
std::string counted(double count, std::string_view noun);

/// Such as "41.7%". Rounded down, so that it never claims the end.
std::string percent_done(double share_done);

/// "0.4 s", "12 s", "3 min 20 s" or "2 h 5 min".
std::string time_span(double seconds);

}  // namespace spate
