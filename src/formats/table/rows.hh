// A file as rows of cells, with a look ahead from which its layout is found.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <string>
#include <vector>

#include "formats/table/cells.hh"
#include "spate/formats/sheet_path.hh"
#include "spate/formats/text.hh"

namespace spate::table {

/// A reader lists so many of a file's problems, and then stops.
inline constexpr std::size_t kMostProblems = 20;

struct Row {
  std::size_t line = 0;
  Cells cells;
};

struct Line {
  std::size_t number = 0;
  std::string text;
};

/// A row as the text that it was cut from.
Line as_line(const Row& row, char separator);

/// Passes over comments and empty rows.
class Rows {
 public:
  explicit Rows(const std::filesystem::path& path);

  /// The first lines, as they are and as rows. Both are for use before the first `next`.
  [[nodiscard]] std::vector<std::string_view> first_lines() const;
  [[nodiscard]] std::vector<Row> first_rows(char separator) const;

  /// The separator that suits the first lines.
  [[nodiscard]] char likely_separator() const { return file_.sheet().empty() ? find_separator(first_lines()) : '\t'; }

  /// The first comments among the lines read so far, without their marks.
  [[nodiscard]] const std::vector<Line>& comments() const { return comments_; }

  /// The last comment above a line, as a row; line 0 if there is none.
  [[nodiscard]] Row comment_above(std::size_t line, char separator) const;

  /// From now on a line that starts with a semicolon is a comment, as in SWMM's files.
  void take_semicolon_comments();

  /// So is one below this line that starts with //, % or !. A header may start with them too, as "% AEP" does.
  void take_other_comments(std::size_t below_line);

  /// That of a line like "# decimal = comma" among those read so far; 0 if there is none.
  [[nodiscard]] char named_decimal_mark() const { return named_decimal_mark_; }

  /// Whether the first lines have comments after a semicolon, or SWMM's title, or a time without its date.
  [[nodiscard]] bool has_swmm_marks() const;

  bool next(char separator, Row& row);

  /// For a file that is no table: its next line, as it stands.
  bool next(Line& line);

  [[nodiscard]] const std::string& path() const { return path_; }

  /// The path, with the sheet that is read of a workbook.
  [[nodiscard]] std::string name() const {
    return file_.sheet().empty() ? path_ : split_sheet(path_).file.string() + "#" + file_.sheet();
  }

  [[nodiscard]] const LineReader& file() const { return file_; }

 private:
  bool read(Line& line);
  bool take_comment(const Line& line);
  void take_comments_ahead();

  template <class NextLine>
  static bool assemble(const NextLine& next_line, char separator, Row& row, Line& line);

  std::string path_;
  LineReader file_;
  std::deque<Line> ahead_;
  std::vector<Line> comments_;
  Line line_;
  char named_decimal_mark_ = 0;
  bool semicolon_comments_ = false, has_semicolon_comment_ = false;
  std::size_t other_comments_below_ = SIZE_MAX;
  std::string date_;  ///< the last that a row gave
};

}  // namespace spate::table
