// A table for a terminal.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "spate/core/text.hh"

namespace spate::cli {

/// Columns as wide as their contents. Cells are made printable.
class Table {
 public:
  struct Column {
    std::string heading;
    bool left_aligned = false;
  };

  /// A column of words. Others hold numbers, and are aligned to the right.
  static Column left(std::string heading) { return {std::move(heading), true}; }

  explicit Table(std::vector<Column> columns);

  void add(std::vector<std::string> cells);
  [[nodiscard]] std::string text() const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace spate::cli
