#include "formats/peaks/record.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "formats/table/layout.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

constexpr std::size_t kStationsListed = 10;

/// Spreadsheets drop the zeros in front of a station's number.
std::string station_key(std::string_view station) {
  return column_key(station.substr(std::min(station.find_first_not_of('0'), station.size())));
}

}  // namespace

void add_row(Record& record, Row row, const std::string& path) {
  if (record.rows.size() == kMostPeaks) {
    throw InputError(fault::kTooLarge, fmt::format("{}:{}", path, row.line),
                     fmt::format("too many rows: the limit is {} peaks, one for each year", kMostPeaks));
  }
  record.rows.push_back(std::move(row));
}

bool marks_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 9> kWords{"", "na", "n/a", "#n/a", "nan", "null", "missing", "–", "—"};
  constexpr std::array kCodes{-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -8888.0, -9999.0, -99999.0, -999999.0};
  const auto number = table::parse_number(cell);
  return number ? std::ranges::count(kCodes, number->value) > 0 : table::is_named(cell, kWords);
}

bool Stations::takes(std::string_view station) {
  const std::string key = station_key(station);
  if (seen_.size() <= kStationsListed && std::ranges::count(seen_, key, station_key) == 0) seen_.emplace_back(station);
  if (key != station_key(wanted_ ? *wanted_ : seen_.front())) return false;
  if (!chosen_) chosen_ = station;
  return true;
}

std::string Stations::chosen(const std::string& path) const {
  if (wanted_ ? chosen_.has_value() : seen_.size() <= 1) return chosen_.value_or("");
  const std::string listed =
      seen_.empty() ? "the file names none"
                    : fmt::format("the file has {:.400}{}", fmt::format("\"{}\"", fmt::join(seen_, "\", \"")),
                                  seen_.size() > kStationsListed ? " and perhaps more" : "");
  if (wanted_)
    throw InputError(fault::kUnknown, path, fmt::format("found no station \"{:.40}\"; {}", *wanted_, listed));
  throw InputError(fault::kAmbiguous, path,
                   fmt::format("found several stations: {}. Choose one with {}", listed, option_name_));
}

}  // namespace spate::peaks
