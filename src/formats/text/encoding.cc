#include "formats/text/encoding.hh"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace spate::text {
namespace {

using namespace std::string_view_literals;
using Signature = std::pair<std::string_view, std::string_view>;

/// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
constexpr std::array kMarks{Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"},
                            Signature{"\xFF\xFE", "UTF-16LE"}, Signature{"\xFE\xFF", "UTF-16BE"}};

constexpr std::array kBinaryKinds{
    Signature{"PK\x03\x04", "a spreadsheet workbook or a zip archive"},
    Signature{"\xD0\xCF\x11\xE0", "an Excel or Word file of the old kind (.xls) or with a password"},
    Signature{"\x1F\x8B", "a gzip archive"},
    Signature{"\x89HDF", "an HDF5 file"},
    Signature{"%PDF-", "a PDF file"},
    Signature{"7z\xBC\xAF", "a 7-Zip archive"},
    Signature{"\xFD\x37zXZ", "an xz archive"}};

/// Whether more than half of the bytes at `offset`, `offset` + `stride` and so on are zero.
bool mostly_zero(std::string_view bytes, std::size_t offset, std::size_t stride) {
  std::size_t zeros = 0;
  for (std::size_t i = offset; i < bytes.size(); i += stride) zeros += bytes[i] == '\0' ? 1 : 0;
  return 2 * zeros > bytes.size() / stride;
}

}  // namespace

std::string wide_encoding(std::string_view start) {
  for (const auto& [mark, encoding] : kMarks) {
    if (start.starts_with(mark)) return std::string(encoding);
  }
  // Without a mark: cases and tables are mostly ASCII, whose other bytes are zero.
  const bool even = mostly_zero(start, 0, 2);
  const bool odd = mostly_zero(start, 1, 2);
  if (even == odd) return {};
  return odd ? "UTF-16LE" : "UTF-16BE";
}

std::string_view binary_kind(std::string_view start) {
  for (const auto& [signature, kind] : kBinaryKinds) {
    if (start.starts_with(signature)) return kind;
  }
  return {};
}

Decoder::Decoder(const std::string& encoding) : converter_(iconv_open("UTF-8", encoding.c_str())) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw std::runtime_error("this system's iconv cannot convert from " + encoding);
  }
}

Decoder::~Decoder() { iconv_close(converter_); }

bool Decoder::append(std::string_view piece, std::string& text) {
  held_ += piece;
  char* in = held_.data();
  std::size_t in_left = held_.size();
  std::size_t out_left = 3 * in_left;  // no byte becomes more than three
  text.resize(text.size() + out_left);
  char* out = text.data() + text.size() - out_left;
  bool valid = true;
  while (iconv(converter_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == EILSEQ) {
    valid = false;
    out = std::ranges::copy("\uFFFD"sv, out).out;
    out_left -= 3;
    ++in;
    --in_left;
  }
  text.resize(text.size() - out_left);
  held_.erase(0, held_.size() - in_left);
  return valid;
}

bool Decoder::finish() { return std::exchange(held_, {}).empty(); }

}  // namespace spate::text
