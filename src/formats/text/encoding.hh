// Recognises how text is encoded, and turns it into UTF-8.
#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

namespace spate::text {

/// iconv's name for the UTF-16 or UTF-32 of a file that starts with these bytes; empty for any other file.
std::string wide_encoding(std::string_view start);

/// What a file that starts with these bytes is, such as "a PDF file", if it is a known kind that is not text.
std::string_view binary_kind(std::string_view start);

/// Converts a stream to UTF-8 a piece at a time.
class Decoder {
 public:
  explicit Decoder(const std::string& encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Appends to `text`, holding back a character that the piece cuts short. False if the encoding does not allow a
  /// byte, which then becomes U+FFFD.
  bool append(std::string_view piece, std::string& text);

  /// Whether the stream so far ends with a whole character. The next piece then starts a new stream.
  bool finish();

 private:
  iconv_t converter_;
  std::string held_;
};

}  // namespace spate::text
