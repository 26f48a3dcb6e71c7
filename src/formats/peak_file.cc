// The rules that make a sample of a file's rows, and say what they did.
#include "spate/formats/peak_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "formats/peaks/codes.hh"
#include "formats/peaks/record.hh"
#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/formats/text.hh"

namespace spate {
namespace {

constexpr int kUsgsYearStart = 10;  ///< the USGS's water year starts in October

/// The largest peak gets a warning at so many times the next. One of nines is refused as a code at the lower ratio.
constexpr double kSuspectPeakRatio = 10, kCodeRatio = 3;

peaks::Record read_record(const std::filesystem::path& path, const PeakOptions& options) {
  constexpr std::size_t kLines = 1000;
  constexpr std::size_t kWidth = 200;
  std::vector<std::string> start;
  LineReader reader(path, kDataFileLimit);
  for (std::string line; start.size() < kLines && reader.next(line);) start.push_back(line.substr(0, kWidth));
  return peaks::is_watstore(start) ? peaks::read_watstore(path, options) : peaks::read_table(path, start, options);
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
  const bool dated = std::ranges::all_of(rows, [](const peaks::Row* row) { return row->year > 0; });
  const std::string_view plural = rows.size() == 1 ? "" : "s";
  std::vector<int> places;
  places.reserve(rows.size());
  for (const peaks::Row* row : rows) places.push_back(dated ? row->year : static_cast<int>(row->line));
  return fmt::format("{} {}{} ({}{})", rows.size(), noun, plural, dated ? "" : fmt::format("line{} ", plural),
                     ranges(places));
}

std::set<std::string> named_codes(const std::vector<std::string>& words, const std::string& option) {
  std::set<std::string> codes;
  for (const std::string& word : words) {
    for (const std::string& code : peaks::split_codes(word)) {
      if (peaks::find_code(code).name.empty()) {
        std::vector<std::string_view> known;
        for (const peaks::Code& each : peaks::known_codes()) known.push_back(each.name);
        throw InputError(fault::kUnknown, option,
                         fmt::format("found \"{:.40}\"; the codes are {}", word, fmt::join(known, ", ")));
      }
      codes.insert(code);
    }
  }
  return codes;
}

/// Per row, why it is left out; empty if it is used.
std::vector<std::string> reasons(const peaks::Record& record, const PeakOptions& options, const std::string& path) {
  const std::set<std::string> kept = named_codes(options.keep_codes, options.names.keep_codes);
  const std::set<std::string> excluded = named_codes(options.exclude_codes, options.names.exclude_codes);
  if (!record.has_codes && !(kept.empty() && excluded.empty())) {
    throw InputError(fault::kConflict, path,
                     "has no USGS codes to keep or exclude; a table gives them in a column peak_cd");
  }
  for (const std::string& code : kept) {
    if (excluded.contains(code))
      throw InputError(fault::kConflict, options.names.keep_codes, fmt::format("code {} is also excluded", code));
  }
  std::vector<std::string> all;
  for (const peaks::Row& row : record.rows) {
    const auto code = std::ranges::find_if(row.codes, [&](const std::string& name) {
      return excluded.contains(name) || (peaks::find_code(name).left_out && !kept.contains(name));
    });
    if (!row.peak) {
      all.emplace_back("no value");
    } else {
      all.push_back(code == row.codes.end() ? "" : fmt::format("code {}, {}", *code, peaks::find_code(*code).meaning));
    }
  }
  return all;
}

int year_of(const peaks::Row& row, int start_month) {
  return row.year + int{start_month > 1 && row.month >= start_month};
}

std::vector<Diagnostic> repeats(const std::vector<const peaks::Row*>& used, int start_month, const std::string& path) {
  constexpr std::size_t kMost = 5;
  std::vector<Diagnostic> problems;
  std::map<int, std::size_t> lines;
  for (const peaks::Row* row : used) {
    const auto [first, is_new] = lines.emplace(year_of(*row, start_month), row->line);
    if (is_new || row->year == 0) continue;
    problems.emplace_back(fault::kConflict, fmt::format("{}:{}", path, row->line),
                          fmt::format("the year {} has a peak on line {} too; keep only each year's largest flow",
                                      first->first, first->second));
    if (problems.size() == kMost) break;
  }
  return problems;
}

/// Turns each row's date into its year of record. Throws if two peaks that are used share one.
void settle_years(peaks::Record& record, const std::vector<const peaks::Row*>& used, const PeakOptions& options,
                  const std::string& path) {
  std::optional<int> start = options.year_start_month;
  if (!start && record.usgs) start = kUsgsYearStart;
  // The calendar year, then the commonest water years, then the rest.
  for (const int month : {1, 10, 11, 9, 7, 4, 2, 3, 5, 6, 8, 12}) {
    if (start || !repeats(used, month, path).empty()) continue;
    start = month;
    if (month == 1) break;
    record.file.warnings.add(
        "assumed-year-start", path,
        fmt::format("a calendar year has two peaks, so years are taken to start in month {}; {} sets it", month,
                    options.names.year_start_month));
  }
  if (auto problems = repeats(used, start.value_or(1), path); !problems.empty()) throw InputError(std::move(problems));
  for (peaks::Row& row : record.rows) row.year = year_of(row, start.value_or(1));
}

void warn_of_left_out(peaks::Record& record, const std::vector<std::string>& why, const std::string& path) {
  std::map<std::string, std::vector<const peaks::Row*>> groups;
  for (std::size_t i = 0; i < why.size(); ++i) {
    if (why[i].empty()) continue;
    const peaks::Row& row = record.rows[i];
    record.file.left_out.push_back({row.line, row.year > 0 ? std::optional(row.year) : std::nullopt, row.peak, why[i]});
    groups[why[i]].push_back(&row);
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
  if (file.years.empty()) return;
  std::set<int> present;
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

void check_sample(const std::vector<const peaks::Row*>& used, const std::string& path, PeakFile& file) {
  std::set<double> distinct(file.peaks.begin(), file.peaks.end());
  distinct.erase(0);
  const auto floods = static_cast<std::size_t>(std::ranges::count_if(file.peaks, [](double q) { return q > 0; }));
  if (floods < kFewestPeaks) {
    const std::string others = file.left_out.empty() ? "" : fmt::format(", with {} left out", file.left_out.size());
    throw InputError(
        fault::kTooFew, path,
        fmt::format("too few peaks: found {} above zero{}; a fit needs at least {}", floods, others, kFewestPeaks));
  }
  const double largest = *distinct.rbegin();
  if (distinct.size() == 1) {
    throw InputError(fault::kTooFew, path,
                     fmt::format("all peaks above zero are equal, at {:g}; a fit needs them to vary", largest));
  }
  // Nines are a common code for a gap, but may be a flow; only the user can tell.
  constexpr std::array kNines{999.0, 999.9, 9999.0, 9999.9, 99999.0, 999999.0};
  const double ratio = largest / *std::next(distinct.rbegin());
  const bool nines = std::ranges::count(kNines, largest) > 0;
  if (!nines && ratio <= kSuspectPeakRatio) return;
  const peaks::Row* row =
      *std::ranges::find(used, largest, [](const peaks::Row* each) { return each->peak.value_or(0); });
  const std::string where = fmt::format("{}:{}", path, row->line);
  if (nines && ratio > kCodeRatio) {
    throw InputError(fault::kAmbiguous, where,
                     fmt::format("{0} is far above the other peaks and looks like a code for a missing one; "
                                 "write NA, or {1} if it is a flow",
                                 largest, largest + 0.01));
  }
  file.warnings.add("suspect-peak", where,
                    fmt::format("kept {}, but check it: it {}", largest,
                                nines ? "looks like a code for a missing peak" : "is over 10 times the next peak"));
}

}  // namespace

PeakFile read_peak_file(const std::filesystem::path& path, const PeakOptions& options) {
  SPATE_EXPECT(options.year_start_month.value_or(1) >= 1 && options.year_start_month.value_or(1) <= 12);
  const std::string name = path.string();
  peaks::Record record = read_record(path, options);
  const std::vector<std::string> why = reasons(record, options, name);
  std::vector<const peaks::Row*> used;
  for (std::size_t i = 0; i < why.size(); ++i) {
    if (why[i].empty()) used.push_back(&record.rows[i]);
  }
  settle_years(record, used, options, name);
  for (const peaks::Row* row : used) {
    record.file.peaks.push_back(row->peak.value_or(0));
    if (row->year > 0) record.file.years.push_back(row->year);
  }
  warn_of_left_out(record, why, name);
  warn_of_missing_years(record, name);
  warn_of_used(used, options.names, name, record.file);
  check_sample(used, name, record.file);
  return std::move(record.file);
}

}  // namespace spate
