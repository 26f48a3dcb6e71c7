// Reads a table of numbers as people save it, a row at a time. docs/data-files.md gives the rules.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"

namespace spate {

inline constexpr std::size_t kTableRowLimit = 100'000'000;

/// A column's name as it is compared: "Duration (h)" and "duration_h" both give "durationh".
std::string column_key(std::string_view name);

/// Problems in rows are collected, so that the user sees them together: `next` throws them as one InputError at the end
/// of the file, or sooner if there are many. Columns count from 0 here and from 1 in messages.
class TableReader {
 public:
  /// The header is the first row with one of `known_columns`, or else the row above the first row of numbers.
  /// A table with no rows is an error.
  explicit TableReader(const std::filesystem::path& path, std::span<const std::string_view> known_columns = {});
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader();

  /// The columns' names as written; empty if the table has no header.
  [[nodiscard]] const std::vector<std::string>& header() const;

  /// The number of columns, which every row has.
  [[nodiscard]] std::size_t width() const;

  /// The column with one of these names. Throws if there are two.
  [[nodiscard]] std::optional<std::size_t> find_column(std::span<const std::string_view> names) const;

  /// Moves to the next row; false after the last. A row of the wrong width is reported and passed over.
  bool next();

  /// A cell of the current row, without its quotes and the spaces around it.
  [[nodiscard]] std::string_view cell(std::size_t column) const;

  /// The finite number in a cell of the current row, or else nothing, with the problem reported.
  std::optional<double> number(std::size_t column);

  /// "file:line" of the current row, or of the header before the first `next`.
  [[nodiscard]] std::string where() const;
  [[nodiscard]] std::string where(std::size_t column) const;

  /// The line on which that row starts.
  [[nodiscard]] std::size_t line() const;

  /// Adds a fault, with one of the codes in `spate::fault`, to those that `next` will throw.
  void report(std::string_view code, std::string place, std::string text);
  SPATE_RELEASED_ONLY void report(std::string where, std::string message);

  /// These two describe the whole file once `next` has returned false.
  [[nodiscard]] std::string sha256() const;
  [[nodiscard]] Warnings warnings() const;

 protected:
  struct State;
  explicit TableReader(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace spate
