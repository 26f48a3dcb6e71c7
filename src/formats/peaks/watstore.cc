// WATSTORE card images, as the USGS's PeakFQ reads them. Column 1 is the card's type and 2-16 the station. A card of
// type 3 is an annual peak: its date in columns 17-24, its discharge in 25-31 and its codes in 32-43.
#include <fmt/format.h>

#include <algorithm>

#include "formats/peaks/codes.hh"
#include "formats/peaks/record.hh"
#include "formats/table/cells.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/text.hh"

namespace spate::peaks {
namespace {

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
  const std::string_view text = field(card, 25, 31);
  if (marks_missing(text)) return row;
  const auto number = table::parse_number(text);
  if (!number || number->value < 0 || number->mark == ',') {
    throw InputError(fault::kBadValue, where,
                     fmt::format("found \"{}\" in columns 25-31; it needs a discharge of 0 or more", text));
  }
  row.peak = number->value;
  return row;
}

}  // namespace

bool is_watstore(std::span<const std::string> start) { return std::ranges::any_of(start, is_peak_card); }

Record read_watstore(const std::filesystem::path& path, const PeakOptions& options) {
  if (options.column)
    throw InputError(fault::kConflict, path.string(), "a WATSTORE file has no columns to choose from");
  Record record{.usgs = true, .has_codes = true};
  LineReader reader(path, kDataFileLimit);
  Stations stations(options);
  std::string name;
  std::size_t unused = 0;
  bool started = false;
  for (std::string card; reader.next(card);) {
    if (table::trim(card).empty() || card[0] == '*' || card[0] == '#') continue;
    const bool other_card = std::string_view("ZHNYI24").find(card[0]) != std::string_view::npos &&
                            !field(card, 2, 16).empty() && is_digits(field(card, 2, 16));
    if (other_card) {
      if (!stations.takes(field(card, 2, 16))) continue;
      if (card[0] == 'N') name = field(card, 17, 64);
      if (card[0] == 'I' || card[0] == '4') ++unused;
    } else if (started || table::trim(card).starts_with('3')) {  // or else a title
      started = true;
      if (is_peak_card(card) && !stations.takes(field(card, 2, 16))) continue;
      const std::size_t line = reader.line_number();
      add_row(record, read_card(card, line, fmt::format("{}:{}", path.string(), line)), path.string());
    }
  }
  record.file = {.unit = "cfs",
                 .station = stations.chosen(path.string()) + (name.empty() ? "" : " " + name),
                 .sha256 = reader.sha256(),
                 .warnings = reader.warnings()};
  if (unused > 0) {
    record.file.warnings.add(
        "unused-cards", path.string(),
        fmt::format("cards of type I (PeakFQ's options) and 4 (lesser peaks) are not used; found {}", unused));
  }
  return record;
}

}  // namespace spate::peaks
