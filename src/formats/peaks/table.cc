// Peaks in a table. The USGS's RDB is one: tabs between cells, and a row of formats below the header.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "formats/peaks/codes.hh"
#include "formats/peaks/columns.hh"
#include "formats/peaks/record.hh"
#include "formats/table/cells.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

/// Reads 1931, 1931-03, 1931-03-00 or 1931-00-00, which no calendar has. False for anything else.
bool read_partial_date(std::string_view text, Row& row) {
  if (text.size() == 10 && text.ends_with("-00")) text.remove_suffix(3);
  if (text.size() != 4 && (text.size() != 7 || text[4] != '-')) return false;
  const auto whole = [](std::string_view digits) {
    int value = 0;
    const char* const end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value).ptr == end ? value : -1;
  };
  const int year = whole(text.substr(0, 4));
  const int month = text.size() == 4 ? 0 : whole(text.substr(5));
  if (year < 1 || month < 0 || month > 12) return false;
  row.year = year;
  row.month = month;
  return true;
}

std::optional<double> read_peak(TableReader& table, std::size_t column) {
  if (marks_missing(table.cell(column))) return std::nullopt;
  const std::optional<double> peak = table.number(column);
  if (peak && *peak < 0) {
    table.report(
        fault::kBadValue, table.where(column),
        fmt::format("found {:.40}; a flow cannot be negative. Write NA for a missing one", table.cell(column)));
  }
  return peak;
}

int read_year(TableReader& table, std::size_t column, bool guessed) {
  const std::optional<int> year = parse_year(table.cell(column));
  if (year && (!guessed || is_recent(*year))) return *year;
  table.report(fault::kBadValue, table.where(column),
               fmt::format("found \"{:.40}\"; it needs a year, such as 1990 or 1990/91{}", table.cell(column),
                           guessed ? ". If these are not years, name the columns in a header" : ""));
  return 0;
}

/// What the lines above the header add: RDB's name of the station, or a title such as "Annual peaks (cfs)".
void read_titles(std::span<const std::string> titles, const std::string& path, PeakFile& file) {
  const std::string site = " " + file.station + " ";
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const std::string_view line = table::trim(titles[i]);
    if (const std::size_t at = line.find(site); at != std::string_view::npos && line.starts_with("#  USGS ")) {
      file.station = line.substr(at + 1);
    }
    if (file.unit.empty() && line.ends_with(')') && !flow_unit(line).empty()) {
      file.unit = flow_unit(line);
      file.warnings.add("assumed-unit", fmt::format("{}:{}", path, i + 1),
                        fmt::format("the unit, {}, is taken from this line", file.unit));
    }
  }
}

}  // namespace

Record read_table(const std::filesystem::path& path, std::span<const std::string> start, const PeakOptions& options) {
  constexpr std::array<std::string_view, 4> kKnown{"peak_va", "peak", "peak_m3s", "peak_cfs"};
  TableReader table(path, kKnown);
  const std::size_t titles = std::min(std::max<std::size_t>(table.line(), 1) - 1, start.size());
  const Columns columns = find_columns(table, options);
  Record record{.usgs = columns.usgs, .has_codes = columns.codes.has_value()};
  Stations stations(options);
  DateColumn dates(table, columns.date.value_or(0), std::nullopt, options.date_order, options.names.date_order);
  std::vector<std::size_t> dated;
  do {
    if (columns.station && !stations.takes(table.cell(*columns.station))) continue;
    Row row{.line = table.line(), .peak = read_peak(table, columns.peak)};
    if (columns.codes) row.codes = split_codes(table.cell(*columns.codes));
    if (columns.year) {
      if (row.peak || !marks_missing(table.cell(*columns.year)))
        row.year = read_year(table, *columns.year, columns.year_is_guessed);
    } else if (columns.date && (row.peak || !marks_missing(table.cell(*columns.date))) &&
               !read_partial_date(table.cell(*columns.date), row)) {
      dates.read();
      dated.push_back(record.rows.size());
    }
    add_row(record, std::move(row), path.string());
  } while (table.next());

  record.file = {.unit = columns.unit,
                 .column = table.header().empty() ? "" : table.header()[columns.peak],
                 .station = stations.chosen(path.string()),
                 .sha256 = table.sha256(),
                 .warnings = table.warnings()};
  record.file.warnings.add_all(columns.warnings);
  read_titles(start.first(titles), path.string(), record.file);
  const std::vector<std::chrono::sys_seconds> times = dates.times();
  for (std::size_t i = 0; i < dated.size(); ++i) {
    const std::chrono::year_month_day day(std::chrono::floor<std::chrono::days>(times.at(i)));
    record.rows[dated[i]].year = int{day.year()};
    record.rows[dated[i]].month = static_cast<int>(unsigned{day.month()});
  }
  return record;
}

}  // namespace spate::peaks
