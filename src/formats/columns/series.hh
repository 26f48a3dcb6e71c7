// One series of rain or of flow in a table: its column, its rows if the table holds several series, and its unit.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/table/data_table.hh"

namespace spate::table {

/// The columns that say whose and what a row's value is: its station, quantity, statistic and unit.
class Labels {
 public:
  /// Takes those columns. Throws InputError if `choice` names one that is not there.
  Labels(DataTable& table, RowChoice choice);

  enum class Role : std::uint8_t { station, station_name, parameter, statistic, unit, chosen };
  struct Label {
    std::size_t column = 0;
    Role role = Role::chosen;
    std::optional<std::string> wanted;  ///< by the choice's `where`
  };
  std::vector<Label> columns;
  RowChoice choice;
};

bool same_label(std::string_view one, std::string_view other);

/// What a reader looks for.
struct Wanted {
  Term quantity = Term::rain;       ///< or `Term::flow`
  std::optional<std::string> name;  ///< of its column, or of its rows in a long table
  std::string name_option;          ///< what messages call the options that give the name and the unit
  std::string unit_option;
  bool peaks = false;     ///< so maxima are wanted, and flow is not a depth
  bool or_number = true;  ///< the name may be a column's number
};

/// What a file says of a series' unit, with what a user has given.
struct FoundUnit {
  std::optional<FileUnit> unit;     ///< nothing if neither says, or if there is doubt
  std::string source;               ///< such as "the heading"
  std::optional<Diagnostic> doubt;  ///< if the file says something that is not understood, or two things
};

/// A reader finds those that are named first, so that a gauge called "Hours" is still a gauge. Then it takes the times
/// and the Labels, and makes each Series.
std::optional<std::size_t> take_named(DataTable& table, const Wanted& wanted);

/// The free columns that are likeliest to hold the quantity, by what is said of them.
Places likeliest_columns(const DataTable& table, const Wanted& wanted);

class Series {
 public:
  /// `column` is what `take_named` gave. Without one, it takes the only column that can be meant. Throws InputError.
  Series(DataTable& table, const Labels& labels, Wanted wanted, std::optional<std::size_t> column);

  [[nodiscard]] const Column& column() const { return (*table_)[column_]; }

  /// Whether nothing says that the column holds the quantity, and it was taken for being the only one.
  [[nodiscard]] bool is_guessed() const { return is_guessed_; }

  /// Whether the table's current row is one of this series. It is counted as used, or as left out.
  bool takes();

  /// Counts a row that was taken as left out after all.
  void leave_out(std::string_view reason, std::size_t line);

  /// Whether a value stands for a trace of rain, by a legend such as KNMI's "-1 for <0.05 mm".
  [[nodiscard]] bool is_trace(double value) const { return value == -1 && minus_one_is_trace_; }

  // The rest are for use after the last row, and after `finish`.

  /// Throws InputError if no rows were of this series, or if those of several were.
  void finish();

  /// Its heading, with what its rows are labelled in a long table.
  [[nodiscard]] std::string name() const;

  /// Empty if the table names none.
  [[nodiscard]] const std::string& station() const { return station_; }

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
  std::size_t take_only_column();
  [[nodiscard]] Heading read_label(const Labels::Label& label, const std::string& cell) const;
  [[nodiscard]] bool fits(const Labels::Label& label, const std::string& cell) const;
  [[nodiscard]] bool suits(const FileUnit& unit) const;
  bool is_wanted(const Cells& cells);
  [[nodiscard]] std::string listed(std::size_t label) const;
  [[noreturn]] void refuse_choice() const;
  void gather_notes();

  DataTable* table_;
  Wanted wanted_;
  RowChoice choice_;
  std::vector<Labels::Label> labels_;
  bool by_label_ = false;  ///< the name is that of rows
  bool is_guessed_ = false;
  std::size_t column_ = 0;
  bool minus_one_is_trace_ = false;
  std::vector<Statement> first_notes_;
  Cells current_;  ///< the labels of the last row
  bool takes_current_ = true;
  std::map<Cells, bool> groups_;  ///< whether the rows with these labels are taken
  std::optional<Cells> chosen_;
  std::optional<std::pair<std::size_t, std::size_t>> rival_;  ///< the label and line of a second series that would do
  std::vector<Statement> statements_, notes_;
  std::string label_, station_;
  Reading counts_;
};

}  // namespace spate::table
