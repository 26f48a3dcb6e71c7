// Makes a sample of a file's rows, and says what was left out or noticed.
#include "spate/formats/peak_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/peaks/codes.hh"
#include "formats/peaks/record.hh"
#include "formats/peaks/years.hh"
#include "spate/core/error.hh"
#include "spate/core/expect.hh"

namespace spate {

void peaks::Record::add(Row row) {
  if (rows.size() == kMostPeaks) {
    throw InputError(fault::kTooLarge, place(row.line),
                     fmt::format("too many rows: the limit is {} peaks, one for each year", kMostPeaks));
  }
  rows.push_back(std::move(row));
}

std::vector<const peaks::Row*> peaks::Record::used() const {
  std::vector<const Row*> all;
  for (const Row& row : rows) {
    if (row.reason.empty()) all.push_back(&row);
  }
  return all;
}

std::string peaks::Record::place(std::size_t line) const { return fmt::format("{}:{}", reading.file, line); }

namespace {

peaks::Record read_record(const std::filesystem::path& path, const PeakOptions& options) {
  table::Rows file(path);
  const bool is_watstore = peaks::is_watstore(file.first_lines());
  if (!is_watstore && !peaks::is_winfap(file.first_lines())) return peaks::read_table(std::move(file), options);
  if (options.column || !options.where.empty()) {
    throw InputError(fault::kConflict, path.string(),
                     fmt::format("a {} file has no columns to choose from", is_watstore ? "WATSTORE" : "WINFAP"));
  }
  return (is_watstore ? peaks::read_watstore : peaks::read_winfap)(std::move(file), options);
}

void settle_unit(peaks::Record& record, const PeakOptions& options) {
  table::FoundUnit& found = record.unit;
  if (options.unit && found.unit && options.unit != found.unit) {
    throw InputError(fault::kConflict, record.reading.file,
                     fmt::format("found {} for {}, but the file says that its peaks are in {} (from {}); leave the "
                                 "unit out, or correct the file",
                                 unit_name(*options.unit), options.names.unit, unit_name(*found.unit), found.source));
  }
  if (options.unit && !found.unit) found = {options.unit, options.names.unit};
  record.file.unit_doubt = found.doubt;
  if (!found.unit) return;
  record.file.m3s_per_unit = found.unit->scale;
  record.reading.unit = record.file.unit = unit_name(*found.unit);
  record.reading.unit_source = found.source;
}

/// "1903, 1905-1906", cut short if long.
std::string ranges(std::vector<int> numbers) {
  constexpr std::size_t kMost = 8;
  std::ranges::sort(numbers);
  std::vector<std::string> parts;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    if (parts.size() == kMost) return fmt::format("{} and {} more", fmt::join(parts, ", "), numbers.size() - first);
    while (last + 1 < numbers.size() && numbers[last + 1] <= numbers[last] + 1) ++last;
    parts.push_back(numbers[first] == numbers[last] ? std::to_string(numbers[first])
                                                    : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

/// "2 peaks (1903, 1950)", or by lines where there are no years.
std::string described(const std::vector<const peaks::Row*>& rows, std::string_view noun) {
  const bool dated = std::ranges::all_of(rows, [](const peaks::Row* row) { return row->year.has_value(); });
  const std::string_view plural = rows.size() == 1 ? "" : "s";
  std::vector<int> places;
  places.reserve(rows.size());
  for (const peaks::Row* row : rows) places.push_back(dated ? row->year.value_or(0) : static_cast<int>(row->line));
  return fmt::format("{} {}{} ({}{})", rows.size(), noun, plural, dated ? "" : fmt::format("line{} ", plural),
                     ranges(places));
}

void warn_of_left_out(peaks::Record& record, const std::string& path) {
  std::map<std::string, std::vector<const peaks::Row*>> groups;
  for (const peaks::Row& row : record.rows) {
    if (row.reason.empty()) continue;
    record.file.left_out.push_back({row.line, row.year, row.peak, row.reason});
    record.reading.leave_out(row.reason, row.line);
    groups[row.reason].push_back(&row);
  }
  for (const auto& [reason, rows] : groups) {
    record.file.warnings.add("peaks-left-out", path, fmt::format("left out {}: {}", described(rows, "row"), reason));
  }
}

void warn_of_used(const std::vector<const peaks::Row*>& used, const PeakOptionNames& names, const std::string& path,
                  PeakFile& file) {
  std::map<std::string, std::vector<const peaks::Row*>> coded;
  std::vector<const peaks::Row*> zeros;
  for (const peaks::Row* row : used) {
    for (const std::string& code : row->codes) coded[code].push_back(row);
    if (row->peak == 0) zeros.push_back(row);
  }
  for (const auto& [name, rows] : coded) {
    const peaks::Code code = peaks::find_code(name);
    const bool mixed = code.alters_river && rows.size() < used.size();
    file.warnings.add(
        "qualified-peaks", path,
        fmt::format("kept {} with code {}, {}{}", described(rows, "peak"), name, code.meaning,
                    mixed ? fmt::format(". The others lack it, so the record may mix two regimes; see {} {}",
                                        names.exclude_codes, name)
                          : ""));
  }
  if (zeros.empty()) return;
  file.warnings.add("zero-peaks", path,
                    described(zeros, "zero") + ", taken as no flow and allowed for by conditional probability");
}

void warn_of_missing_years(peaks::Record& record, const std::string& path) {
  PeakFile& file = record.file;
  std::vector<const peaks::Row*> undated = record.used();
  std::erase_if(undated, [](const peaks::Row* row) { return row->year.has_value(); });
  if (file.years.empty()) return;
  if (!undated.empty())
    file.warnings.add("undated-peaks", path, fmt::format("kept {} without a year", described(undated, "peak")));
  std::set<std::optional<int>> present;
  for (const peaks::Row& row : record.rows) present.insert(row.year);
  const auto [first, last] = std::ranges::minmax(file.years);
  for (int year = first; year < last; ++year) {
    if (!present.contains(year)) file.missing_years.push_back(year);
  }
  if (file.missing_years.empty()) return;
  file.warnings.add(
      "missing-years", path,
      fmt::format("no row for {}; a missing year is not counted, and is not a zero", ranges(file.missing_years)));
}

}  // namespace

PeakFile read_peak_file(const std::filesystem::path& path, const PeakOptions& options) {
  SPATE_EXPECT(options.year_start_month.value_or(1) >= 1 && options.year_start_month.value_or(1) <= 12);
  SPATE_EXPECT(!options.unit || options.unit->kind == FileUnit::Kind::flow);
  const std::string name = path.string();
  peaks::Record record = read_record(path, options);
  PeakFile& file = record.file;
  settle_unit(record, options);
  peaks::screen(record, options);
  peaks::settle_years(record, options);
  for (const peaks::Row* row : record.used()) {
    file.peaks.push_back(row->peak.value_or(0));
    file.known_years.push_back(row->year);
    file.days.push_back(row->day);
    if (row->year) file.years.push_back(*row->year);
  }
  warn_of_left_out(record, name);
  if (options.for_fit) warn_of_missing_years(record, name);
  warn_of_used(record.used(), options.names, name, file);
  peaks::check_sample(record, options.for_fit);
  if (file.years.size() < file.peaks.size()) file.years.clear();
  record.reading.rows_used = file.peaks.size();
  file.readings = {record.reading};
  return std::move(file);
}

}  // namespace spate
