// What the flags beside a series' values say of them. docs/records.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/series.hh"

namespace spate::rain {

struct Flag {
  /// Of several in one row, the last counts.
  enum class Kind : std::uint8_t {
    none,
    trace,
    missing,
    failed,  ///< a check of quality, although it has a value
    opens,   ///< a period in which no step's rain is known
    closes,
    total  ///< of several steps, which end with this one
  };

  Kind kind = Kind::none;
  double days = 0;  ///< that a total covers, if the file says

  /// Whether the row's value is not that of its step.
  [[nodiscard]] bool voids() const { return kind >= Kind::missing; }

  /// Why it is not, as in "flagged as missing".
  [[nodiscard]] std::string_view reason() const;
};

struct FlagCodes;

class Flags {
 public:
  /// Finds the columns of flags that belong to a series. The table must outlive this.
  Flags(const table::DataTable& table, const table::Column& values, table::Term quantity);

  /// Of the table's current row. The rows of the series must be read in the file's order.
  Flag read();

  /// After the last row: one for each column with flags that were not understood.
  [[nodiscard]] Warnings warnings() const;

 private:
  struct Seen {
    std::optional<Flag::Kind> kind;  ///< nothing if it is not understood
    std::size_t first_line = 0, rows = 0;
  };
  struct FlagColumn {
    std::size_t index = 0;
    const FlagCodes* codes = nullptr;
    std::map<std::string, Seen, std::less<>> seen;
  };

  Flag::Kind read_column(FlagColumn& column);
  [[nodiscard]] std::optional<Flag::Kind> understand(const FlagColumn& column, std::string_view cell) const;
  Flag::Kind read_noaa_code();

  const table::DataTable* table_;
  std::size_t values_;
  bool is_rain_;
  bool is_noaa_ = false, is_lcd_ = false;
  bool lacks_flags_ = false, after_code_ = false;  ///< of NOAA's rain
  std::vector<FlagColumn> columns_;
  table::Places days_;  ///< the columns that say how many days a total covers
  std::vector<std::string> notes_;
};

}  // namespace spate::rain
