#include "formats/workbook/sheet_lines.hh"

#include <algorithm>
#include <cctype>
#include <utility>

#include "formats/table/cells.hh"
#include "formats/text/marker.hh"

namespace spate::workbook {
namespace {

/// Enough for a title, a heading and a unit.
constexpr std::size_t kHeadingBytes = 300;

/// "Flow (m3/s)" gives "flow m3s ", in which a word can be sought.
std::string heading_words(std::string_view text) {
  std::string words;
  for (const unsigned char c : text.substr(0, kHeadingBytes)) {
    if (std::isalnum(c) != 0 || c >= 0x80) {
      words += static_cast<char>(std::tolower(c));
    } else if (c != '/' && !words.empty() && words.back() != ' ') {
      words += ' ';
    }
  }
  return words.ends_with(' ') ? words : words + ' ';
}

/// With a space for each tab, line end or other control code. Excel writes some of them like _x000D_.
std::string on_one_line(std::string_view text) {
  constexpr std::size_t kEscapeBytes = 7;
  std::string line;
  while (!text.empty()) {
    const bool escaped =
        (text.starts_with("_x000") || text.starts_with("_x001")) && text.size() >= kEscapeBytes && text[6] == '_';
    line += escaped || static_cast<unsigned char>(text.front()) < ' ' ? ' ' : text.front();
    text.remove_prefix(escaped ? kEscapeBytes : 1);
  }
  return line;
}

}  // namespace

void SheetLines::start_row(std::size_t row) {
  lines_.append(row - 1 - ended_rows_, '\n');
  ended_rows_ = row - 1;
}

void SheetLines::move_to(std::size_t column) {
  line_.append(column - column_, '\t');
  column_ = column;
  width_ = std::max(width_, column);
}

void SheetLines::add_number(std::size_t column, std::string_view text) {
  move_to(column);
  line_ += text;
}

void SheetLines::add_text(std::size_t column, std::string_view text) {
  const std::string cell = on_one_line(text);
  const std::string_view bare = table::trim(cell);
  if (bare.empty()) return;
  if (const char mark = text::decimal_mark_named_by(bare); mark != 0 && line_.empty()) named_decimal_mark_ = mark;
  move_to(column);
  if (headings_.size() < column) headings_.resize(column, " ");
  if (headings_[column - 1].size() < kHeadingBytes) headings_[column - 1] += heading_words(bare);
  // Only a quote at the start of a cell means anything to the table readers.
  if (!bare.starts_with('"')) {
    line_ += cell;
    return;
  }
  line_ += '"';
  for (const char c : bare) line_.append(c == '"' ? 2 : 1, c);
  line_ += '"';
}

void SheetLines::end_row() {
  if (!line_.empty()) move_to(width_);  // a sheet leaves out the empty cells that a table's row must have
  lines_.append(line_).push_back('\n');
  line_.clear();
  column_ = 1;
  ++ended_rows_;
}

bool SheetLines::heading_has(std::size_t column, std::string_view words) const {
  return column <= headings_.size() && headings_[column - 1].find(' ' + heading_words(words)) != std::string::npos;
}

std::string SheetLines::take() { return std::exchange(lines_, {}); }

}  // namespace spate::workbook
