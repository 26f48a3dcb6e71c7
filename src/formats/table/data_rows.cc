// Tells a DataTable's rows of data from its other rows.
#include <fmt/format.h>

#include <algorithm>

#include "formats/table/data_table.hh"
#include "formats/table/number.hh"
#include "formats/table/state.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

constexpr std::size_t kMostFooterRows = 1000;

}  // namespace

bool DataTable::next() {
  if (TableReader::next()) return true;
  if (last_line_ == 0) throw InputError(fault::kTooFew, header_place_, "found no rows of numbers below the header");
  if (trailing_.empty()) return false;
  reading_.leave_out("notes under the table", trailing_[0].number, trailing_.size());
  warnings_.add("footer", fmt::format("{}:{}", path(), trailing_[0].number),
                fmt::format("\"{:.40}\" and any rows below it are taken as notes, and left out", trailing_[0].text));
  return false;
}

void DataTable::leave_out_summary() {
  if (std::ranges::count(reading_.left_out, kSummaryReason, &RowsLeftOut::reason) == 0) {
    warnings_.add("summary-row", where(), "this row is a total or an average; it and any like it are left out");
  }
  reading_.leave_out(kSummaryReason, line());
}

bool DataTable::passes_over(Row& row) {
  if (row.line <= last_heading_line_) return true;
  const std::size_t filled = filled_width(row.cells);
  const auto has_text = [&](const Column& column) {
    if (column.index >= filled || !(column.numeric || column.index == 0)) return false;
    const std::string& cell = row.cells[column.index];
    // A row with a date is no summary, whatever station it starts with.
    return starts_with_text(cell) &&
           (column.numeric ? !is_value(cell) : cell != column.sample() && std::ranges::none_of(row.cells, is_date));
  };
  if (std::ranges::any_of(columns_, has_text) || filled == 1 || !trailing_.empty()) {
    const Cells cells(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(filled));
    if (std::ranges::count(headings_, cells) > 0) {
      reading_.leave_out("the header again", row.line);
      return true;
    }
    if (is_summary(row)) {
      leave_out_summary();
      return true;
    }
    if (is_note(row) && trailing_.size() < kMostFooterRows) {
      trailing_.push_back(as_line(row, state_->layout.separator));
      return true;
    }
    refuse_notes_among_rows();
  }
  fit_to_width(row, filled);
  last_line_ = row.line;
  return false;
}

void DataTable::fit_to_width(Row& row, std::size_t filled) {
  // Without a header, only some rows may have a flag at their end.
  const bool adds_flag = header().empty() && filled == width() + 1 && !starts_like_number(row.cells[width()]);
  const bool lacks_flag = header().empty() && filled + 1 == width() && !columns_.back().numeric;
  // Environment Canada's row for an hour without observations stops after its place, date and time.
  const bool stops_at_time = filled < width() && filled > 4 && columns_[filled - 1].heading().has(Term::time);
  last_flag_.clear();
  if (adds_flag) last_flag_ = row.cells[width()];
  if (adds_flag || lacks_flag || stops_at_time) row.cells.resize(width());
}

/// The label stands in place of a number or a date, or else first in a row that has no date.
bool DataTable::is_summary(const Row& row) const {
  const auto first =
      static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
  for (std::size_t i = first; i < std::min(row.cells.size(), width()); ++i) {
    const std::string& cell = row.cells[i];
    if (!starts_with_text(cell) || !(columns_[i].numeric || i == 0) || !is_summary_label(cell)) continue;
    const auto after = row.cells.begin() + static_cast<std::ptrdiff_t>(i) + 1;
    if (columns_[i].numeric && !columns_[i].samples.empty())
      return i == first || std::ranges::any_of(row.cells, starts_like_number);

    // "Max Creek" is a place, and "Total rain" a quantity.
    const Heading label = read_heading(cell);
    const bool plain = std::ranges::all_of(
        label.words, [](const Word& word) { return !word.capital || word.glued || is_summary_label(word.text); });
    if (i == 0 && plain && !label.quantity() && !first_is_statistic_ && std::none_of(after, row.cells.end(), is_date))
      return true;
  }
  return false;
}

/// A row with a slip in it must not pass for a note, or the last row of a table would be lost.
bool DataTable::is_note(const Row& row) const {
  const std::size_t key = state_->layout.key_column, filled = filled_width(row.cells);
  const std::string_view first = row.cells[0], keyed = key < filled ? std::string_view(row.cells[key]) : "";
  if (is_value(keyed) || std::ranges::all_of(row.cells, marks_missing)) return false;
  const bool is_sentence = std::ranges::count(first, ' ') > 2 || first.ends_with(':') || first.find(": ") != first.npos;
  // A database ends its table with "12 rows".
  if (starts_like_number(keyed)) return filled == 1 && (is_sentence || first.find(" row") != first.npos);
  const bool is_set_apart = row.line > last_line_ + 1;
  if (width() == 1) return is_sentence || !trailing_.empty() || is_set_apart;
  const auto has_number = [&](const Column& column) {
    return column.numeric && column.index < filled && starts_like_number(row.cells[column.index]);
  };
  const bool misfits = filled > width() || (filled < width() && is_set_apart);
  return std::ranges::none_of(columns_, has_number) ||
         (key == 0 && !marks_missing(keyed) && (is_sentence || misfits || !trailing_.empty()));
}

void DataTable::refuse_notes_among_rows() {
  for (const auto& [number, text] : trailing_) {
    report(
        fault::kMalformed, fmt::format("{}:{}", path(), number),
        fmt::format("found \"{:.40}\" among the rows of numbers; mend or remove it, or start it with # if it is a note",
                    text));
  }
  trailing_.clear();
}

}  // namespace spate::table
