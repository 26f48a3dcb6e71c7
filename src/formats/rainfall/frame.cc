#include "formats/rainfall/frame.hh"

#include <algorithm>
#include <cctype>
#include <limits>
#include <span>

#include "formats/rainfall/labels.hh"
#include "formats/table/number.hh"

namespace spate::rainfall {
namespace {

using table::Row;

bool could_be_header(const Row& row) { return std::ranges::count_if(row.cells, has_digit) >= 2; }

bool could_be_units(const Row& row) { return std::ranges::none_of(row.cells, has_digit); }

/// The Bureau's "Duration in min" serves only if there is no other.
std::optional<std::size_t> named_duration_column(const Row& header, const Row& first) {
  std::optional<std::size_t> in_minutes;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const std::string& name = header.cells[i];
    if (has_digit(name) || !table::starts_like_number(cell_at(first, i))) continue;
    const Words words(name);
    if (words.has("duration in min")) {
      in_minutes = i;
    } else if (words.has_any({"duration", "durations"}) || duration_unit(name)) {
      return i;
    }
  }
  return in_minutes;
}

/// The number of columns at the left that are empty in every row of numbers.
std::size_t margin(const std::vector<Row>& rows) {
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (const Row& row : rows) {
    if (!table::is_data(row.cells)) continue;
    const auto filled = std::ranges::find_if_not(row.cells, &std::string::empty);
    least = std::min(least, static_cast<std::size_t>(filled - row.cells.begin()));
  }
  return least;
}

bool has_bare_numbers(const Row& row, std::size_t after) {
  return std::ranges::all_of(std::span(row.cells).subspan(std::min(after + 1, row.cells.size())),
                             [](const std::string& cell) { return cell.empty() || table::parse_number(cell); });
}

/// Rows of rain whose durations are missing or garbled must not pass for the header, if the real one is above them.
std::optional<std::size_t> header_above_bad_rows(const std::vector<Row>& rows, std::size_t first, std::size_t column) {
  for (std::size_t i = first; i > 0 && could_be_header(rows[i - 1]); --i) {
    const std::string_view corner = cell_at(rows[i - 1], column);
    const Words words(corner);
    const bool named = words.has_any({"duration", "durations"}) || scale_of(words) != Scale::unknown ||
                       (!has_digit(corner) && duration_unit(corner));
    const bool bare =
        corner.empty() && i < first && has_bare_numbers(rows[i - 1], column) && has_bare_numbers(rows[i], column);
    if (!named && !bare) continue;
    if (i == first || table::filled_width(rows[i - 1].cells) != table::filled_width(rows[i].cells)) break;
    return i - 1;
  }
  return std::nullopt;
}

}  // namespace

std::string_view cell_at(const Row& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }

bool starts_table(const Row& row, std::size_t column) {
  return table::starts_like_number(cell_at(row, column)) && table::is_data(row.cells) &&
         std::ranges::count_if(row.cells, table::starts_like_number) > 1;
}

/// Reads up to any word on the rain, whose unit may have an hour in it too.
std::optional<double> duration_unit(std::string_view name) {
  for (std::size_t length = 1; length <= std::min(name.size(), std::size_t{100}); ++length) {
    if (length < name.size() && std::isalpha(static_cast<unsigned char>(name[length])) != 0) continue;
    const Words words(name.substr(0, length));
    if (words.has_any({"mm", "inches", "intensity", "depth"})) break;
    if (const auto minutes = unit_minutes(words)) return minutes;
  }
  return std::nullopt;
}

std::optional<Frame> find_frame(const std::vector<Row>& rows) {
  const std::size_t left = margin(rows);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    // The header is tried first, because one like "50%,1%,Duration" looks like a row of rain too.
    if (i + 1 < rows.size() && could_be_header(rows[i])) {
      const bool units = i + 2 < rows.size() && could_be_units(rows[i + 1]);
      const std::size_t first = i + (units ? 2 : 1);
      const auto column = named_duration_column(rows[i], rows[first]);
      if (column && starts_table(rows[first], *column)) return Frame{first, *column, units};
    }
    if (starts_table(rows[i], left)) {
      if (const auto header = header_above_bad_rows(rows, i, left)) return Frame{*header + 1, left, false};
      return Frame{i, left, i >= 2 && could_be_units(rows[i - 1]) && could_be_header(rows[i - 2])};
    }
  }
  return std::nullopt;
}

}  // namespace spate::rainfall
