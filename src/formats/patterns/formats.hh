// The formats of a pattern file, and what their readers share.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/table/data_table.hh"
#include "spate/formats/pattern_file.hh"

namespace spate::patterns {

inline constexpr std::size_t kMostSheetCells = 1000;

/// With each no-break space as an ordinary one.
std::string with_plain_spaces(std::string_view text);

/// A cell as it is compared, with no regard to case or to spaces of any kind.
std::string cell_key(std::string_view cell);

/// A file of several tables, or of rows of any length, read a row at a time.
class Sheet {
 public:
  explicit Sheet(const std::filesystem::path& path);

  /// The keys of the first rows and of each of their cells, and those rows. For use before the first `next`.
  [[nodiscard]] std::vector<std::string> first_keys() const;
  [[nodiscard]] std::vector<table::Row> first_rows() const { return rows_.first_rows(separator_); }

  bool next();

  /// Without the empty ones at the right; one or more.
  [[nodiscard]] const table::Cells& cells() const { return row_.cells; }

  /// Empty beyond the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t column) const;

  /// The whole row as it is compared, with no regard to case, spaces or separators.
  [[nodiscard]] std::string key() const;

  /// A number from 0 to `most`.
  [[nodiscard]] double number(std::size_t column, double most) const;

  [[nodiscard]] const std::string& path() const { return rows_.path(); }
  [[nodiscard]] std::string where() const;
  [[nodiscard]] std::string where(std::size_t column) const;

  /// Counts the current row as one of rain, or as a total that is left out.
  void use() { ++reading_.rows_used; }
  void leave_out_summary() { reading_.leave_out(table::kSummaryReason, row_.line); }

  /// For use after the last row.
  [[nodiscard]] PatternFile file(PatternFormat format, std::vector<PatternSet> sets) const;

 private:
  table::Rows rows_;
  char separator_;
  table::Row row_;
  Reading reading_;
};

/// Nothing unless the file is ARR's or NOAA's.
std::optional<PatternFile> read_published(const std::filesystem::path& path);

bool marks_arr(const table::Row& row);

/// Whether a row or cell with this key shows the format.
bool marks_atlas_14(std::string_view key);

PatternFile read_arr(Sheet& sheet);
PatternFile read_atlas_14(Sheet& sheet);

PatternFile read_library(table::DataTable& table, std::size_t duration);
PatternFile read_mass_curves(table::DataTable& table);

/// By its heading and any row of units. Throws InputError if they disagree.
std::optional<double> stated_time_unit_h(const table::Column& column);

/// Whether a running total of shares or percentages ends where it should.
bool is_whole(double end);

/// Holds a running total level through its small dips. Gives the place of the first larger fall, or else the size.
std::size_t level_dips(std::span<double> totals);

}  // namespace spate::patterns
