// WATSTORE card images, as the USGS's PeakFQ reads them. Column 1 is the card's type and 2-16 the station. A card of
// type 3 is an annual peak: its date in columns 17-24, its discharge in 25-31 and its codes in 32-43.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "formats/peaks/codes.hh"
#include "formats/peaks/record.hh"
#include "formats/peaks/years.hh"
#include "formats/table/cells.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

constexpr std::size_t kStationsListed = 10;

std::string_view field(std::string_view card, std::size_t first, std::size_t last) {
  return table::trim(card.substr(std::min(first - 1, card.size()), last - first + 1));
}

bool is_digits(std::string_view text) { return text.find_first_not_of("0123456789") == std::string_view::npos; }

bool is_peak_card(std::string_view line) {
  return line.starts_with('3') && field(line, 2, 16).size() >= 8 && is_digits(field(line, 2, 16)) &&
         field(line, 17, 20).size() == 4 && is_digits(field(line, 17, 20)) && is_digits(field(line, 21, 22)) &&
         is_digits(field(line, 23, 24));
}

Row read_card(std::string_view card, std::size_t line, const std::string& where) {
  const auto whole = [&](std::size_t first, std::size_t last) {
    return std::stoi("0" + std::string(field(card, first, last)));
  };
  if (!is_peak_card(card) || whole(17, 20) == 0 || whole(21, 22) > 12) {
    throw InputError(fault::kMalformed, where,
                     fmt::format("found \"{:.40}\"; a WATSTORE peak has 3 in column 1, the station in columns "
                                 "2-16 and a date such as 19300305 in columns 17-24",
                                 card));
  }
  Row row{.line = line, .year = whole(17, 20), .month = whole(21, 22), .codes = split_codes(field(card, 32, 43))};
  row.day = plain_day(fmt::format("{}-{}-{}", field(card, 17, 20), field(card, 21, 22), field(card, 23, 24)));
  const std::string_view text = field(card, 25, 31);
  if (table::marks_missing(text)) return row;
  const auto number = table::parse_number(text);
  if (!number || number->value < 0 || number->mark == ',') {
    throw InputError(fault::kBadValue, where,
                     fmt::format("found \"{}\" in columns 25-31; it needs a discharge of 0 or more", text));
  }
  row.peak = number->value;
  return row;
}

void check_station(const std::string& station, const std::set<std::string>& others, const PeakOptions& options,
                   const std::string& path) {
  if (options.station && station.empty()) {
    throw InputError(
        fault::kUnknown, path,
        fmt::format("found no station \"{:.40}\"; the file has \"{}\"", *options.station, fmt::join(others, "\", \"")));
  }
  if (options.station || others.empty()) return;
  throw InputError(fault::kAmbiguous, path,
                   fmt::format("found several stations: \"{}\", \"{}\". Choose one with {}", station,
                               fmt::join(others, "\", \""), options.names.station));
}

}  // namespace

bool is_watstore(std::span<const std::string_view> start) { return std::ranges::any_of(start, is_peak_card); }

Record read_watstore(table::Rows file, const PeakOptions& options) {
  Record record{.reading = {.file = file.path(), .column = "the cards of type 3"},
                .unit = {parse_unit("cfs"), "the format"},
                .year_start_month = kUsgsYearStart,
                .has_codes = true};
  std::string& station = record.file.station;
  std::set<std::string> others;
  const auto takes = [&](std::string_view site) {
    if (station.empty() && (!options.station || table::same_label(site, *options.station))) station = site;
    const bool is_wanted = !station.empty() && table::same_label(site, station);
    if (!is_wanted && others.size() < kStationsListed) others.emplace(site);
    return is_wanted;
  };
  std::string name;
  std::size_t unused = 0;
  bool started = false;
  for (table::Line line; file.next(line);) {
    const std::string_view card = line.text, site = field(card, 2, 16);
    if (card[0] == '*') continue;
    if (std::string_view("ZHNYI24").find(card[0]) != std::string_view::npos && !site.empty() && is_digits(site)) {
      if (!takes(site)) continue;
      if (card[0] == 'N') name = field(card, 17, 64);
      if (card[0] == 'I' || card[0] == '4') ++unused;
    } else if (is_peak_card(card) && !takes(site)) {
      record.reading.leave_out("other stations", line.number);
    } else if (started || table::trim(card).starts_with('3')) {  // or else a title
      started = true;
      record.add(read_card(card, line.number, record.place(line.number)));
    }
  }
  check_station(station, others, options, file.path());
  if (!name.empty()) station += " " + name;
  record.file.sha256 = file.file().sha256();
  record.file.warnings = file.file().warnings();
  if (unused > 0) {
    record.file.warnings.add(
        "unused-cards", file.path(),
        fmt::format("cards of type I (PeakFQ's options) and 4 (lesser peaks) are not used; found {}", unused));
  }
  return record;
}

}  // namespace spate::peaks
