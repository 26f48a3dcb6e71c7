// Peaks in a table. The USGS's RDB is one: tabs between cells, and a row of formats below the header.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/peaks/flags.hh"
#include "formats/peaks/record.hh"
#include "formats/peaks/years.hh"
#include "formats/rain/form.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

using table::Term;

/// Whether a column counts the rows from 0 or 1, in any order, as a number or a rank does.
bool counts_rows(const table::Column& column) {
  constexpr std::size_t kFewestRows = 5;  // fewer may do so by chance
  std::vector<std::string> counts, cells = column.samples;
  std::erase_if(cells, table::is_summary_label);
  const std::size_t first = std::ranges::count(cells, "0") > 0 ? 0 : 1;
  for (std::size_t i = 0; i < cells.size(); ++i) counts.push_back(std::to_string(first + i));
  return cells.size() >= kFewestRows && !column.unit() && !column.heading().has(Term::flow) &&
         std::ranges::is_permutation(cells, counts);
}

/// One record may be joined from several gauges. Where no year comes twice, such a column only says from which.
void take_sources(table::DataTable& table, const Years& years) {
  if (!years.column()) return;
  const std::vector<std::string>& dates = table[*years.column()].samples;
  if (std::set(dates.begin(), dates.end()).size() < dates.size()) return;
  table.take_first([](const table::Column& column) {
    return !column.numeric && table::is_among(column.heading().name(), "gauge gage location series");
  });
}

/// The only column that is left, whatever it holds: `spate fit` also serves for stages and for rain.
std::optional<std::size_t> take_last_column(table::DataTable& table) {
  const table::Places left = table.free([](const table::Column&) { return true; });
  if (left.size() != 1 || table::is_among(table[left[0]].heading().name(), "rank no nr number")) return std::nullopt;
  return table.take(left[0]);
}

std::optional<double> read_peak(TableReader& table, std::size_t column) {
  if (table::marks_missing(table.cell(column))) return std::nullopt;
  const std::optional<double> peak = table.number(column);
  if (peak && *peak < 0) {
    table.report(
        fault::kBadValue, table.where(column),
        fmt::format("found {:.40}; a flow cannot be negative. Write NA for a missing one", table.cell(column)));
  }
  return peak;
}

/// Of a column that the user did not name.
void check_choice(const table::Series& series, const PeakOptions& options, Warnings& warnings) {
  const table::Heading& said = series.column().heading();
  const std::string& place = series.column().statements[0].place;
  if (said.has(Term::cumulative) || table::is_least(said)) {
    throw InputError(fault::kAmbiguous, place,
                     fmt::format("found \"{:.40}\", which does not seem to hold peaks; give it as {} if it does",
                                 said.text, options.names.column));
  }
  const bool is_flow = (series.said(Term::flow) != nullptr && said.quantity().value_or(Term::flow) == Term::flow) ||
                       series.column().unit().value_or(FileUnit{}).kind == FileUnit::Kind::flow;
  if (!is_flow && !said.text.empty()) warnings.add("assumed-column", place, "taken as the peaks; name it peak");
}

void find_unit(const table::Series& series, const PeakOptions& options, Record& record) {
  record.unit = series.find_unit(std::nullopt);
  const table::Column& column = series.column();
  const bool is_depth = column.unit().value_or(FileUnit{FileUnit::Kind::flow}).kind == FileUnit::Kind::depth;
  if (is_depth || (!record.unit.unit && (column.heading().has(Term::level) || column.heading().has(Term::rain)))) {
    record.unit.doubt.emplace(
        fault::kConflict, column.statements[0].place,
        fmt::format("found \"{:.40}\", which is no flow; choose the peak flows with {}, or give {}", column.name,
                    options.names.column, options.names.unit));
  } else if (record.unit.doubt && !options.unit) {
    record.file.warnings.add(record.unit.doubt->followed_by(". The peaks are taken as they stand"));
  } else if (record.unit.caveat && !options.unit) {
    record.file.warnings.add(*record.unit.caveat);
  }
}

/// HYDAT's "annual statistics" and "annual extremes" have the form of its peaks, but are the greatest daily means.
void warn_of_daily_means(const table::DataTable& table, Warnings& warnings) {
  const auto says_daily = [](const table::Statement& note) {
    return note.heading.has_word("daily") && note.heading.has_word("param");
  };
  if (!rain::find_key(table, "sumstat") && std::ranges::none_of(table.notes(), says_daily)) return;
  warnings.add(
      "daily-means", table.path(),
      "these maxima of HYDAT's are daily means, and so are below the true peaks; it has the instantaneous peaks too");
}

/// What the lines above the header add: RDB's name of the station, or a title such as "Annual peaks (cfs)".
void read_titles(const table::DataTable& table, Record& record) {
  PeakFile& file = record.file;
  const std::string site = fmt::format("USGS {} ", file.station);
  for (const table::Statement& note : table.notes()) {
    const std::string_view text = table::trim(note.heading.text);
    if (text.starts_with(site)) file.station = text.substr(site.find(' ') + 1);
    if (record.unit.unit && note.source == record.unit.source && text.ends_with(')')) {
      file.warnings.add("assumed-unit", note.place,
                        fmt::format("the unit, {}, is taken from this line", unit_name(*record.unit.unit)));
    }
  }
}

}  // namespace

Record read_table(table::Rows file, const PeakOptions& options) {
  table::DataTable table(std::move(file), {"peak_va", "peak", "peak_m3s", "peak_cfs"});
  const table::Wanted wanted{Term::flow, options.column, options.names.column, options.names.unit, true};
  std::optional<std::size_t> peaks = take_named(table, wanted);
  Years years(table, options);
  const Flags flags(table, options);
  if (!options.station) take_sources(table, years);
  const table::Labels labels(table, {options.station, options.where, options.names.station, options.names.where});
  Warnings guesses;
  const auto has_columns_to_spare = [&] {
    return table.free([](const auto&) { return true; }).size() > (peaks ? 0 : 1);
  };
  if (has_columns_to_spare()) years.guess(guesses);
  while (has_columns_to_spare() && table.take_first(counts_rows)) {
  }
  if (!options.column) peaks = take_last_column(table);
  table::Series series(table, labels, wanted, peaks);
  const std::size_t column = series.column().index;

  Record record{.reading = {.file = table.path()}, .has_codes = flags.has_codes()};
  // The USGS's peaks of an unknown day lose their date in R and pandas.
  const bool is_rdb = series.column().heading().name() == "peakva";
  if (const auto line = table.dashes_line(); line && labels.columns.empty()) record.add({.line = *line});
  while (table.next()) {
    if (!series.takes()) continue;
    Row row{.line = table.line(), .peak = read_peak(table, column), .codes = flags.codes(column)};
    row.is_unlabelled = !is_rdb && table.cell(years.column().value_or(0)).empty();
    years.read(row, record.rows.size());
    record.has_codes = record.has_codes || !row.codes.empty();
    record.add(std::move(row));
  }
  series.finish();
  years.finish(record);
  if (is_rdb || series.station().starts_with("USGS-")) record.year_start_month = kUsgsYearStart;
  record.file = {.column = series.column().heading().text,
                 .station = series.station(),
                 .sha256 = table.sha256(),
                 .warnings = table.warnings()};
  record.file.warnings.add_all(guesses);
  if (!options.column) check_choice(series, options, record.file.warnings);
  find_unit(series, options, record);
  read_titles(table, record);
  warn_of_daily_means(table, record.file.warnings);
  record.reading = series.reading(record.unit);
  return record;
}

}  // namespace spate::peaks
