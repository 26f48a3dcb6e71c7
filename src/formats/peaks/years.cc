#include "formats/peaks/years.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/columns/times.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

using table::Column;

std::optional<int> whole_number(std::string_view text) {
  const auto number = table::parse_number(text);
  const bool is_whole = number && !number->ambiguous && number->value >= 0 && number->value <= kMostPeaks &&
                        number->value == std::floor(number->value);
  return is_whole ? std::optional(static_cast<int>(number->value)) : std::nullopt;
}

/// From 1990; or from 1990/91 or 1990-1991, which give 1991; or from 90/91, which gives 91.
std::optional<int> parse_year(std::string_view cell) {
  const std::size_t mark = cell.find_first_of("/-");
  if (mark != 2 && mark != 4) return whole_number(cell);
  const auto first = whole_number(cell.substr(0, mark)), second = whole_number(cell.substr(mark + 1));
  if (!first || (second != *first + 1 && second != (*first + 1) % 100)) return std::nullopt;
  return mark == 2 ? second : *first + 1;
}

/// Without a heading to say so, it takes a pair such as 90/91, or a year in which floods may have been recorded.
bool is_plainly_year(std::string_view cell) {
  constexpr int kEarliest = 1500, kLatest = 2200;
  const std::optional<int> year = parse_year(cell);
  return year && ((*year >= kEarliest && *year <= kLatest) || !table::parse_number(cell));
}

/// Reads 1931, 1931-03, 1931-03-00 or 1931-00-00, which no calendar has. False for anything else.
bool read_partial_date(std::string_view text, Row& row) {
  if (text.size() == 10 && text.ends_with("-00")) text.remove_suffix(3);
  if (text.size() != 4 && (text.size() != 7 || text[4] != '-')) return false;
  const auto year = whole_number(text.substr(0, 4)), month = text.size() == 4 ? 0 : whole_number(text.substr(5));
  if (year < 1 || !month || month > 12) return false;
  row.year = year;
  row.month = *month;
  return true;
}

/// "Water year" and "Year of peak", but not "Return period (years)" or the USGS's year_last_pk.
bool names_year(const Column& column) {
  constexpr std::string_view kYears = "*year years *yr wy hy yyyy yy *jahr *jaar année rok";
  const auto is_year = [&](const table::Word& word) { return !word.bracketed && table::is_among(word.text, kYears); };
  const std::vector<table::Word>& words = column.heading().words;
  return std::ranges::any_of(words, is_year) && std::ranges::all_of(words, [&](const table::Word& word) {
           return is_year(word) || word.bracketed ||
                  table::is_among(word.text, "water hydro* calendar peak flood of the end* start* begin*");
         });
}

bool names_water_year(const Column& column) {
  return names_year(column) && column.heading().has_word("water* hydro* wy hy abfluss* wasser*");
}

std::optional<int> year_of(const Row& row, int start_month) {
  return row.year ? std::optional(*row.year + int{start_month > 1 && row.month >= start_month}) : std::nullopt;
}

std::vector<Diagnostic> repeats(const Record& record, int start_month) {
  constexpr std::size_t kMost = 5;
  std::vector<Diagnostic> problems;
  std::map<int, std::size_t> lines;
  for (const Row* row : record.used()) {
    const std::optional<int> year = year_of(*row, start_month);
    if (!year || lines.emplace(*year, row->line).second) continue;
    problems.emplace_back(
        fault::kConflict, record.place(row->line),
        fmt::format("the year {} has a peak on line {} too; keep only each year's largest flow", *year, lines[*year]));
    if (problems.size() == kMost) break;
  }
  return problems;
}

}  // namespace

std::optional<std::chrono::sys_days> plain_day(std::string_view text) {
  const auto stamp = dates::parse_stamp(text);
  if (!stamp) return std::nullopt;
  const auto day_first = resolve(*stamp, DateOrder::dmy), month_first = resolve(*stamp, DateOrder::mdy);
  if (day_first && month_first && day_first != month_first) return std::nullopt;
  const auto time = day_first ? day_first : month_first;
  return time ? std::optional(std::chrono::floor<std::chrono::days>(*time)) : std::nullopt;
}

Years::Years(table::DataTable& table, const PeakOptions& options)
    : table_(&table), year_(table.take_first(names_water_year)), is_water_year_(year_.has_value()) {
  if (!year_) year_ = table.take_first(names_year);
  for (const std::size_t other : table.free(names_year)) table.take(other);
  const auto take = [&](std::string_view names) {
    return table.take_first([&](const Column& each) { return table::is_among(column_key(each.name), names); });
  };
  month_ = take("month");
  date_ = take("peakdt date");
  if (!date_) date_ = take("date* *date");
  const table::TimeColumns times = take_time_columns(table);
  if (!date_) date_ = times.date;
  if (!year_) year_ = times.year;
  if (!month_) month_ = times.month;
  if (date_ && !year_) dates_.emplace(table, *date_, std::nullopt, options.date_order, options.names.date_order);
}

void Years::guess(Warnings& warnings) {
  const Column& first = (*table_)[0];
  const table::Heading& said = first.heading();
  const bool is_named_otherwise = first.unit() || said.has(table::Term::flow) || said.has(table::Term::identifier) ||
                                  said.has(table::Term::other_quantity);
  if (column() || first.taken || is_named_otherwise || !is_plainly_year(first.sample())) return;
  year_ = table_->take(0);
  is_guessed_ = true;
  warnings.add("assumed-column", first.statements[0].place, "taken as the years; name it year");
}

void Years::read(Row& row, std::size_t place) {
  const std::optional<std::size_t> dating = column();
  if (!dating || table::marks_missing(table_->cell(*dating))) return;
  if (!dates_) {
    read_year(row);
  } else if (!read_partial_date(table_->cell(*dating), row)) {
    dates_->read();
    dated_.push_back(place);
  }
}

void Years::read_year(Row& row) {
  const std::size_t years = column().value_or(0);
  const std::string_view cell = table_->cell(years);
  row.year = parse_year(cell);
  if (!row.year || (is_guessed_ && !is_plainly_year(cell))) {
    table_->report(fault::kBadValue, table_->where(years),
                   fmt::format("found \"{:.40}\"; it needs a year, such as 1990 or 1990/91{}", cell,
                               is_guessed_ ? ". If these are not years, name the columns in a header" : ""));
  }
  if (date_) row.day = plain_day(table_->cell(*date_));
  if (is_water_year_) return;
  const auto stamp = date_ ? dates::parse_stamp(table_->cell(*date_)) : std::nullopt;
  if (stamp && stamp->settled && stamp->fields[0] == row.year) row.month = stamp->fields[1];
  if (month_ && !date_) row.month = read_month(*month_);
}

int Years::read_month(std::size_t column) {
  const std::string_view cell = table_->cell(column);
  const std::optional<int> month = table::starts_like_number(cell) ? whole_number(cell) : table::month_named(cell);
  if (month && *month <= 12) return *month;
  if (!unread_month_ && !table::marks_missing(cell)) {
    unread_month_ = Diagnostic(fault::kBadValue, table_->where(column),
                               fmt::format("found \"{:.40}\"; it needs a month, such as 10 or Oct, or NA", cell));
  }
  return 0;
}

void Years::finish(Record& record) const {
  record.names_years = year_.has_value();
  record.unread_month = unread_month_;
  const auto times = dates_ ? dates_->times() : std::vector<std::chrono::sys_seconds>();
  for (std::size_t i = 0; i < dated_.size(); ++i) {
    const std::chrono::year_month_day day(std::chrono::floor<std::chrono::days>(times.at(i)));
    record.rows[dated_[i]].day = day;
    record.rows[dated_[i]].year = int{day.year()};
    record.rows[dated_[i]].month = static_cast<int>(unsigned{day.month()});
  }
  std::vector<int> years;
  for (const Row& row : record.rows) {
    if (row.year) years.push_back(*row.year);
  }
  if (!year_ || years.empty() || std::ranges::max(years) >= 100) return;
  // The years of a made-up record count from 1, and have no century.
  if (std::ranges::min(years) == 1 && std::ranges::count((*table_)[*year_].samples, "1") > 0) return;
  dates::give_centuries(years);
  auto year = years.begin();
  for (Row& row : record.rows) {
    if (row.year) row.year = *year++;
  }
}

void settle_years(Record& record, const PeakOptions& options) {
  std::optional<int> start = options.year_start_month ? options.year_start_month : record.year_start_month;
  record.file.year_start_month = record.year_start_month;
  if (record.names_years && repeats(record, 1).empty()) return;
  if (record.unread_month) throw InputError(std::vector{*record.unread_month});
  const bool goes_by_day =
      !options.for_fit && std::ranges::all_of(record.used(), [](const Row* row) { return row->day.has_value(); });
  // The calendar year, then the commonest water years, then the rest.
  for (const int month : {1, 10, 11, 9, 7, 4, 2, 3, 5, 6, 8, 12}) {
    if (start || !repeats(record, month).empty()) continue;
    start = month;
    if (month == 1 || !options.for_fit) break;
    record.file.warnings.add(
        "assumed-year-start", record.reading.file,
        fmt::format("a calendar year has two peaks, so years are taken to start in month {}; {} sets it", month,
                    options.names.year_start_month));
  }
  if (auto problems = repeats(record, start.value_or(1)); !problems.empty() && !goes_by_day)
    throw InputError(std::move(problems));
  if (std::ranges::any_of(record.rows, [](const Row& row) { return row.month != 0; }))
    record.file.year_start_month = start;
  for (Row& row : record.rows) row.year = year_of(row, start.value_or(1));
}

}  // namespace spate::peaks
