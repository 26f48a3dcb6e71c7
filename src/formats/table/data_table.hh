// A table as every reader sees it: columns with what is said of them, notes, and only the rows that are data.
#pragma once

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/heading.hh"
#include "formats/table/rows.hh"
#include "spate/formats/reading.hh"
#include "spate/formats/table.hh"

namespace spate::table {

inline constexpr std::string_view kSummaryReason = "a total or an average";

/// Something that a file says of a column.
struct Statement {
  Heading heading;
  std::string source;  ///< such as "the heading"
  std::string place;
};

struct Column {
  std::size_t index = 0;
  std::string name;                   ///< its heading, or "column 3"
  std::vector<Statement> statements;  ///< its heading, then its cells in rows of units
  std::optional<Statement> legend;    ///< a note that defines its name, as "RH = rain in 0.1 mm" does
  std::vector<std::string> samples;   ///< its cells among the first rows, but for those that mark a missing value
  bool numeric = false;               ///< most of the samples are numbers, dates or times, or there are none
  bool taken = false;                 ///< it has a role

  [[nodiscard]] const Heading& heading() const { return statements.front().heading; }

  /// What it holds, by its legend or else by its heading.
  [[nodiscard]] const Heading& meaning() const {
    return legend && legend->heading.quantity() ? legend->heading : heading();
  }

  /// The first of each that is given, for telling the columns apart. `Series` weighs all that is said.
  [[nodiscard]] std::optional<FileUnit> unit() const;
  [[nodiscard]] std::optional<double> time_unit_h() const;

  /// What it holds, by its meaning or else by a unit that only one quantity has.
  [[nodiscard]] std::optional<Term> quantity() const;

  [[nodiscard]] std::string_view sample() const { return samples.empty() ? std::string_view() : samples.front(); }

  /// Whether two samples in a row are the same.
  [[nodiscard]] bool repeats() const { return std::ranges::adjacent_find(samples) != samples.end(); }
};

using Places = std::vector<std::size_t>;

/// Passes over rows of units, totals and means, a header that comes again, comments, and notes under the table.
class DataTable : public TableReader {
 public:
  /// `known_columns` are names that mark the header, beside those of dates and times.
  explicit DataTable(const std::filesystem::path& path, std::vector<std::string_view> known_columns = {})
      : DataTable(Rows(path), std::move(known_columns)) {}

  /// For a file whose first lines the caller has looked at. A pipe cannot be opened twice.
  DataTable(Rows file, std::vector<std::string_view> known_columns);

  /// Moves to the next row of data. Throws InputError at the end if there was none, or if rows had problems.
  bool next();

  /// Counts the current row as a total that is left out.
  void leave_out_summary();

  [[nodiscard]] const std::string& path() const;
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] const Column& operator[](std::size_t column) const { return columns_.at(column); }
  [[nodiscard]] const std::string& header_place() const { return header_place_; }

  /// Whether spaces or tabs part the cells, and whether the file is marked as SWMM marks its own.
  [[nodiscard]] bool is_spaced() const;
  [[nodiscard]] bool has_swmm_marks() const { return has_swmm_marks_; }

  /// In a table without a header, a flag that the current row has beyond the last column.
  [[nodiscard]] const std::string& last_flag() const { return last_flag_; }

  /// The columns without a role that pass a test.
  template <class Test>
  [[nodiscard]] Places free(const Test& test) const {
    Places found;
    for (const Column& column : columns_) {
      if (!column.taken && test(column)) found.push_back(column.index);
    }
    return found;
  }

  /// Gives a column its role.
  std::size_t take(std::size_t column) {
    columns_.at(column).taken = true;
    return column;
  }
  template <class Test>
  std::optional<std::size_t> take_first(const Test& test) {
    const Places found = free(test);
    return found.empty() ? std::nullopt : std::optional(take(found.front()));
  }

  /// The column with this name, with or without its unit; or with this USGS parameter code; or, if `or_number`, with
  /// this number from 1. Throws InputError if there are two.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name, bool or_number = true) const;

  /// The column that a condition such as "model=old" names.
  [[nodiscard]] std::optional<std::size_t> find_in(std::string_view condition) const;

  /// The line of a row of units that has only dashes, and so may as well be a row without values.
  [[nodiscard]] std::optional<std::size_t> dashes_line() const { return dashes_line_; }

  /// For a message: `the columns are "time", "P"`.
  [[nodiscard]] std::string listed() const;

  /// Titles, comments and, after the last row, the notes under the table.
  [[nodiscard]] std::vector<Statement> notes() const;

  /// After the last row: the rows that were passed over, with a warning for totals and for notes under the table.
  [[nodiscard]] Reading reading() const { return reading_; }
  [[nodiscard]] Warnings warnings() const;

 private:
  std::vector<Row> find_units_rows(const std::vector<Row>& rows);
  void take_samples(const std::vector<Row>& rows, Column& column) const;
  void describe_columns(const std::vector<Row>& rows, const std::vector<Row>& units);
  bool passes_over(Row& row);
  void fit_to_width(Row& row, std::size_t filled);
  [[nodiscard]] bool is_summary(const Row& row) const;
  [[nodiscard]] bool is_note(const Row& row) const;
  void refuse_notes_among_rows();

  std::vector<Column> columns_;
  std::string header_place_;
  std::vector<Line> titles_;
  mutable std::map<std::size_t, Statement> read_notes_;  ///< by line, as reading one is slow
  std::vector<Cells> headings_;                          ///< the header and its rows of units
  std::size_t last_heading_line_ = 0;
  std::optional<std::size_t> dashes_line_;
  std::vector<Line> trailing_;  ///< rows of text since the last row of data
  std::string last_flag_;
  bool first_is_statistic_ = false, has_swmm_marks_ = false;
  std::size_t last_line_ = 0;  ///< of the last row of data
  Reading reading_;
  Warnings warnings_;
};

}  // namespace spate::table
