#include "spate/formats/rainfall_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "formats/rainfall/columns.hh"
#include "formats/rainfall/grid.hh"
#include "formats/table/data_table.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"

namespace spate {
namespace rainfall {
namespace {

constexpr std::size_t kMostRows = 100'000;  ///< with notes and other tables

/// By how much a second column may differ from the first. Durations are rounded less than AEPs such as 0.013.
constexpr double kDurationRounding = 0.01, kRarityRounding = 0.15;

/// Far beyond any design storm on either side, so a number outside them is a slip or a code.
constexpr double kShortestH = 0.001, kLongestH = 1e4, kLeastMm = 1e-4, kMostMm = 1e5;
constexpr double kLeastCodeOfNines = 9999;  ///< 999 mm may well fall in a few days

class RainfallReader {
 public:
  explicit RainfallReader(const std::filesystem::path& path)
      : file_(path), header_(find_header(file_, path.string())), columns_(find_columns(header_)), grid_(header_.path) {}

  RainfallFile read() {
    read_rows();
    RainfallFile file{.sha256 = file_.file().sha256(), .warnings = file_.file().warnings()};
    file.table = grid_.table(file.warnings);
    ending_.in_a_number = !ending_.has_footer && file_.file().unended_line() > 0;
    check_ending(*header_.source, ending_, file.table.duration_h.back(), header_.path, file.warnings);
    warn_of_shrinking_depth(file.table, unit_.per_h.has_value(), header_.path, file.warnings);
    file.readings = {reading(file.table)};
    return file;
  }

 private:
  void read_rows() {
    bool ended = false;
    for (std::size_t count = 1; file_.next(header_.layout.separator, row_); ++count) {
      if (count > kMostRows) {
        throw InputError(fault::kTooLarge, header_.path,
                         fmt::format("found more than {} rows, which is the limit for a rainfall table", kMostRows));
      }
      if (row_.line < header_.rows[0].line) continue;
      join_labels(row_, header_.layout.separator);
      const std::string_view reason = ended ? "" : reason_to_pass_over();
      ending_.has_footer = ended || !reason.empty();
      ended = ended || (ending_.has_footer && says(wording_of(row_), header_.source->next_title));
      if (ending_.has_footer) {
        reading_.leave_out(ended ? "other tables" : reason, row_.line);
      } else if (fits_header()) {
        add_row();
      }
      if (problems_.size() >= table::kMostProblems) {
        problems_.erase(problems_.begin() + table::kMostProblems, problems_.end());
        problems_.emplace_back(fault::kTooLarge, header_.path, "stopped here; there may be more problems");
        break;
      }
    }
    if (!problems_.empty()) throw InputError(problems_);
  }

  /// Empty for a row of rain, faulty or not.
  std::string_view reason_to_pass_over() {
    const std::string_view key = cell_at(row_, header_.corner);
    const std::size_t width = table::filled_width(row_.cells);
    if (width > 2 && std::ranges::equal(header_.row.cells, std::span(row_.cells).first(width)))
      return "the header again";
    if (table::starts_like_number(key)) return width == 1 && std::ranges::count(key, ' ') > 2 ? "notes" : "";
    if (std::ranges::any_of(row_.cells, table::is_summary_label) && !Label(key).is_duration())
      return table::kSummaryReason;
    const auto numbers = std::ranges::count_if(columns_.rain, [&](const RainColumn& column) {
      return table::starts_like_number(cell_at(row_, column.index));
    });
    if (width > 2 && names_key(std::string(key)) && std::ranges::count_if(row_.cells, has_digit) > 1) {
      report(fault::kConflict, header_.corner, "which starts a second table with other headings; give one table");
      return "another header";
    }
    const bool could_be_row = numbers > 0 && width >= header_.labels.size() && table::is_data(row_.cells);
    return 2 * numbers > std::ssize(columns_.rain) || could_be_row ? "" : "notes";
  }

  void report(std::string_view code, std::size_t column, std::string_view why) {
    const std::string_view cell = cell_at(row_, column);
    problems_.emplace_back(
        code, place(column),
        fmt::format("found {} under \"{:.40}\", {}", cell.empty() ? "an empty cell" : fmt::format("\"{:.40}\"", cell),
                    header_.labels[column].text, why));
  }

  [[nodiscard]] std::string place(std::size_t column) const {
    return fmt::format("{}:{}: column {}", header_.path, row_.line, column + 1);
  }

  /// Whether each cell is under its heading. A row may leave out its last remarks.
  bool fits_header() {
    const std::size_t width = table::filled_width(row_.cells), full = header_.labels.size();
    std::size_t needed = full;
    while (std::ranges::binary_search(columns_.text, needed - 1)) --needed;
    if (width < needed || width > full) {
      problems_.emplace_back(fault::kMalformed, fmt::format("{}:{}", header_.path, row_.line),
                             fmt::format("found {} cells, but the header has {}; {}", width, full,
                                         width < full ? "the row has a hole, or the download was cut short"
                                                      : "every column needs a heading, the durations too"));
      return false;
    }
    const auto stray = std::ranges::find_if(
        columns_.text, [&](std::size_t column) { return table::parse_number(cell_at(row_, column)).has_value(); });
    if (stray == columns_.text.end()) return true;
    report(fault::kMalformed, *stray, "which is a column of text; the row may have slipped, so move or remove it");
    return false;
  }

  std::optional<double> duration_h() {
    std::optional<double> first;
    for (const std::size_t column : columns_.durations) {
      const Label label(cell_at(row_, column));
      const std::optional<double> minutes = header_.labels[column].minutes;
      table::Layout layout = header_.layout;
      layout.mark_is_named |= first.has_value();  // the first column settles 1,440 in the others
      const auto hours = label.duration_h(minutes, layout);
      if (!first && !(hours >= kShortestH && hours <= kLongestH)) {
        problems_.emplace_back(fault::kBadValue, place(column), unclear_duration(label, layout));
        return std::nullopt;
      }
      first = first.value_or(hours.value_or(0));
      const double allowed = std::max(kDurationRounding * *first, label.rounding() * minutes.value_or(0) / 60);
      if (hours ? std::abs(*hours - *first) > allowed : !table::marks_missing(label.text))
        report(fault::kConflict, column, fmt::format("but the row is for {:g} h; mend one of them", *first));
    }
    return first;
  }

  std::optional<double> ari_years() {
    std::optional<double> first;
    for (const auto& [column, scale] : columns_.rarities) {
      const Label label(cell_at(row_, column));
      const auto ari = label.ari_years(scale, header_.layout, last_ari_);
      if (!first && !ari) {
        problems_.emplace_back(fault::kAmbiguous, place(column), unclear_rarity(label, header_.layout));
        return std::nullopt;
      }
      first = first.value_or(ari.value_or(0));
      if (ari && std::abs(*ari / *first - 1) > kRarityRounding)
        report(fault::kConflict, column,
               fmt::format("but the row is for an ARI of {:.4g} years; mend one of them", *first));
    }
    last_ari_ = first.value_or(0);
    return first;
  }

  bool read_unit() {
    const std::string_view cell = columns_.units ? cell_at(row_, *columns_.units) : "";
    const auto unit = cell.empty() ? columns_.unit : parse_unit(cell, FileUnit::Kind::depth);
    if (!unit || unit != columns_.unit.value_or(*unit)) {
      report(fault::kBadValue, columns_.units.value_or(0),
             unit ? fmt::format("but {} says {}; mend one of them", columns_.unit_source, unit_name(*columns_.unit))
                  : "which is not a unit of rain that spate knows, such as mm, 0.1 mm, in or mm/h");
      return false;
    }
    if (const table::Heading label = Label(cell_at(row_, header_.corner)).rest; label.unit.value_or(*unit) != unit) {
      report(fault::kConflict, header_.corner, fmt::format("but the rain is in {}; give one unit", unit_name(*unit)));
      return false;
    }
    mixes_units_ |= reading_.rows_used > 0 && unit != unit_;
    unit_ = *unit;
    return true;
  }

  std::optional<Depth> depth(std::size_t column, double hours, double ari) {
    const std::string_view cell = cell_at(row_, column);
    const table::Layout& layout = header_.layout;
    const auto number = table::parse_number(cell);
    if (!number) {
      report(fault::kMissing, column, "so the table has a hole; every cell needs a plain number");
      return std::nullopt;
    }
    if (table::marks_missing(cell)) return Depth{ari, kNan, row_.line, column};
    const bool thousands = has_thousands(*number, layout);
    const double value = thousands ? std::round(number->value * 1000) : number->value;
    const double mm = value * unit_.scale * (hours / unit_.per_h.value_or(hours));
    if (layout.mark_is_named && number->mark != 0 && number->mark != layout.decimal_mark && !thousands) {
      report(fault::kConflict, column, "but the file's line \"# decimal\" names the other mark");
    } else if (mm == 0 && unit_.per_h) {
      report(fault::kBadValue, column, "and an intensity that is rounded to 0 gives no depth; use a table of depths");
    } else if (!(mm >= kLeastMm && mm <= kMostMm) || (table::is_nines(value) && value >= kLeastCodeOfNines)) {
      report(fault::kBadValue, column, "but expected a depth from 0.0001 to 100000 mm, and no code for a missing one");
    } else {
      ending_.add(cell);
      return Depth{ari, mm, row_.line, column, thousands && !layout.mark_is_named};
    }
    return std::nullopt;
  }

  void add_row() {
    const std::size_t known = problems_.size();
    const std::optional<double> row_h = duration_h(), row_ari = ari_years();
    if (!read_unit() || problems_.size() > known) return;
    for (const RainColumn& column : columns_.rain) {
      const double hours = column.duration_h.value_or(row_h.value_or(0));
      const auto found = depth(column.index, hours, column.ari_years.value_or(row_ari.value_or(0)));
      if (!found || grid_.add(hours, *found)) continue;
      problems_.emplace_back(fault::kConflict, place(header_.corner),
                             fmt::format("found {:g} h at an ARI of {:.4g} years a second time; give one table, of one "
                                         "place, with each duration and rarity once",
                                         hours, found->ari_years));
      return;
    }
    ++reading_.rows_used;
  }

  Reading reading(const TableDepth& table) {
    reading_.file = header_.path;
    reading_.column = describe_rain(header_, columns_, table.duration_h.size());
    reading_.unit = mixes_units_ ? "several units" : unit_name(unit_);
    reading_.unit_source = columns_.unit_source;
    return reading_;
  }

  table::Rows file_;
  Header header_;
  Columns columns_;
  Grid grid_;
  table::Row row_;
  FileUnit unit_;  ///< of that row
  bool mixes_units_ = false;
  double last_ari_ = 0;
  Reading reading_;
  std::vector<Diagnostic> problems_;
  Ending ending_;
};

}  // namespace
}  // namespace rainfall

RainfallFile read_rainfall_file(const std::filesystem::path& path) { return rainfall::RainfallReader(path).read(); }

}  // namespace spate
