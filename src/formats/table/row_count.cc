#include "formats/table/row_count.hh"

#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>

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
  std::uintmax_t bytes_left = std::filesystem::file_size(path, error);
  if (error) return false;
  std::ifstream file(path, std::ios::binary);
  std::string piece(65536, '\0');
  Counter counter{header_line};
  // A row takes two bytes or more, but for the last.
  while (file && counter.rows <= most && counter.rows + (bytes_left + 1) / 2 > most) {
    file.read(piece.data(), static_cast<std::streamsize>(piece.size()));
    const auto size = static_cast<std::size_t>(file.gcount());
    for (const char byte : std::string_view(piece.data(), size)) counter.take(byte);
    bytes_left -= size;
  }
  return counter.rows > most;
}

}  // namespace spate::table
