// One date or time of day as it is written, before the order of day and month is known.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

#include "spate/formats/date_column.hh"

namespace spate::dates {

struct Clock {
  std::int32_t seconds = 0;  ///< after the date's midnight; after that of UTC if `zoned`
  bool zoned = false;
};

struct Stamp {
  std::optional<Clock> clock;
  std::array<std::int16_t, 3> fields{};  ///< year, month and day if `settled`, or else as written
  bool settled = false;
  bool dotted = false;  ///< as in 5.1.2024, which has the day first wherever it is customary
};

/// A date, with or without a time of day. It may still be one that no calendar has.
std::optional<Stamp> parse_stamp(std::string_view text);

/// 13:30, 1:30:00 PM, 1330, 13 or 24:00, with or without a zone.
std::optional<Clock> parse_clock(std::string_view text);

/// The seconds in 25:00 or 120:30:00.
std::optional<std::int32_t> parse_elapsed(std::string_view text);

/// Nothing if the calendar has no such day. A year of two digits is one of 1969 to 2068.
std::optional<std::chrono::sys_seconds> resolve(const Stamp& stamp, DateOrder order);

}  // namespace spate::dates
