#include "spate/formats/table.hh"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/table/number.hh"
#include "formats/table/row_count.hh"
#include "formats/table/state.hh"
#include "spate/core/error.hh"

namespace spate {
namespace {

/// The rows read before the rest are counted. They take little memory, and a reader's own lower limit comes first.
constexpr std::size_t kRowsBeforeCount = 200'000;

std::string_view separator_name(char separator) {
  if (separator == ',') return "commas";
  if (separator == ';') return "semicolons";
  return separator == '\t' ? "tabs" : "spaces";
}

std::string_view mark_name(char mark) { return mark == ',' ? "comma" : "point"; }

std::string without(std::string_view cell, char mark) {
  std::string digits(cell);
  std::erase(digits, mark);
  return digits;
}

std::string ambiguity(std::string_view cell, char mark) {
  return fmt::format(
      "\"{0}\" is ambiguous: its {1} could mark decimals or thousands; start the file with the line "
      "\"# decimal = {1}\" for decimals, or \"# decimal = {2}\" to read {3}",
      cell, mark_name(mark), mark_name(mark == ',' ? '.' : ','), without(cell, mark));
}

}  // namespace

std::string column_key(std::string_view name) {
  std::string key;
  for (const char c : table::trim(name)) {
    if (c >= 'A' && c <= 'Z') {
      key += static_cast<char>(c - 'A' + 'a');
    } else if (std::string_view(" \t_-()[]").find(c) == std::string_view::npos) {
      key += c;
    }
  }
  return key;
}

TableReader::TableReader(const std::filesystem::path& path, std::span<const std::string_view> known_columns)
    : TableReader(std::make_unique<State>(table::Rows(path), known_columns)) {}

TableReader::TableReader(std::unique_ptr<State> state) : state_(std::move(state)) {
  if (state_->layout.has_rows) return;
  // Said before the caller judges a header that could not be split. Reading on finds an open quote, if that is the
  // cause.
  for (table::Row row; state_->rows.next(state_->layout.separator, row) && row.line <= state_->layout.header.line;) {
  }
  throw InputError(fault::kTooFew, state_->path,
                   "found no rows of numbers; a table needs one or more, starting within 1000 lines");
}

TableReader::~TableReader() = default;

const std::vector<std::string>& TableReader::header() const { return state_->layout.header.cells; }

std::size_t TableReader::width() const { return state_->layout.width; }

std::optional<std::size_t> TableReader::find_column(std::span<const std::string_view> names) const {
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < header().size(); ++column) {
    if (!table::is_named(header()[column], names)) continue;
    if (found)
      throw InputError(fault::kAmbiguous, where(column),
                       fmt::format("column {} has this name too; keep one", *found + 1));
    found = column;
  }
  return found;
}

bool TableReader::next() {
  State& s = *state_;
  while (s.rows.next(s.layout.separator, s.row)) {
    if (s.row.line <= s.layout.header.line) continue;
    if (++s.row_count > kTableRowLimit ||
        (s.row_count == kRowsBeforeCount && table::has_more_rows_than(kTableRowLimit, s.path, s.layout.header.line))) {
      throw InputError(fault::kTooLarge, s.path,
                       fmt::format("too many rows: the limit for a data file is {}", kTableRowLimit));
    }
    if (s.passes_over && s.passes_over(s.row)) continue;
    s.restore_empty_cells();
    if (s.row_width() == width()) return true;
    report(fault::kMalformed, where(),
           fmt::format("this row has {} cell{} where {} {}, separated by {}", s.row_width(),
                       s.row_width() == 1 ? "" : "s", header().empty() ? "most rows have" : "the header has", width(),
                       separator_name(s.layout.separator)));
  }
  if (!s.problems.empty()) throw InputError(s.problems);
  return false;
}

std::string_view TableReader::cell(std::size_t column) const { return state_->row.cells.at(column); }

std::optional<double> TableReader::number(std::size_t column) {
  const std::string_view text = cell(column);
  const auto number = table::parse_number(text);
  if (!number) {
    report(text.empty() ? fault::kMissing : fault::kBadValue, where(column),
           text.empty() ? "this cell is empty; it needs a number"
                        : fmt::format("found \"{:.40}\"; it needs a plain number, such as 12.5", text));
    return std::nullopt;
  }
  const table::Layout& layout = state_->layout;
  if (number->mark == 0 || number->mark == layout.decimal_mark) return number->value;
  if (!layout.mark_is_named) {
    if (!number->ambiguous) return number->value;
    report(fault::kAmbiguous, where(column), ambiguity(text, number->mark));
    return std::nullopt;
  }
  if (number->ambiguous) return table::parse_number(without(text, number->mark))->value;
  report(fault::kConflict, where(column),
         fmt::format("found \"{:.40}\", but the file says \"# decimal = {}\"; correct one or the other", text,
                     mark_name(layout.decimal_mark)));
  return std::nullopt;
}

std::string TableReader::where() const {
  return state_->row.line == 0 ? state_->path : fmt::format("{}:{}", state_->path, state_->row.line);
}

std::string TableReader::where(std::size_t column) const {
  const bool named = column < header().size() && !header()[column].empty();
  return fmt::format("{}: column {}", where(), column + 1) + (named ? fmt::format(" ({:.40})", header()[column]) : "");
}

std::size_t TableReader::line() const { return state_->row.line; }

void TableReader::report(std::string_view code, std::string place, std::string text) {
  if (state_->problems.size() == table::kMostProblems) {
    state_->problems.emplace_back(fault::kTooLarge, state_->path,
                                  fmt::format("there are more problems than these {}", table::kMostProblems));
    throw InputError(state_->problems);
  }
  state_->problems.emplace_back(code, std::move(place), std::move(text));
}

void TableReader::report(std::string where, std::string message) {
  report(kUncoded, std::move(where), std::move(message));
}

std::string TableReader::sha256() const { return state_->rows.file().sha256(); }
Warnings TableReader::warnings() const { return state_->rows.file().warnings(); }

}  // namespace spate
