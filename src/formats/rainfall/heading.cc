#include "formats/rainfall/heading.hh"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "formats/rainfall/frame.hh"
#include "formats/table/layout.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/rainfall_checks.hh"

namespace spate::rainfall {
namespace {

using table::Row;

constexpr std::size_t kMostColumns = 1000;
constexpr std::string_view kExpected =
    "expected a table of design rainfall, with a row for each duration and a column for each ARI or AEP";

void refuse_other_kinds(const std::vector<std::string_view>& lines, const std::string& path) {
  Words top;
  for (std::size_t i = 0; i < std::min(lines.size(), std::size_t{12}); ++i) top.add(lines[i]);
  const auto refuse = [&](std::string_view what) {
    throw InputError(fault::kMalformed, path, fmt::format("{}; {}", what, kExpected));
  };
  if (lines.empty()) refuse("this file is empty");
  if (table::trim(lines[0]).starts_with('<')) refuse("this is a web page (HTML or XML), so download the CSV file");
  if (top.has("starttxt")) refuse("this is an ARR Data Hub file, which belongs under the key data_hub");
  if (top.has_any({"eventid", "increments", "temporal distribution", "temporal distributions", "quartile"})) {
    refuse("this is a file of temporal patterns, which belongs under [storm.pattern]");
  }
}

/// A mass curve starts with no rain at time 0.
bool starts_mass_curve(const Row& row) {
  return std::ranges::all_of(row.cells, [](const std::string& cell) {
    const auto number = table::parse_number(cell);
    return cell.empty() || (number && number->value == 0);
  });
}

/// Finds the columns that hold no rain. One of units is not among them, since it could change what the numbers mean.
void find_other_columns(const Row& header, const Row& first, Heading& heading) {
  for (std::size_t i = 0; i < heading.width; ++i) {
    if (i == heading.duration_column) continue;
    const Words words(header.cells[i]);
    if (!heading.minutes_column && words.has("duration in min")) {
      heading.minutes_column = i;
    } else if (!has_digit(header.cells[i]) && !words.has_any({"unit", "units"}) &&
               !table::parse_number(cell_at(first, i))) {
      heading.text_columns.push_back(i);
    }
  }
}

std::vector<Column> read_columns(const Row& header, const Heading& heading, Scale scale, const std::string& where) {
  std::vector<Column> columns;
  for (std::size_t i = 0; i < heading.width; ++i) {
    if (i == heading.duration_column || i == heading.minutes_column ||
        std::ranges::binary_search(heading.text_columns, i)) {
      continue;
    }
    const std::string label = fmt::format("{:.40}", header.cells[i]);
    auto ari = ari_years(header.cells[i], scale, heading.decimal);
    if (!ari && !columns.empty()) {
      // "1,000" after "500" has a thousands mark.
      const auto whole = ari_years(header.cells[i], scale, {heading.decimal.mark, true});
      if (whole && *whole > columns.back().ari_years && *whole <= 10 * columns.back().ari_years) ari = whole;
    }
    if (!ari || !(*ari >= 0.001 && *ari <= 1e9)) {
      throw InputError(fault::kAmbiguous, fmt::format("{}: column {}", where, i + 1),
                       fmt::format("found \"{}\", which is not clearly an ARI or an AEP; head each column like \"ARI "
                                   "100\", \"AEP 0.01\", \"1%\" or \"0.2 EY\" (a return period of annual maxima is "
                                   "\"1 in 100\"), with the durations down a column named \"Duration\"{}",
                                   label, advice_on_mark(label, heading.decimal)));
    }
    columns.push_back({i, label, *ari});
  }
  if (columns.size() < 2)
    throw InputError(fault::kTooFew, where, "found fewer than two columns of rain; expected two or more");
  std::ranges::stable_sort(columns, {}, &Column::ari_years);
  const auto twin = std::ranges::adjacent_find(
      columns, [](const Column& a, const Column& b) { return are_one(a.ari_years, b.ari_years); });
  if (twin != columns.end()) {
    throw InputError(fault::kConflict, where,
                     fmt::format("the columns \"{}\" and \"{}\" have the same rarity; keep one of them", twin[0].label,
                                 twin[1].label));
  }
  return columns;
}

/// The one unit of rain in a row of units, which must agree with any that is `stated` above it. Takes the durations'
/// unit from the row too.
std::optional<RainUnit> read_units_row(const Row& row, std::optional<RainUnit> stated, Heading& heading,
                                       const std::string& path) {
  const auto refuse = [&](std::size_t column, std::string_view expected) {
    throw InputError(fault::kBadValue, fmt::format("{}:{}: column {}", path, row.line, column + 1),
                     fmt::format("found \"{:.40}\" in the row of units; expected {}", cell_at(row, column), expected));
  };
  if (const Words words(cell_at(row, heading.duration_column)); !words.empty()) {
    const auto minutes = unit_minutes(words);
    if (heading.duration_minutes && minutes != heading.duration_minutes) {
      refuse(heading.duration_column, "the unit that the header gives the durations");
    }
    heading.duration_minutes = minutes;
  }
  for (const Column& column : heading.columns) {
    const Words words(fmt::format("({})", cell_at(row, column.index)));
    if (words.empty()) continue;
    const auto unit = rain_unit(words);
    if (!unit || (stated && unit != stated)) {
      refuse(column.index, "mm, inches, mm/h or inches/h, the same in every column and in the title");
    }
    stated = unit;
  }
  return stated;
}

/// Gathers the titles' words. An agency's unit is read from its own title alone, since a place may be called anything.
std::optional<RainUnit> read_titles(std::span<const Row> rows, Words& titles) {
  std::optional<RainUnit> unit;
  for (const Row& row : rows) {
    Words words;
    for (const std::string& cell : row.cells) {
      words.add(cell);
      titles.add(cell);
    }
    if (!unit && words.has_any({"design rainfall", "precipitation frequency estimates"})) unit = rain_unit(words);
  }
  return unit;
}

}  // namespace

void join_labels(Row& row, char separator) {
  if (separator != table::kSpaces) return;
  table::Cells joined;
  bool open = false;  // the last word calls for a number
  for (std::string& cell : row.cells) {
    const Words words(cell);
    const bool numeric = cell.find_first_of("0123456789") != std::string::npos;
    const bool prefix =
        !numeric && words.has_any({"ari", "aep"}) && !joined.empty() && joined.back().find('%') == std::string::npos;
    if (joined.empty() || prefix || (numeric && !open) || words.has("duration")) {
      joined.push_back(std::move(cell));
    } else {
      joined.back() += " " + cell;
    }
    open = prefix || joined.back() == "1 in";
  }
  row.cells = std::move(joined);
}

Heading read_heading(table::Rows& file, const std::string& path) {
  refuse_other_kinds(file.first_lines(), path);
  const table::Layout layout = table::find_layout(file, path, {});
  Heading heading{.separator = layout.separator, .decimal = {layout.decimal_mark, layout.mark_is_named}};
  // The numbers in Atlas 14's titles can make spaces outvote the tabs of its rows.
  if (heading.separator == table::kSpaces && std::ranges::any_of(file.first_rows('\t'), [](const Row& row) {
        return starts_table(row, 0) && table::filled_width(row.cells) > 2 &&
               row.cells[0].find('-') != std::string::npos;
      })) {
    heading.separator = '\t';
  }
  std::vector<Row> rows = file.first_rows(heading.separator);
  for (Row& row : rows) join_labels(row, heading.separator);
  if (Row comment = file.comment_above(rows.empty() ? 0 : rows[0].line, heading.separator); comment.line > 0) {
    join_labels(comment, heading.separator);
    rows.insert(rows.begin(), std::move(comment));
  }
  const auto frame = find_frame(rows);
  if (!frame) {
    throw InputError(fault::kTooFew, path,
                     fmt::format("found no rows of rain, as in a download that was cut short; {}", kExpected));
  }
  const Row& first = rows[frame->first_row];
  if (starts_mass_curve(first)) {
    throw InputError(fault::kMalformed, path,
                     fmt::format("this is a file of temporal patterns (mass curves that start at 0), which "
                                 "belongs under [storm.pattern]; {}",
                                 kExpected));
  }
  if (frame->first_row == 0)
    throw InputError(fault::kMissing, path, fmt::format("found no header above the numbers; {}", kExpected));
  Row& above = rows[frame->first_row - 1];
  const std::size_t header_row = frame->first_row - (frame->has_units_row ? 2 : 1);
  const Row& header = rows[header_row];
  const std::string where = fmt::format("{}:{}", path, header.line);
  heading.line = above.line;
  heading.duration_column = frame->duration_column;
  heading.width = table::filled_width(header.cells);
  if (heading.width > kMostColumns) {
    throw InputError(fault::kTooLarge, where,
                     fmt::format("found {} columns; the limit is {}", heading.width, kMostColumns));
  }

  Words titles;
  std::optional<RainUnit> unit = read_titles(std::span(rows).first(header_row), titles);
  if (titles.has("bureau of meteorology")) heading.source = Source::bureau;
  if (titles.has("noaa atlas") && titles.has("time series type")) heading.source = Source::atlas14;
  if (heading.source == Source::atlas14 && titles.has_any({"upper bound", "lower bound"})) {
    throw InputError(fault::kMalformed, where,
                     "this table is a bound of the confidence interval; download the estimates themselves");
  }

  const std::string_view corner = cell_at(header, heading.duration_column);
  titles.add(corner);
  Scale scale = scale_of(titles);
  if (heading.source == Source::atlas14 && titles.has("partial duration")) scale = Scale::ari;
  if (heading.source == Source::atlas14 && titles.has("annual maximum")) scale = Scale::one_in;
  heading.duration_minutes = duration_unit(corner);
  find_other_columns(header, first, heading);
  heading.columns = read_columns(header, heading, scale, where);

  for (const Column& column : heading.columns) titles.add(column.label);
  if (!unit || heading.source == Source::plain) unit = rain_unit(titles);
  if (frame->has_units_row) {
    if (heading.separator == table::kSpaces) table::split(std::string(above.cells[0]), table::kSpaces, above.cells);
    const bool stated = unit.has_value();
    unit = read_units_row(above, unit, heading, path);
    // A title of "Intensity" over a row of "mm" is unclear.
    for (const Column& column : heading.columns) titles.add(fmt::format("({})", cell_at(above, column.index)));
    if (!stated && rain_unit(titles) != unit) unit.reset();
  }
  if (!unit) {
    throw InputError(fault::kMissing, where,
                     "the unit of the rain is missing or unclear; name one in a title row above this header: "
                     "\"Depth (mm)\", \"Depth (inches)\", \"Intensity (mm/h)\" or \"Intensity (inches/h)\"");
  }
  heading.unit = *unit;
  return heading;
}

}  // namespace spate::rainfall
