// Reads a user's text file, however it was saved, as UTF-8.
//
// UTF-8 and UTF-16 are recognised with or without a byte-order mark, UTF-32 with one. Lines may end in LF, CR LF or CR.
// Anything else is read in the code page of a line like "# encoding = windows-1250", or as Windows-1252 with a warning.
// A gzip file or a zip gives the text that is packed in it, and a workbook the rows of a sheet; see sheet_path.hh.
// A file that is missing, unreadable, a directory, binary or past its limit throws an InputError.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"

namespace spate {

struct FileLimit {
  std::string_view kind;  ///< for messages: "the limit for a {kind} is ..."
  std::uint64_t bytes = 0;
  bool may_be_packed = true;  ///< whether a gzip file, a zip or a workbook is read, rather than refused
};

template <>
inline constexpr auto kReleasedMembers<FileLimit> = std::tuple{&FileLimit::kind, &FileLimit::bytes};

inline constexpr FileLimit kCaseFileLimit{"case file", 10'000'000, false};
inline constexpr FileLimit kDataFileLimit{"data file", 4'000'000'000};

struct TextFile {
  std::string text;    ///< UTF-8 with no mark; every line ends in '\n'
  std::string sha256;  ///< of the file's bytes, in hexadecimal
  Warnings warnings;
};

/// The whole of a file that is within `limit`.
TextFile read_text(const std::filesystem::path& path, FileLimit limit);

/// The same text a line at a time, in memory that does not grow with the file.
class LineReader {
 public:
  LineReader(const std::filesystem::path& path, FileLimit limit);
  LineReader(LineReader&&) noexcept;
  LineReader& operator=(LineReader&&) noexcept;
  ~LineReader();

  /// Puts the next line, without its end, in `line`. False after the last.
  bool next(std::string& line);

  /// The number of the line last read, from 1.
  [[nodiscard]] std::size_t line_number() const;

  /// The number of the last line, once it has been read, if it has no end, as in a download cut short. Otherwise 0.
  [[nodiscard]] std::size_t unended_line() const;

  /// The name of the workbook's sheet that is read; empty for any other file. Its lines are its rows, with tabs between
  /// the cells.
  [[nodiscard]] const std::string& sheet() const;

  /// These two describe the whole file once `next` has returned false.
  [[nodiscard]] std::string sha256() const;
  [[nodiscard]] Warnings warnings() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spate
