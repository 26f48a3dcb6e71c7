#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/patterns/formats.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/sheet_path.hh"

namespace spate::patterns {
namespace {

/// Far more than any agency's file has. It bounds the memory, as the patterns are all held.
constexpr std::size_t kMostLines = 100'000;

std::string key_of(const table::Cells& cells) {
  std::string key;
  for (const std::string& cell : cells) key += cell_key(cell);
  std::erase_if(key, [](char c) { return c == ',' || c == ';' || c == '"'; });
  return key;
}

bool marks_depths(std::string_view key) {
  return key.starts_with("pointprecipitationfrequencyestimates") ||
         key.find("designrainfalldepthmm") != std::string_view::npos;
}

}  // namespace

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  for (const char c : text) {
    plain += c;
    for (const std::string_view space : {"\u00A0", "\u202F"}) {
      if (plain.ends_with(space)) plain.replace(plain.size() - space.size(), space.size(), 1, ' ');
    }
  }
  return plain;
}

std::string cell_key(std::string_view cell) { return column_key(with_plain_spaces(cell)); }

Sheet::Sheet(const std::filesystem::path& path) : rows_(path), separator_(rows_.likely_separator()) {}

std::vector<std::string> Sheet::first_keys() const {
  std::vector<std::string> keys;
  for (const std::string_view line : rows_.first_lines()) keys.push_back(key_of({std::string(line)}));
  for (const table::Row& row : first_rows()) {
    for (const std::string& cell : row.cells) {
      if (!cell.empty() && !table::starts_like_number(cell)) keys.push_back(cell_key(cell));
    }
  }
  return keys;
}

bool Sheet::next() {
  if (!rows_.next(separator_, row_)) return false;
  row_.cells.resize(table::filled_width(row_.cells));
  if (row_.line > kMostLines || row_.cells.size() > kMostSheetCells) {
    throw InputError(fault::kTooLarge, where(),
                     fmt::format("too large: the limit for published patterns is {} lines of {} cells", kMostLines,
                                 kMostSheetCells));
  }
  return true;
}

std::string_view Sheet::cell(std::size_t column) const {
  return column < cells().size() ? cells()[column] : std::string_view();
}

std::string Sheet::key() const { return key_of(row_.cells); }

double Sheet::number(std::size_t column, double most) const {
  if (column >= cells().size())
    throw InputError(fault::kMalformed, where(column), "the row ends before this cell, as if cut short");
  const std::string& cell = cells()[column];
  if (cell.empty()) throw InputError(fault::kMissing, where(column), "this cell is empty; it needs a number");
  const auto number = table::parse_number(cell);
  // Below a thousand, the mark in 1,234 can only be a decimal one.
  if (!number || number->value < 0 || number->value > most || (number->ambiguous && most >= 1000)) {
    throw InputError(fault::kBadValue, where(column),
                     fmt::format("found \"{:.40}\"; it needs a plain number from 0 to {}", cell, most));
  }
  return number->value;
}

std::string Sheet::where() const { return fmt::format("{}:{}", path(), row_.line); }
std::string Sheet::where(std::size_t column) const { return fmt::format("{}: column {}", where(), column + 1); }

PatternFile Sheet::file(PatternFormat format, std::vector<PatternSet> sets) const {
  Reading reading = reading_;
  reading.file = rows_.name();
  reading.column = format == PatternFormat::arr ? "ARR's increments" : "Atlas 14's temporal distributions";
  return {format, std::move(sets), {}, rows_.file().sha256(), rows_.file().warnings(), {reading}};
}

std::optional<PatternFile> read_published(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(split_sheet(path).file, ignored))
    return std::nullopt;  // a pipe cannot be read twice
  Sheet sheet(path);
  const std::vector<std::string> keys = sheet.first_keys();
  if (std::ranges::any_of(sheet.first_rows(), marks_arr)) return read_arr(sheet);
  if (std::ranges::any_of(keys, marks_atlas_14)) return read_atlas_14(sheet);
  if (std::ranges::any_of(keys, marks_depths)) {
    throw InputError(fault::kMalformed, sheet.path(),
                     "this is a table of rainfall depths, not of patterns; it belongs in storm.depth.file");
  }
  return std::nullopt;
}

}  // namespace spate::patterns
