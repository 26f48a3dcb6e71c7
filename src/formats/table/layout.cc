#include "formats/table/layout.hh"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/table.hh"

namespace spate::table {
namespace {

std::size_t usual_width(const std::vector<Row>& rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 0;
  for (const Row& row : rows) {
    const std::size_t width = filled_width(row.cells);
    if (!is_data(row.cells)) continue;
    ++counts[width];
    if (counts[width] > counts[usual] || (counts[width] == counts[usual] && width > usual)) usual = width;
  }
  return usual;
}

Row find_header(const Rows& file, char separator, std::span<const std::string_view> known_columns) {
  const std::vector<Row> rows = file.first_rows(separator);
  const auto named = std::ranges::find_if(rows, [&](const Row& row) {
    return std::ranges::any_of(row.cells, [&](const std::string& cell) { return is_named(cell, known_columns); });
  });
  if (named != rows.end()) return *named;

  // "Station,1234" above a wide table is still part of its title.
  const std::size_t width = usual_width(rows);
  auto data = std::ranges::find_if(
      rows, [&](const Row& row) { return is_data(row.cells) && filled_width(row.cells) >= width; });
  while (data != rows.begin() && is_data(std::prev(data)->cells)) --data;
  if (data != rows.begin()) return *std::prev(data);

  // NumPy and gnuplot write the header as a comment.
  const Row comment = file.leading_comment(separator);
  return width > 0 && filled_width(comment.cells) == width && !is_data(comment.cells) ? comment : Row{};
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

Layout find_layout(const Rows& file, const std::string& path, std::span<const std::string_view> known_columns) {
  Layout layout{.separator = file.likely_separator()};
  layout.header = find_header(file, layout.separator, known_columns);
  if (layout.separator == ',' && filled_width(layout.header.cells) < 2 &&
      could_be_one_column(file, layout.header.line)) {
    if (layout.header.line == 0 && file.named_decimal_mark() != ',') {
      throw InputError(fault::kAmbiguous, path,
                       fmt::format("a row like \"{:.40}\" could be one number or two; add a header row that names "
                                   "the columns",
                                   trim(file.first_lines().front())));
    }
    layout.separator = kOneColumn;
  }
  const std::vector<Row> rows = file.first_rows(layout.separator);
  layout.header.cells.resize(filled_width(layout.header.cells));
  layout.width = layout.header.line > 0 ? layout.header.cells.size() : usual_width(rows);
  layout.has_rows = !rows.empty() && rows.back().line > layout.header.line;
  layout.mark_is_named = file.named_decimal_mark() != 0;
  layout.decimal_mark = layout.mark_is_named ? file.named_decimal_mark() : find_decimal_mark(rows, layout);
  layout.is_rdb = has_rdb_formats(rows, layout);
  return layout;
}

}  // namespace spate::table
