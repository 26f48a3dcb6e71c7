#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "spate/formats/sha256.hh"
#include "spate/formats/text.hh"

namespace spate::text {

/// A file's bytes in pieces, hashed and held to their limit on the way. A pipe will do as well as a file.
class Bytes {
 public:
  Bytes(const std::filesystem::path& path, FileLimit limit);

  /// The next piece, valid until the next call. Empty at the end.
  std::string_view next();

  [[nodiscard]] std::string sha256() const { return hash_.hexadecimal(); }

 private:
  void check_size(std::uint64_t bytes) const;

  std::string path_;
  FileLimit limit_;
  std::ifstream file_;
  std::string piece_;
  std::uint64_t bytes_read_ = 0;
  Sha256 hash_;
};

}  // namespace spate::text
