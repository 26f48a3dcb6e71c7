#include "formats/table/layout.hh"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "formats/columns/words.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/table.hh"
#include "spate/formats/units.hh"

namespace spate::table {
namespace {

std::size_t usual_width(const std::vector<Row>& rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 0;
  // The NRFA has many lines like "station,id,53001" above its dated rows, which may be fewer.
  const auto is_dated = [](const Row& row) { return filled_width(row.cells) > 1 && is_date(row.cells[0]); };
  const bool ends_dated = rows.size() > 1 && is_dated(rows.back()) && is_dated(rows[rows.size() - 2]);
  for (const Row& row : rows) {
    const std::size_t width = filled_width(row.cells);
    if (!is_data(row.cells) || (ends_dated && starts_with_text(row.cells[0]) && !is_value(row.cells[0]))) continue;
    ++counts[width];
    if (counts[width] > counts[usual] || (counts[width] == counts[usual] && width > usual)) usual = width;
  }
  return usual;
}

/// The first column that mostly has numbers, dates or times. It tells a row of data from a title.
std::size_t find_key_column(const std::vector<Row>& rows, std::size_t width) {
  std::vector<std::size_t> counts(std::max<std::size_t>(width, 1));
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < std::min(row.cells.size(), width); ++i) counts[i] += is_value(row.cells[i]) ? 1 : 0;
  }
  const std::size_t most = std::ranges::max(counts);
  return std::ranges::find_if(counts, [&](std::size_t count) { return 2 * count >= most; }) - counts.begin();
}

bool has_date(const Row& row) { return std::ranges::any_of(row.cells, is_date); }

/// The place among `rows` of the first row of data, faulty or not.
std::size_t find_first_data(const std::vector<Row>& rows, std::size_t width, std::size_t key) {
  const auto is_keyed = [&](const Row& row) { return key < row.cells.size() && is_value(row.cells[key]); };
  // "Station,1234" is part of a title, and so are "data,last,2017-09-30" and "M = fog, 1=seen".
  const auto could_be_data = [&](const Row& row) {
    const bool has_number =
        std::ranges::any_of(row.cells, [](const auto& cell) { return parse_number(cell).has_value(); });
    const bool is_legend = row.cells[0].find(" = ") != std::string::npos;
    return is_keyed(row) ||
           (is_data(row.cells) && !is_units_row(row.cells) && (has_number || !(has_date(row) || is_legend)));
  };
  auto first =
      std::ranges::find_if(rows, [&](const Row& row) { return is_keyed(row) && filled_width(row.cells) >= width; });
  while (first != rows.begin() && could_be_data(*std::prev(first))) --first;
  return first - rows.begin();
}

Row find_header(const Rows& file, Layout& layout, std::span<const std::string_view> known_columns) {
  const std::vector<Row> rows = file.first_rows(layout.separator);
  const std::size_t width = usual_width(rows);
  layout.key_column = find_key_column(rows, width);
  const std::size_t first = find_first_data(rows, width, layout.key_column);
  const Row* named = nullptr;
  // Below a whole header, a known name is the label of a long table's rows.
  const bool has_header = first > 0 && filled_width(rows[first - 1].cells) >= width;
  for (std::size_t i = 0; i < rows.size() && (i < first || named == nullptr); ++i) {
    if (has_header && i >= first && layout.key_column < rows[i].cells.size() &&
        is_value(rows[i].cells[layout.key_column]))
      continue;
    const bool known =
        std::ranges::any_of(rows[i].cells, [&](const auto& cell) { return is_named(cell, known_columns); });
    if (known && !has_date(rows[i]) && (filled_width(rows[i].cells) >= width || i + 1 >= first)) named = &rows[i];
  }
  if (named != nullptr) return *named;

  Row above = first > 0 ? rows[first - 1] : Row{};
  if (has_date(above)) above.cells.clear();
  if (first == rows.size() || filled_width(above.cells) >= width) return above;
  // NumPy, gnuplot and KNMI write the header as a comment.
  const Row comment = file.comment_above(rows[first].line, layout.separator);
  const std::size_t names = filled_width(comment.cells);
  const bool fits = names == width || (names > width && names == rows[first].cells.size());
  // SWMM's comments are prose, which may have as many words as there are columns.
  const auto names_time = [](const std::string& cell) { return is_among(column_key(cell), "date* time* year*"); };
  if (layout.separator == kSpaces && file.has_swmm_marks() && width > 2 &&
      std::ranges::none_of(comment.cells, names_time))
    return {above.line};
  return fits && comment.line > above.line && !is_data(comment.cells) ? comment : above;
}

/// Whether each row is as much one number with a decimal comma as it is two numbers.
bool could_be_one_column(const Rows& file, std::size_t header_line) {
  return std::ranges::all_of(file.first_rows(kOneColumn), [&](const Row& row) {
    return row.line <= header_line || row.cells[0].find(',') == std::string::npos || parse_number(row.cells[0]);
  });
}

char find_decimal_mark(const std::vector<Row>& rows, const Layout& layout) {
  bool point = false;
  bool comma = false;
  for (const Row& row : rows) {
    if (row.line <= layout.header.line) continue;
    for (const std::string& cell : row.cells) {
      const auto number = parse_number(cell);
      if (!number || number->ambiguous) continue;
      point = point || number->mark == '.';
      comma = comma || number->mark == ',';
    }
  }
  if (point != comma) return point ? '.' : ',';
  // Semicolons come from the places where a point sets off thousands.
  return point || layout.separator == ';' ? '\0' : '.';
}

/// RDB has a row of formats, such as 5s, 10d and 8n, below its header.
bool has_rdb_formats(const std::vector<Row>& rows, const Layout& layout) {
  const auto below = std::ranges::find_if(rows, [&](const Row& row) { return row.line > layout.header.line; });
  return layout.separator == '\t' && below != rows.end() && std::ranges::all_of(below->cells, is_rdb_format);
}

}  // namespace

bool is_named(std::string_view cell, std::span<const std::string_view> names) {
  const std::string key = column_key(cell);
  return std::ranges::any_of(names, [&](std::string_view name) { return column_key(name) == key; });
}

Layout find_layout(Rows& file, const std::string& path, std::span<const std::string_view> known_columns) {
  Layout layout{.separator = file.likely_separator()};
  // Rows like 1,2 with one that was cut short look like one column, but not under "time,rain".
  if (layout.separator == kOneColumn && std::ranges::any_of(file.first_rows(','), [&](const Row& row) {
        return filled_width(row.cells) > 1 && is_named(row.cells[0], known_columns) && !parse_unit(row.cells[1]);
      }))
    layout.separator = ',';
  if (layout.separator != ';') file.take_semicolon_comments();
  layout.header = find_header(file, layout, known_columns);
  if (layout.separator == ',' && filled_width(layout.header.cells) < 2 &&
      could_be_one_column(file, layout.header.line)) {
    if (layout.header.line == 0 && file.named_decimal_mark() != ',') {
      throw InputError(fault::kAmbiguous, path,
                       fmt::format("a row like \"{:.40}\" could be one number or two; add a header row that names "
                                   "the columns",
                                   trim(file.first_lines().front())));
    }
    layout.separator = kOneColumn;
    layout.key_column = 0;
  }
  const std::vector<Row> rows = file.first_rows(layout.separator);
  layout.header.cells.resize(filled_width(layout.header.cells));
  layout.width = layout.header.cells.empty() ? usual_width(rows) : layout.header.cells.size();
  layout.has_rows = !rows.empty() && rows.back().line > layout.header.line;
  layout.mark_is_named = file.named_decimal_mark() != 0;
  layout.decimal_mark = layout.mark_is_named ? file.named_decimal_mark() : find_decimal_mark(rows, layout);
  layout.is_rdb = has_rdb_formats(rows, layout);
  return layout;
}

}  // namespace spate::table
