// A plain library: a row for each recorded storm, with its duration and its rain in equal parts of that.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "formats/patterns/formats.hh"
#include "formats/rain/depths.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"

namespace spate::patterns {
namespace {

/// By how much, as a share, a total may differ from the sum of its rounded parts.
constexpr double kTotalRounding = 0.005;
constexpr std::size_t kFewestBesideTotal = 3;  ///< of two parts, a third is often the sum by chance

double sum_of(const std::vector<double>& parts) { return std::accumulate(parts.begin(), parts.end(), 0.0); }

/// Whether a note says that the rows are running totals, or that they are not. "Running Creek" says neither.
std::optional<bool> says_cumulative(const table::Heading& note) {
  const bool cumulative =
      note.has(table::Term::cumulative) && (!note.has_word("mass running") || note.has_word("cumul* curve* total*"));
  const bool increments = note.has_word("increments incremental");
  if (cumulative && note.has_word("non not")) return false;
  return cumulative == increments ? std::nullopt : std::optional(cumulative);
}

/// N of a column named part_N. The column "part_1_flag" is no part.
std::optional<double> part_number(const table::Column& column) {
  if (column.heading().has(table::Term::flag)) return std::nullopt;
  const std::vector<table::Word> words = table::split_words(column.heading().text);
  const auto part = std::ranges::find(words, "part", &table::Word::text);
  if (words.end() - part < 2) return std::nullopt;
  const auto number = table::parse_number(part[1].text);
  return number ? std::optional(number->value) : std::nullopt;
}

/// Of a column that is not named part_N.
bool could_be_part(const table::Column& column) {
  const table::Heading& said = column.heading();
  return std::ranges::any_of(said.text, table::is_figure) ||
         !(table::is_summary_label(said.text) || said.has(table::Term::identifier) || said.has(table::Term::flag) ||
           said.has(table::Term::date) || said.has_word("depth rainfall aep ari year"));
}

class LibraryReader {
 public:
  LibraryReader(table::DataTable& table, std::size_t duration) : table_(&table), duration_(table.take(duration)) {
    const std::optional<double> unit_h = table.header().empty() ? 1 : stated_time_unit_h(table[duration]);
    if (!unit_h) {
      throw InputError(fault::kMissing, table.where(duration),
                       "found no unit for the durations; name the column duration_h or duration_min");
    }
    unit_h_ = *unit_h;
    find_parts();
  }

  PatternFile read() {
    while (table_->next()) read_storm();
    const bool running = are_running_totals();
    if (running) undo_running_totals();
    refuse_unnamed_total();
    for (RecordedStorm& storm : file_.storms) {
      const double sum = sum_of(storm.pattern.parts);
      for (double& part : storm.pattern.parts) part /= sum;
    }
    Reading reading = table_->reading();
    reading.column =
        fmt::format("storms of {}", counted(static_cast<double>(file_.storms[0].pattern.parts.size()), "part"));
    reading.column += fmt::format(", with durations in {}", unit_name({FileUnit::Kind::time, unit_h_}));
    reading.running_total = running;
    reading.rows_used = file_.storms.size();
    file_.readings = {reading};
    file_.sha256 = table_->sha256();
    Warnings warnings = table_->warnings();
    warnings.add_all(file_.warnings);
    file_.warnings = std::move(warnings);
    return std::move(file_);
  }

 private:
  void find_parts() {
    table::DataTable& table = *table_;
    std::multimap<double, std::size_t> numbered;
    for (const std::size_t column : table.free(part_number)) numbered.emplace(*part_number(table[column]), column);
    const std::size_t first = numbered.contains(0) ? 0 : 1;
    for (const auto& [number, column] : numbered) {
      if (number != static_cast<double>(first + parts_.size())) {
        throw InputError(
            fault::kMalformed, table.where(column),
            fmt::format("expected part_{}: number the parts with no gap and no repeat", first + parts_.size()));
      }
      parts_.push_back(column);
    }
    is_named_ = !parts_.empty();
    if (!is_named_)
      parts_ = table.free([&](const table::Column& c) { return c.index > duration_ && could_be_part(c); });
    if (parts_.empty()) {
      throw InputError(fault::kMissing, table.where(),
                       "found no parts; the duration needs columns part_1, part_2 and so on after it");
    }
    for (const std::size_t column : parts_) {
      const auto unit = table[table.take(column)].unit(), first_unit = table[parts_[0]].unit();
      if (!unit || !first_unit || unit == first_unit) continue;
      throw InputError(
          fault::kConflict, table.where(column),
          fmt::format("found {} after {}; give every part in one unit", unit_name(*unit), unit_name(*first_unit)));
    }
    std::vector<std::string_view> others;
    for (const table::Column& column : table.columns()) {
      if (!column.taken) others.emplace_back(column.heading().text);
    }
    if (!is_named_) {
      file_.warnings.add(
          "assumed-column", table.path(),
          fmt::format("{} the {} columns after it are taken as parts; name them duration_h, part_1, part_2 and so on",
                      table.header().empty() ? "no header, so the first column is taken as the duration in hours and"
                                             : "the header has a duration but no part_1, so",
                      parts_.size()));
    } else if (!others.empty()) {
      file_.warnings.add(
          "unused-column", table.path(),
          fmt::format("columns other than the duration and part_N are left out: \"{}\"", fmt::join(others, "\", \"")));
    }
  }

  /// The storm is of no use if a problem has been reported.
  void read_storm() {
    table::DataTable& table = *table_;
    const double duration = table.number(duration_).value_or(1);
    if (duration <= 0) {
      table.report(fault::kBadValue, table.where(duration_),
                   fmt::format("found {}; a duration must be above 0 hours", duration));
    }
    std::vector<double> parts;
    for (const std::size_t column : parts_) {
      const std::optional<double> part = table.number(column);
      if (part >= 0) {
        parts.push_back(*part);
      } else if (part) {
        table.report(fault::kBadValue, table.where(column),
                     fmt::format("found {}; a part of the rain must be 0 or more", *part));
      }
    }
    const double sum = sum_of(parts);
    if (parts.size() == parts_.size() && (sum == 0 || !std::isfinite(sum))) {
      table.report(fault::kBadValue, table.where(),
                   fmt::format("the parts sum to {}; a storm needs a finite depth above 0", sum));
    }
    // Division keeps 180 minutes at exactly 3 hours, which may be the edge of a group.
    const double hours = unit_h_ < 1 ? duration / std::round(1 / unit_h_) : duration * unit_h_;
    file_.storms.push_back({hours, {file_.storms.size() + 1, std::move(parts)}});
    lines_.push_back(table.line());
  }

  template <class Test>
  [[nodiscard]] bool every_storm(const Test& test) const {
    return std::ranges::all_of(file_.storms, [&](const RecordedStorm& storm) { return test(storm.pattern.parts); });
  }

  /// What the headings or the notes say. A note of one word is the user's answer to `are_running_totals`.
  [[nodiscard]] std::optional<bool> said_to_be_cumulative() const {
    const auto says_so = [&](std::size_t column) { return (*table_)[column].heading().has(table::Term::cumulative); };
    if (std::ranges::any_of(parts_, says_so)) return true;
    const auto rising = std::ranges::count_if(file_.storms, [](const RecordedStorm& storm) {
      std::vector<double> parts = storm.pattern.parts;
      return level_dips(parts) == parts.size();
    });
    std::optional<bool> said;
    for (const table::Statement& note : table_->notes()) {
      const std::optional<bool> each = says_cumulative(note.heading);
      if (each && note.heading.words.size() == 1) return each;
      if (!said && 2 * rising > std::ssize(file_.storms)) said = each;
    }
    return said;
  }

  /// Mass curves read as parts would be storms that all end in their peak.
  bool are_running_totals() {
    if (const std::optional<bool> said = said_to_be_cumulative()) return *said;
    if (!every_storm(rain::never_falls)) return false;
    const std::string text =
        "no row ever falls, as if the rows were cumulative; start the file with the line \"# cumulative\" if they are, "
        "or \"# increments\" if they are the rain in each part";
    if (every_storm([](const auto& parts) { return is_whole(parts.back()) && sum_of(parts) > parts.back(); }))
      throw InputError(fault::kAmbiguous, fmt::format("{}:{}", table_->path(), lines_[0]), text);
    file_.warnings.add("running-total", table_->path(), text + ", as they are now read");
    return false;
  }

  void undo_running_totals() {
    // A first column of zeros is the start of the storm, not a dry part.
    const bool from_zero = every_storm([](const auto& parts) { return parts[0] == 0; }) &&
                           (!is_named_ || part_number((*table_)[parts_[0]]) == 0);
    for (std::size_t i = 0; i < file_.storms.size(); ++i) {
      std::vector<double>& parts = file_.storms[i].pattern.parts;
      if (const std::size_t fall = level_dips(parts); fall < parts.size()) {
        throw InputError(fault::kBadValue, fmt::format("{}:{}: column {}", table_->path(), lines_[i], parts_[fall] + 1),
                         fmt::format("found {} after {}, but the file says cumulative, and that never falls; mend "
                                     "the number or the word",
                                     parts[fall], parts[fall - 1]));
      }
      std::adjacent_difference(parts.begin(), parts.end(), parts.begin());
      if (from_zero) parts.erase(parts.begin());
    }
  }

  void refuse_unnamed_total() const {
    // Shares or percentages that make a whole have no total among them.
    const auto ends_in_total = [](const std::vector<double>& parts) {
      const double sum = sum_of(parts);
      return !is_whole(sum) && std::abs((sum - parts.back()) / parts.back() - 1) < kTotalRounding;
    };
    if (is_named_ || parts_.size() <= kFewestBesideTotal || !every_storm(ends_in_total)) return;
    throw InputError(fault::kAmbiguous, fmt::format("{}:{}: column {}", table_->path(), lines_[0], parts_.back() + 1),
                     "in every row this is the sum of the other parts; remove it if it is a total, or else name the "
                     "columns duration_h, part_1, part_2 and so on");
  }

  table::DataTable* table_;
  std::size_t duration_;
  double unit_h_ = 1;
  table::Places parts_;  ///< in order of time
  bool is_named_ = false;
  std::vector<std::size_t> lines_;  ///< of the storms
  PatternFile file_;
};

}  // namespace

PatternFile read_library(table::DataTable& table, std::size_t duration) {
  return LibraryReader(table, duration).read();
}

}  // namespace spate::patterns
