#include "formats/table/row_count.hh"

#include <cstdint>
#include <string_view>

#include "formats/text/content.hh"

namespace spate::table {
namespace {

struct Counter {
  void take(char byte) {
    if (byte == '\0') return;  // the other bytes of an ASCII character in UTF-16 or UTF-32
    if (byte == '\r' || byte == '\n') {
      if (byte == '\r' || before != '\r') ++line;
      judged = false;
    } else if (!judged && (byte == '#' || (byte >= '0' && byte <= '9'))) {
      if (byte != '#' && line > header_line) ++rows;
      judged = true;
    }
    before = byte;
  }

  std::size_t header_line = 0;
  std::size_t line = 1;
  std::size_t rows = 0;
  bool judged = false;
  char before = 0;
};

}  // namespace

bool has_more_rows_than(std::size_t most, const std::filesystem::path& path, std::size_t header_line) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(split_sheet(path).file, error)) return false;
  text::Content content(path, kDataFileLimit);
  Counter counter{header_line};
  // A row takes two bytes or more, but for the last.
  for (std::uint64_t bytes_left = content.size(); counter.rows <= most && counter.rows + (bytes_left + 1) / 2 > most;) {
    const std::string_view piece = content.next();
    if (piece.empty()) break;
    for (const char byte : piece) counter.take(byte);
    bytes_left -= piece.size();
  }
  return counter.rows > most;
}

}  // namespace spate::table
