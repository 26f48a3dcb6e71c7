#include "formats/rainfall/header.hh"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "spate/core/error.hh"

namespace spate::rainfall {
namespace {

using table::Row;

constexpr std::size_t kMostColumns = 1000;

std::size_t first_filled(const Row& row) {
  return static_cast<std::size_t>(std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
}

bool has_numbers(const Row& row) {
  return table::is_data(row.cells) && std::ranges::count_if(row.cells, table::starts_like_number) > 1;
}

bool could_be_units(const Row& row) {
  return std::ranges::none_of(row.cells, [](const std::string& cell) {
    const Label label(fmt::format("({})", cell));
    return !label.numbers.empty() || label.rest.has(table::Term::duration);
  });
}

/// The column that labels the rows, if `row` is the header of a table that starts with `first`.
std::optional<std::size_t> corner_of(const Row& row, const Row& first, std::size_t margin) {
  if (!has_numbers(first) || std::ranges::any_of(first.cells, names_key)) return std::nullopt;
  const bool wide = std::ranges::count_if(row.cells, has_digit) > 1;
  // Rows of rain with a faulty label must not pass for the header, so one that is as wide as they are will do.
  const bool fits = wide && table::filled_width(row.cells) == table::filled_width(first.cells);
  for (std::size_t i = 0; i < row.cells.size() && table::filled_width(row.cells) > 2; ++i) {
    if (!names_key(row.cells[i])) continue;
    const Label name(row.cells[i]), below(cell_at(first, i));
    const bool heads_labels = !below.numbers.empty() || (fits && i == margin);
    const bool heads_long_table = name.names_durations() && below.duration_h(1, {});
    if (wide ? heads_labels : heads_long_table) return i;
  }
  // A header of bare numbers shows by its empty corner.
  const bool labelled = table::starts_like_number(cell_at(first, margin));
  const bool has_empty_corner = wide && cell_at(row, margin).empty();
  const bool is_header = has_empty_corner ? labelled || fits : labelled && wide && !has_numbers(row);
  return is_header ? std::optional(margin) : std::nullopt;
}

/// Sets the header's row, units and corner, and gives the place of the first row of numbers.
std::size_t locate(std::span<const Row> rows, Header& header) {
  std::size_t margin = kMostColumns;
  for (const Row& row : rows) margin = table::is_data(row.cells) ? std::min(margin, first_filled(row)) : margin;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool units = i + 2 < rows.size() && could_be_units(rows[i + 1]);
    const std::size_t first = i + (units ? 2 : 1);
    const auto corner = first < rows.size() ? corner_of(rows[i], rows[first], margin) : std::nullopt;
    // A title such as "Depth (mm)" does not make a row of units of the header below it.
    if (corner && !(units && table::filled_width(rows[i].cells) < 3)) {
      header.row = rows[i];
      if (units) header.units = rows[i + 1];
      header.corner = *corner;
      return first;
    }
    if (!has_numbers(rows[i]) || !table::starts_like_number(cell_at(rows[i], margin))) continue;
    header.row = i > 0 ? rows[i - 1] : Row{};
    header.corner = margin;
    return i;
  }
  throw InputError(fault::kTooFew, header.path,
                   fmt::format("found no rows of rain, as in a download that was cut short; {}", kExpected));
}

/// The numbers in Atlas 14's titles can make spaces outvote the tabs of its rows.
bool has_tabs(const Row& row) {
  return has_numbers(row) && table::filled_width(row.cells) > 2 && Label(row.cells[0]).is_duration();
}

bool is_zero(const std::string& cell) {
  return cell.empty() || table::parse_number(cell).value_or(table::Number{1}).value == 0;
}

void read_labels(Header& header) {
  table::Cells& cells = header.row.cells;
  if (header.layout.separator == table::kSpaces && header.units.line > 0) {
    table::split(table::as_line(header.units, table::kSpaces).text, table::kSpaces, header.units.cells);
    if (header.units.cells.size() + 1 == cells.size()) header.units.cells.emplace(header.units.cells.begin());
  }
  cells.resize(table::filled_width(cells));
  const std::size_t units = header.layout.separator == table::kSpaces ? 0 : table::filled_width(header.units.cells);
  const std::size_t width = std::max({cells.size(), units, header.corner + 1});
  if (width > kMostColumns) {
    throw InputError(fault::kTooLarge, header.place(0),
                     fmt::format("found {} columns; the limit is {}", width, kMostColumns));
  }
  std::string name;
  for (std::size_t i = 0; i < width; ++i) {
    const std::string_view unit = cell_at(header.units, i);
    // A heading may stand over several columns, as KOSTRA's "2 a" does over hN, rN and UC.
    if (!cell_at(header.row, i).empty() || unit.empty() || i == header.corner) name = cell_at(header.row, i);
    const bool bracketed = unit.starts_with('(') || unit.starts_with('[');
    header.labels.emplace_back(table::marks_missing(unit) && unit != "m" ? name
                               : bracketed                               ? fmt::format("{} {}", name, unit)
                                                                         : fmt::format("{} ({})", name, unit));
  }
}

/// Also gathers the rows of numbers.
void read_notes(const std::vector<table::Line>& comments, const std::vector<Row>& rows, std::size_t first,
                Header& header) {
  const char separator = header.layout.separator;
  for (const table::Line& comment : comments) {
    if (comment.number != header.row.line) header.notes.push_back(comment);
  }
  for (std::size_t i = 0; i < rows.size() && rows[i].line < header.row.line; ++i)
    header.notes.push_back(table::as_line(rows[i], separator));
  for (const table::Line& note : header.notes)
    header.titles += note.number < rows[first].line ? wording(note.text) : "";
  header.source = &source_of(header.titles, wording_of(header.row) + wording_of(header.units));
  refuse_uncertainty(header.titles, *header.source, header.place(0));
  for (std::size_t i = first; i < rows.size(); ++i) {
    if (i == first || has_numbers(rows[i])) {
      header.rows.push_back(rows[i]);
    } else if (says(wording_of(rows[i]), header.source->next_title)) {
      break;
    } else {
      header.notes.push_back(table::as_line(rows[i], separator));
    }
  }
}

}  // namespace

std::string Header::place(std::size_t column, bool of_unit) const {
  return fmt::format("{}:{}: column {}", path, of_unit && !cell_at(units, column).empty() ? units.line : row.line,
                     column + 1);
}

std::string_view cell_at(const Row& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

std::string wording_of(const Row& row) { return wording(table::as_line(row, ' ').text); }

bool has_digit(std::string_view text) { return std::ranges::any_of(text, table::is_figure); }

bool names_key(const std::string& cell) {
  if (cell.empty() || table::starts_like_number(cell)) return false;
  const Label label(cell);
  return label.names_durations() || label.names_rarities();
}

void join_labels(Row& row, char separator) {
  if (separator != table::kSpaces) return;
  table::Cells joined;
  bool open = false;  // the last word calls for a number, or a bracket for its end
  for (std::string& cell : row.cells) {
    const Label label(cell);
    const bool numeric = has_digit(cell) && (!open || label.is_duration());
    const bool prefix = !has_digit(cell) && says(label.words, "ari|aep") &&
                        (joined.empty() || joined.back().find('%') == std::string::npos);
    if (joined.empty() || prefix || (numeric && !cell.starts_with('(')) || says(label.words, "duration") ||
        cell.starts_with('#')) {
      joined.push_back(std::move(cell));
    } else {
      joined.back() += " " + cell;
    }
    open = prefix || joined.back() == "1 in";
  }
  row.cells = std::move(joined);
}

Header find_header(table::Rows& file, const std::string& path) {
  refuse_other_kinds(file.first_lines(), path);
  Header header{file.name(), table::find_layout(file, path, {})};
  char& separator = header.layout.separator;
  if (separator == table::kSpaces && std::ranges::any_of(file.first_rows('\t'), has_tabs)) separator = '\t';
  std::vector<Row> rows = file.first_rows(separator);
  // These two have other tables above the one to read.
  const auto title = std::ranges::find_if(
      rows, [](const Row& row) { return says(wording_of(row), kHirds.title) || says(wording_of(row), kCanada.title); });
  if (title != rows.end()) rows.erase(rows.begin(), title);
  for (Row& row : rows) join_labels(row, separator);

  const std::size_t first = locate(rows, header);
  if (std::ranges::all_of(rows[first].cells, is_zero)) {
    throw InputError(fault::kMalformed, path,
                     fmt::format("this is a file of temporal patterns (mass curves that start at 0), which belongs "
                                 "under [storm.pattern]; {}",
                                 kExpected));
  }
  // NumPy writes the header as a comment.
  if (Row comment = file.comment_above(rows[first].line, separator);
      header.row.cells.size() < 2 && comment.line > header.row.line) {
    join_labels(comment, separator);
    header.row = std::move(comment);
  }
  if (header.row.line == 0)
    throw InputError(fault::kMissing, path, fmt::format("found no header above the numbers; {}", kExpected));
  read_labels(header);

  read_notes(file.comments(), rows, first, header);
  return header;
}

}  // namespace spate::rainfall
