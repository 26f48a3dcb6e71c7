// Leaves out the rows that are no peaks to fit: totals, codes for a missing value, and peaks with certain codes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "formats/peaks/codes.hh"
#include "formats/peaks/record.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

/// The largest peak gets a warning at so many times the next. One of nines stands far out at the lower ratio.
constexpr double kSuspectPeakRatio = 10, kCodeRatio = 3;
constexpr double kLeastCode = 99.99;  ///< 99 and 99.9 are everyday flows
constexpr int kNinesOfCode = 6;       ///< no flow is gauged to so many figures
constexpr double kRoundedSum = 1e-3;  ///< a sum that is shown to four figures is within this share of the true one

std::set<std::string> named_codes(const std::vector<std::string>& words, const std::string& option) {
  std::set<std::string> codes;
  for (const std::string& word : words) {
    for (const std::string& code : split_codes(word)) {
      if (find_code(code).name.empty()) {
        std::vector<std::string_view> known;
        for (const Code& each : known_codes()) known.push_back(each.name);
        throw InputError(fault::kUnknown, option,
                         fmt::format("found \"{:.40}\"; the codes are {}", word, fmt::join(known, ", ")));
      }
      codes.insert(code);
    }
  }
  return codes;
}

void screen_codes(Record& record, const PeakOptions& options) {
  const std::set<std::string> kept = named_codes(options.keep_codes, options.names.keep_codes);
  const std::set<std::string> excluded = named_codes(options.exclude_codes, options.names.exclude_codes);
  if (!record.has_codes && !(kept.empty() && excluded.empty())) {
    throw InputError(fault::kConflict, record.reading.file,
                     "has no USGS codes to keep or exclude; a table gives them in a column peak_cd");
  }
  for (const std::string& code : kept) {
    if (excluded.contains(code))
      throw InputError(fault::kConflict, options.names.keep_codes, fmt::format("code {} is also excluded", code));
  }
  for (Row& row : record.rows) {
    const auto code = std::ranges::find_if(row.codes, [&](const std::string& name) {
      return excluded.contains(name) || (find_code(name).left_out && !kept.contains(name));
    });
    if (code != row.codes.end()) row.reason = fmt::format("code {}, {}", *code, find_code(*code).meaning);
    if (!row.peak) row.reason = "no value";
  }
}

/// The last row or two may be the sum and the mean of the rest. A mean alone counts only if it lacks its label.
void screen_summaries(Record& record) {
  for (const std::size_t count : {2, 1}) {
    if (record.rows.size() < count + table::kFewestSummed) continue;
    const std::span above = std::span(record.rows).first(record.rows.size() - count);
    const std::span last = std::span(record.rows).last(count);
    const double sum = std::accumulate(above.begin(), above.end(), 0.0,
                                       [](double total, const Row& row) { return total + row.peak.value_or(0); });
    const auto values = std::ranges::count_if(above, [](const Row& row) { return row.peak.has_value(); });
    const auto equals = [](const Row& row, double value) {
      return !row.year && std::abs(row.peak.value_or(0) - value) < kRoundedSum * value;
    };
    const bool has_sum = std::ranges::any_of(last, [&](const Row& row) { return equals(row, sum); });
    const auto is_summary = [&](const Row& row) {
      return equals(row, sum) || ((has_sum || row.is_unlabelled) && equals(row, sum / static_cast<double>(values)));
    };
    if (!std::ranges::all_of(last, is_summary)) continue;
    for (Row& row : last) row.reason = "the sum or the mean of the rows above";
    return;
  }
}

/// In a table whose other rows have a year, such a row may be a statistic.
void refuse_unlabelled(const Record& record) {
  if (std::ranges::none_of(record.rows, [](const Row& row) { return row.year.has_value(); })) return;
  for (const Row* row : record.used()) {
    if (!row->is_unlabelled) continue;
    throw InputError(fault::kMissing, record.place(row->line),
                     fmt::format("found {} with no year or date; give it one, or NA if it is not known, or remove "
                                 "the row if it is not a peak",
                                 row->peak.value_or(0)));
  }
}

/// Nines that come twice and stand far out, or that have more figures than a flow, are a code for a missing value.
void screen_nines(Record& record) {
  std::multiset<double> nines;
  double largest = 0;
  for (const Row* row : record.used()) {
    const double peak = row->peak.value_or(0);
    if (table::is_nines(peak)) {
      nines.insert(peak);
    } else {
      largest = std::max(largest, peak);
    }
  }
  std::set<double> codes;
  for (const double value : std::set(nines.begin(), nines.end())) {
    const bool is_long = std::ranges::count(fmt::to_string(value), '9') >= kNinesOfCode;
    const bool is_far_out = value > kCodeRatio * largest;
    const bool has_decimals = value != std::floor(value), comes_twice = nines.count(value) > 1;
    if ((is_long && (is_far_out || has_decimals)) || (is_far_out && comes_twice)) codes.insert(value);
  }
  for (Row& row : record.rows) {
    if (!row.reason.empty() || !codes.contains(row.peak.value_or(0))) continue;
    row.reason = fmt::format("{} is a code for a missing value", row.peak.value_or(0));
    row.peak.reset();
  }
}

}  // namespace

void screen(Record& record, const PeakOptions& options) {
  screen_codes(record, options);
  screen_summaries(record);
  refuse_unlabelled(record);
  screen_nines(record);
}

void check_sample(Record& record, bool for_fit) {
  PeakFile& file = record.file;
  const std::string& path = record.reading.file;
  std::set<double> distinct(file.peaks.begin(), file.peaks.end());
  distinct.erase(0);
  const auto floods = static_cast<std::size_t>(std::ranges::count_if(file.peaks, [](double q) { return q > 0; }));
  if (!for_fit && distinct.size() < 2) return;
  if (for_fit && floods < kFewestPeaks) {
    const std::string others = file.left_out.empty() ? "" : fmt::format(", with {} left out", file.left_out.size());
    const std::string why = file.left_out.empty() ? ""
                                                  : fmt::format(". Line {} is left out: {}", file.left_out[0].line,
                                                                file.left_out[0].reason);
    throw InputError(fault::kTooFew, path,
                     fmt::format("too few peaks: found {} above zero{}; a fit needs at least {}{}", floods, others,
                                 kFewestPeaks, why));
  }
  const double largest = *distinct.rbegin();
  if (distinct.size() == 1) {
    throw InputError(fault::kTooFew, path,
                     fmt::format("all peaks above zero are equal, at {:g}; a fit needs them to vary", largest));
  }
  // The nines that are left may be a flow; only the user can tell.
  const double ratio = largest / *std::next(distinct.rbegin());
  const bool nines = largest >= kLeastCode && table::is_nines(largest);
  if (!nines && ratio <= kSuspectPeakRatio) return;
  const std::string where =
      record.place(record.used()[std::ranges::find(file.peaks, largest) - file.peaks.begin()]->line);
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

}  // namespace spate::peaks
