#include "spate/formats/rainfall_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/rainfall/frame.hh"
#include "formats/rainfall/heading.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/formats/rainfall_checks.hh"

namespace spate {
namespace {

using rainfall::cell_at;
using rainfall::Source;

constexpr std::size_t kMostDurations = 10'000;
constexpr std::size_t kMostRainfallRows = 100'000;  ///< with notes and confidence tables
constexpr double kLongestAtlas14H = 60 * 24;
constexpr double kLongestBureauH = 168;

std::size_t significant_figures(std::string_view number) {
  number.remove_prefix(std::min(number.find_first_of("123456789"), number.size()));
  return static_cast<std::size_t>(std::ranges::count_if(number, [](char c) { return c >= '0' && c <= '9'; }));
}

/// The rows below the header.
class Body {
 public:
  Body(std::string path, rainfall::Heading heading) : path_(std::move(path)), heading_(std::move(heading)) {}

  void read(table::Rows& file) {
    bool bounds = false;
    std::size_t count = 0;
    for (table::Row row; file.next(heading_.separator, row);) {
      if (++count > kMostRainfallRows) {
        throw InputError(
            fault::kTooLarge, path_,
            fmt::format("found more than {} rows, which is the limit for a rainfall table", kMostRainfallRows));
      }
      if (row.line <= heading_.line || bounds) continue;
      rainfall::join_labels(row, heading_.separator);
      has_footer_ = !table::is_data(row.cells) && !table::starts_like_number(cell_at(row, heading_.duration_column));
      if (has_footer_) {
        const std::string& note = *std::ranges::find_if_not(row.cells, &std::string::empty);
        bounds = heading_.source == Source::atlas14 && rainfall::Words(note).has_any({"estimates", "bound"});
      } else {
        add(row);
      }
      if (rows_.size() > kMostDurations) {
        throw InputError(fault::kTooLarge, path_,
                         fmt::format("found more than {} durations, which is the limit", kMostDurations));
      }
      if (problems_.size() >= table::kMostProblems) {
        problems_.erase(problems_.begin() + table::kMostProblems, problems_.end());
        problems_.emplace_back(fault::kTooLarge, path_, "stopped here; there may be more problems");
        break;
      }
    }
    if (!problems_.empty()) throw InputError(problems_);
    ends_in_a_number_ = !has_footer_ && file.file().unended_line() > 0;
  }

  void finish(RainfallFile& file) const {
    if (rows_.empty()) throw InputError(fault::kTooFew, path_, "found no rows of rain below the header");
    TableDepth& table = file.table;
    for (const rainfall::Column& column : heading_.columns) table.ari_years.push_back(column.ari_years);
    for (const auto& [hours, depths] : rows_) {
      table.duration_h.push_back(hours);
      table.depth_mm.push_back(depths);
    }
    const double longest_h = table.duration_h.back();
    if (heading_.source == Source::atlas14 && longest_h < kLongestAtlas14H && !has_footer_) {
      throw InputError(fault::kMalformed, path_,
                       fmt::format("the file ends at {:g} h, but Atlas 14 goes on to 60 days, so it was cut "
                                   "short; download it again",
                                   longest_h));
    }
    // A spreadsheet drops trailing zeros, but then from other numbers too, and it ends the last line.
    if (heading_.source == Source::bureau && ends_in_a_number_ && last_is_short_ && short_numbers_ == 1) {
      throw InputError(fault::kMalformed, path_,
                       fmt::format("the file stops within the last number at {:g} h, which lacks the Bureau's three "
                                   "figures, so it was cut short; download it again",
                                   longest_h));
    }
    // The Bureau lets a user choose the durations, and neither lists them nor marks the end, so this may be meant.
    if (heading_.source == Source::bureau && longest_h < kLongestBureauH) {
      file.warnings.add(
          "cut-short", path_,
          fmt::format("the table ends at {:g} h, not at the usual 168 h; the download may be cut short", longest_h));
    }
    if (heading_.source != Source::plain && ends_in_a_number_) {
      file.warnings.add("cut-short", path_, "the last line has no end; check that its last number was not cut short");
    }
    warn_of_shrinking_depth(file);
  }

 private:
  void warn_of_shrinking_depth(RainfallFile& file) const {
    const TableDepth& table = file.table;
    const auto fall = rainfall::first_fall_with_duration(table);
    if (!fall) return;
    const auto [i, j] = *fall;
    file.warnings.add(
        "depth-falls-with-duration", path_,
        fmt::format("under \"{}\" the depth falls with duration, from {:g} mm at {:g} h to {:g} mm at {:g} h; {}",
                    heading_.columns[j].label, table.depth_mm[i - 1][j], table.duration_h[i - 1], table.depth_mm[i][j],
                    table.duration_h[i],
                    heading_.unit.per_hour ? "if the intensities are rounded, use a table of depths"
                                           : "if these are intensities, give their unit as mm/h or inches/h"));
  }

  void report(std::string_view code, const table::Row& row, std::size_t column, std::string message) {
    problems_.emplace_back(code, fmt::format("{}:{}: column {}", path_, row.line, column + 1), std::move(message));
  }

  std::optional<double> duration_h(const table::Row& row) {
    const std::string_view label = cell_at(row, heading_.duration_column);
    const auto hours = rainfall::duration_h(label, heading_.duration_minutes, heading_.decimal);
    if (!hours || !(*hours >= 0.001 && *hours <= 1e4)) {
      report(fault::kBadValue, row, heading_.duration_column,
             fmt::format("found \"{:.40}\"; expected a duration from 0.001 to 10000 h with its unit, as in \"30 min\", "
                         "or a number under a header such as \"Duration (h)\"{}",
                         label, rainfall::advice_on_mark(label, heading_.decimal)));
      return std::nullopt;
    }
    if (const auto column = heading_.minutes_column) {
      const auto again = rainfall::duration_h(row.cells[*column], 1, {heading_.decimal.mark, true});
      if (!again || std::abs(*again / *hours - 1) > 0.01) {
        report(fault::kConflict, row, *column,
               fmt::format("found \"{:.40}\"; expected {:g} minutes", row.cells[*column], *hours * 60));
      }
    }
    return hours;
  }

  /// A depth that the next of a row cannot be much below: the one before it, or the first of the duration before.
  [[nodiscard]] double neighbour_mm(const std::vector<double>& depths, double hours) const {
    if (!depths.empty()) return depths.back();
    const auto longer = rows_.lower_bound(hours);
    return longer == rows_.begin() || std::prev(longer)->second.empty() ? 0 : std::prev(longer)->second.front();
  }

  std::optional<double> depth_mm(const table::Row& row, const rainfall::Column& column, double hours, double near_mm) {
    const std::string& cell = row.cells[column.index];
    const auto number = table::parse_number(cell);
    const bool other_mark = number && number->mark != 0 && number->mark != heading_.decimal.mark;
    const bool thousands = other_mark && number->ambiguous;
    double mm = number ? number->value : 0;
    if (thousands) mm = std::round(mm * 1000);
    mm = mm * heading_.unit.mm * (heading_.unit.per_hour ? hours : 1);
    std::string_view code = fault::kBadValue, why;
    if (!number) {
      code = fault::kMissing;
      why = "the table has a hole here, and every cell needs a plain number";
    } else if (other_mark && !thousands && heading_.decimal.named) {
      code = fault::kConflict;
      why = "the file's line \"# decimal\" names the other mark";
    } else if (thousands && !heading_.decimal.named && mm > 10 * near_mm) {
      // Within that factor, the mark as a decimal one would make the rain fall to a hundredth of its neighbour.
      code = fault::kAmbiguous;
      why =
          "the mark could set off decimals or thousands, so start the file with the line \"# decimal = comma\" or "
          "\"# decimal = point\"";
    } else if (mm == 0 && heading_.unit.per_hour) {
      why = "an intensity that is rounded to 0 gives no depth; use a table of depths";
    } else if (!(mm >= 1e-4 && mm <= 1e5)) {
      why = "expected a depth from 0.0001 to 100000 mm";
    } else {
      return mm;
    }
    report(code, row, column.index,
           fmt::format("found {} under \"{}\"; {}", cell.empty() ? "an empty cell" : fmt::format("\"{:.40}\"", cell),
                       column.label, why));
    return std::nullopt;
  }

  /// Whether each cell is under its heading. Fills up a row that leaves out its last remarks.
  bool fits_header(table::Row& row) {
    const std::size_t width = table::filled_width(row.cells);
    std::size_t needed = heading_.width;
    for (auto text = heading_.text_columns.rbegin(); text != heading_.text_columns.rend() && *text + 1 == needed;
         ++text) {
      --needed;
    }
    if (width < needed || width > heading_.width) {
      problems_.emplace_back(fault::kMalformed, fmt::format("{}:{}", path_, row.line),
                             fmt::format("found {} cells, but the header has {}; {}", width, heading_.width,
                                         width < heading_.width ? "the row has a hole, or the download was cut short"
                                                                : "every column needs a heading, the durations too"));
      return false;
    }
    row.cells.resize(heading_.width);
    const auto stray = std::ranges::find_if(
        heading_.text_columns, [&](std::size_t column) { return table::parse_number(row.cells[column]).has_value(); });
    if (stray == heading_.text_columns.end()) return true;
    report(fault::kMalformed, row, *stray,
           fmt::format("found the number {:.40} in a column that is not headed by an ARI or an AEP; the "
                       "row may have slipped, so move or remove it",
                       row.cells[*stray]));
    return false;
  }

  void add(table::Row& row) {
    if (!fits_header(row)) return;
    const auto hours = duration_h(row);
    if (!hours) return;
    std::vector<double> depths;
    const rainfall::Column* before = nullptr;
    for (const rainfall::Column& column : heading_.columns) {
      const auto mm = depth_mm(row, column, *hours, neighbour_mm(depths, *hours));
      if (!mm) continue;
      last_is_short_ = significant_figures(row.cells[column.index]) < 3;
      short_numbers_ += last_is_short_ ? 1 : 0;
      if (before != nullptr && *mm < depths.back()) {
        report(fault::kBadValue, row, column.index,
               fmt::format("the rain falls with rarity, from {:.40} under \"{}\" to {:.40} under \"{}\"; rarer rain "
                           "must be at least as heavy{}",
                           row.cells[before->index], before->label, row.cells[column.index], column.label,
                           column.index + 1 == heading_.width ? " (was the download cut short?)" : ""));
      }
      depths.push_back(*mm);
      before = &column;
    }
    const auto near = rows_.lower_bound(*hours * (1 - rainfall::kLeastGap));
    if (near != rows_.end() && rainfall::are_one(*hours, near->first)) {
      report(fault::kConflict, row, heading_.duration_column,
             fmt::format("found {:g} h a second time; give one table, with each duration once", *hours));
    }
    rows_.emplace(*hours, std::move(depths));
  }

  std::string path_;
  rainfall::Heading heading_;
  std::map<double, std::vector<double>> rows_;  ///< depths in mm, by duration in hours
  std::vector<Diagnostic> problems_;
  std::size_t short_numbers_ = 0;  ///< with fewer than three significant figures
  bool last_is_short_ = false;
  bool has_footer_ = false;
  bool ends_in_a_number_ = false;
};

}  // namespace

RainfallFile read_rainfall_file(const std::filesystem::path& path) {
  table::Rows rows(path);
  Body body(path.string(), rainfall::read_heading(rows, path.string()));
  body.read(rows);
  RainfallFile file{.sha256 = rows.file().sha256(), .warnings = rows.file().warnings()};
  body.finish(file);
  return file;
}

}  // namespace spate
