#include "formats/table/rows.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>
#include <utility>

#include "formats/text/marker.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

/// The start of a file, which is held in memory to find its layout.
constexpr std::size_t kLinesAhead = 1000, kBytesAhead = 1'000'000;
constexpr std::size_t kMostLinesInRow = 50;  ///< a quote that is open for longer is taken never to close
constexpr std::size_t kMostCells = 100'000;
constexpr std::size_t kLongestComment = 20'000;  ///< that is kept: a header of a thousand columns

/// #N/A, #DIV/0!, #NAME? and their translations: a row that starts with one is bad data, not a comment.
bool starts_with_spreadsheet_error(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(",; \t"));
  if (word == "#N/A" || word == "#NV" || word == "#N/D" || word == "#N/B") return true;
  return word.size() > 3 && (word.ends_with('!') || word.ends_with('?')) &&
         word.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string_view::npos;
}

bool is_comment(std::string_view line, bool with_other_marks) {
  if (line.starts_with('"')) line.remove_prefix(1);  // a spreadsheet quotes a comment that holds its separator
  if (with_other_marks && (line.starts_with("//") || line.starts_with('%') || line.starts_with('!'))) return true;
  return line.starts_with('#') && !starts_with_spreadsheet_error(line);
}

/// A Markdown fence, or Excel's hint at the separator.
bool is_wrapping(std::string_view line) { return line.starts_with("```") || line.starts_with("sep="); }

/// A cell costs 32 bytes, and the first lines are cut at every separator in turn before one is chosen.
bool has_too_many_cells(std::string_view line) {
  if (line.size() < kMostCells) return false;
  std::size_t gaps = 0;
  for (std::size_t i = 1; i < line.size(); ++i) gaps += line[i] == ' ' && line[i - 1] != ' ' ? 1 : 0;
  const auto count = [&](char separator) { return static_cast<std::size_t>(std::ranges::count(line, separator)); };
  return std::max({gaps, count(','), count(';'), count('\t')}) >= kMostCells;
}

/// Whether a cell starts with figures and then this mark.
bool starts_with_figures(std::string_view cell, char mark) {
  const std::size_t end = cell.find_first_not_of("0123456789");
  return end > 0 && end != std::string_view::npos && cell[end] == mark;
}

/// SWMM's rows of date, time and value need the date only on a new day.
void carry_date(Cells& cells, char separator, std::string& date) {
  if (separator != kSpaces && separator != '\t') return;
  if (cells.size() == 3 && starts_with_figures(cells[0], '/') && starts_with_figures(cells[1], ':')) date = cells[0];
  if (cells.size() == 2 && !date.empty() && starts_with_figures(cells[0], ':')) cells.insert(cells.begin(), date);
}

}  // namespace

Line as_line(const Row& row, char separator) {
  const auto cells = std::span(row.cells).first(filled_width(row.cells));
  return {row.line, fmt::to_string(fmt::join(cells, std::string_view(&separator, 1)))};
}

Rows::Rows(const std::filesystem::path& path) : path_(path.string()), file_(path, kDataFileLimit) {
  std::size_t bytes = 0;
  for (Line line; ahead_.size() < kLinesAhead && bytes < kBytesAhead && read(line);) {
    bytes += line.text.size();
    ahead_.push_back(line);
  }
}

bool Rows::read(Line& line) {
  while (file_.next(line.text)) {
    line.number = file_.line_number();
    if (take_comment(line)) continue;
    if (has_too_many_cells(line.text)) {
      throw InputError(fault::kTooLarge, fmt::format("{}:{}", path_, line.number),
                       fmt::format("too many cells: the limit for a row is {}", kMostCells));
    }
    return true;
  }
  return false;
}

/// True of an empty line too.
bool Rows::take_comment(const Line& line) {
  const std::string_view bare = trim(line.text);
  if (bare.empty() || is_wrapping(bare)) return true;
  if (!is_comment(bare, line.number > other_comments_below_) && !(semicolon_comments_ && bare.starts_with(';')))
    return false;
  has_semicolon_comment_ = has_semicolon_comment_ || bare.starts_with(';');
  const std::string_view text = trim(bare.substr(std::min(bare.find_first_not_of("\"#;/%!"), bare.size())));
  if (const char mark = text::decimal_mark_named_by(bare)) {
    named_decimal_mark_ = mark;
  } else if (!text.empty()) {
    // The last is always kept, as it may be the header.
    if (comments_.size() == kLinesAhead) comments_.pop_back();
    comments_.push_back({line.number, std::string(text.substr(0, kLongestComment))});
  }
  return true;
}

void Rows::take_semicolon_comments() {
  semicolon_comments_ = true;
  take_comments_ahead();
}

void Rows::take_other_comments(std::size_t below_line) {
  other_comments_below_ = below_line;
  take_comments_ahead();
}

void Rows::take_comments_ahead() {
  std::erase_if(ahead_, [&](const Line& line) { return take_comment(line); });
  std::ranges::sort(comments_, {}, &Line::number);
}

bool Rows::has_swmm_marks() const {
  return has_semicolon_comment_ || std::ranges::any_of(ahead_, [](const Line& line) {
           const std::string_view bare = trim(line.text);
           return bare.starts_with("EPASWMM") || starts_with_figures(bare, ':');
         });
}

/// Joins lines while a quote is open. False at the end of the lines; `row.line` is then 0 unless a quote is open.
template <class NextLine>
bool Rows::assemble(const NextLine& next_line, char separator, Row& row, Line& line) {
  while (next_line(line)) {
    row.line = line.number;
    for (std::size_t lines = 1; !split(line.text, separator, row.cells); ++lines) {
      Line more;
      if (lines == kMostLinesInRow || !next_line(more)) return false;
      line.text.append(" ").append(more.text);
    }
    if (filled_width(row.cells) > 0) return true;
  }
  row.line = 0;
  return false;
}

std::vector<std::string_view> Rows::first_lines() const {
  std::vector<std::string_view> lines;
  lines.reserve(ahead_.size());
  for (const Line& line : ahead_) lines.emplace_back(line.text);
  return lines;
}

std::vector<Row> Rows::first_rows(char separator) const {
  std::size_t taken = 0;
  const auto next_line = [&](Line& line) {
    if (taken == ahead_.size()) return false;
    line = ahead_[taken++];
    return true;
  };
  std::vector<Row> rows;
  Line line;
  std::string date;
  for (Row row; assemble(next_line, separator, row, line); rows.push_back(row)) carry_date(row.cells, separator, date);
  return rows;
}

Row Rows::comment_above(std::size_t line, char separator) const {
  const auto below = std::ranges::lower_bound(comments_, line, {}, &Line::number);
  if (below == comments_.begin()) return {};
  Row row{std::prev(below)->number};
  split(std::prev(below)->text, separator, row.cells);
  return row;
}

bool Rows::next(Line& line) {
  if (ahead_.empty()) return read(line);
  line = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

bool Rows::next(char separator, Row& row) {
  if (assemble([&](Line& line) { return next(line); }, separator, row, line_)) {
    carry_date(row.cells, separator, date_);
    return true;
  }
  if (row.line == 0) return false;
  throw InputError(fault::kMalformed, fmt::format("{}:{}", path_, row.line),
                   "a quote (\") opens here and never closes; close or remove it");
}

}  // namespace spate::table
