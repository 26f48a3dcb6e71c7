// A table for a terminal.
#pragma once

#include <string>
#include <vector>

#include "spate/core/text.hh"

namespace spate::cli {

/// Columns as wide as their contents. Cells are made printable.
class Table {
 public:
  enum class Align { left, right };
  struct Column {
    std::string heading;
    Align align = Align::right;
  };

  explicit Table(std::vector<Column> columns);

  void add(std::vector<std::string> cells);
  [[nodiscard]] std::string text() const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace spate::cli
