// One series of rain, flow or weather in a table: its column, its rows if the table holds several series, and its unit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/row_picker.hh"

namespace spate::table {

/// What a file says of a series' unit, with what a user has given.
struct FoundUnit {
  std::optional<FileUnit> unit;      ///< nothing if neither says, or if there is doubt
  std::string source;                ///< such as "the heading"
  std::optional<Diagnostic> doubt;   ///< if the file says something that is not understood, or two things
  std::optional<Diagnostic> caveat;  ///< a warning, for when the default unit is then assumed
};

/// A reader finds those that are named first, so that a gauge called "Hours" is still a gauge. Then it takes the times
/// and the Labels, and makes each Series.
std::optional<std::size_t> take_named(DataTable& table, const Wanted& wanted);

/// The free columns that are likeliest to hold the quantity, by what is said of them.
Places likeliest_columns(const DataTable& table, const Wanted& wanted);

class Series {
 public:
  /// `column` is what `take_named` gave. Without one, it takes the only column that can be meant. Throws InputError.
  Series(DataTable& table, Labels labels, Wanted wanted, std::optional<std::size_t> column);

  [[nodiscard]] const Column& column() const { return (*table_)[column_]; }

  /// Whether nothing says that the column holds the quantity, and it was taken for being the only one.
  [[nodiscard]] bool is_guessed() const { return is_guessed_; }

  /// Whether the table's current row is one of this series. It is counted as used, or as left out.
  bool takes();

  /// Counts a row that was taken as left out after all.
  void leave_out(std::string_view reason, std::size_t line);

  /// Whether a value stands for a trace of rain, by a legend such as KNMI's "-1 for <0.05 mm".
  [[nodiscard]] bool is_trace(double value) const;

  // The rest are for use after the last row, and after `finish`.

  /// Throws InputError if no rows were of this series, or if those of several were.
  void finish();

  /// Its heading, with what its rows are labelled in a long table.
  [[nodiscard]] std::string name() const;

  /// Empty if the table names none.
  [[nodiscard]] const std::string& station() const { return picked_.station; }

  /// The first of the heading, the row of units, the legend and the labels to have this term; null for none.
  [[nodiscard]] const Statement* said(Term term) const;

  /// The same among the notes on the series' quantity.
  [[nodiscard]] const Statement* noted(Term term) const;

  /// Throws InputError if the file plainly names another unit than `given`.
  [[nodiscard]] FoundUnit find_unit(const std::optional<FileUnit>& given) const;

  /// The same, but it throws any doubt too.
  [[nodiscard]] FoundUnit unit(const std::optional<FileUnit>& given) const;

  [[nodiscard]] Reading reading(const FoundUnit& unit) const;

 private:
  std::size_t take_only_column(DataTable& table, bool has_labels);
  [[nodiscard]] bool allows(const FileUnit& given) const;
  [[nodiscard]] bool is_unclear(const Heading& said, bool has_own_unit) const;
  [[nodiscard]] const Statement* find_other_unit(const FileUnit& unit) const;

  const DataTable* table_;
  Wanted wanted_;
  bool is_guessed_ = false;
  std::size_t column_ = 0;
  std::optional<RowPicker> rows_;
  RowPicker::Picked picked_;
  std::vector<Statement> statements_, notes_;
  Reading counts_;
};

}  // namespace spate::table
