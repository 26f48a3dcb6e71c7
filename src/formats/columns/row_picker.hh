// Picks the rows of one series out of a long table.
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
  Labels(DataTable& table, RowChoice rows);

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
  Term quantity = Term::rain;       ///< or flow, evaporation or temperature
  std::optional<std::string> name;  ///< of its column, or of its rows in a long table
  std::string name_option;          ///< what messages call the options that give the name and the unit
  std::string unit_option;
  bool peaks = false;     ///< so maxima are wanted, and flow is not a depth
  bool or_number = true;  ///< the name may be a column's number

  [[nodiscard]] bool suits(const FileUnit& unit) const {
    if (quantity == Term::temperature) return unit.kind == FileUnit::Kind::temperature;
    return unit.kind == FileUnit::Kind::depth ? !peaks : unit.kind == FileUnit::Kind::flow && quantity == Term::flow;
  }
  [[nodiscard]] std::string_view noun() const {
    if (is_weather(quantity)) return quantity == Term::evaporation ? "evaporation" : "temperature";
    return quantity == Term::rain ? "rain" : "flow";
  }

  /// Some units that it may have, for a message.
  [[nodiscard]] std::string_view usual_units() const {
    if (is_weather(quantity))
      return quantity == Term::evaporation ? "mm, \"0.1 mm\", in or mm/d" : "C, \"0.1 C\", F or K";
    return quantity == Term::rain ? "mm, \"0.1 mm\", in or mm/h" : "m3/s, l/s, ML/d or cfs";
  }
};

class RowPicker {
 public:
  /// `column` has the values. `by_label` if the wanted name is that of rows, and not of a column.
  RowPicker(const DataTable& table, Labels labels, Wanted wanted, std::size_t column, bool by_label);

  /// Whether the table's current row is one of the series.
  bool takes();

  /// What the labels of the rows that were taken say.
  struct Picked {
    std::string label, station;
    std::vector<Statement> statements;
    bool by_label = false;
  };

  /// After the last row. Throws InputError if no rows were of the series, or if those of several were.
  [[nodiscard]] Picked finish() const;

 private:
  [[nodiscard]] Heading read_label(const Labels::Label& label, const std::string& cell) const;
  [[nodiscard]] bool fits(const Labels::Label& label, const std::string& cell) const;
  bool is_wanted(const Cells& cells);
  [[nodiscard]] std::string listed(std::size_t label) const;
  [[noreturn]] void refuse_choice() const;

  const DataTable* table_;
  Wanted wanted_;
  RowChoice choice_;
  std::vector<Labels::Label> labels_;
  bool by_label_;
  std::vector<Statement> first_notes_;
  Cells current_;  ///< the labels of the last row
  bool takes_current_ = true;
  std::map<Cells, bool> groups_;  ///< whether the rows with these labels are taken
  std::optional<Cells> chosen_;
  std::optional<std::pair<std::size_t, std::size_t>> rival_;  ///< the label and line of a second series that would do
};

}  // namespace spate::table
