#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "formats/text/source.hh"
#include "spate/formats/sha256.hh"
#include "spate/formats/text.hh"

namespace spate::text {

/// Such as "10 MB".
std::string readable_size(std::uint64_t bytes);

/// A file's bytes in pieces, hashed and held to their limit on the way. A pipe will do as well as a file.
class Bytes : public Source {
 public:
  Bytes(const std::filesystem::path& path, FileLimit limit);

  std::string_view next() override;

  /// 0 for a pipe.
  [[nodiscard]] std::uint64_t size() const { return size_; }

  [[nodiscard]] std::string sha256() const { return hash_.hexadecimal(); }

 private:
  void check_size(std::uint64_t bytes) const;

  std::string path_;
  FileLimit limit_;
  std::ifstream file_;
  std::string piece_;
  std::uint64_t size_ = 0;
  std::uint64_t bytes_read_ = 0;
  Sha256 hash_;
};

}  // namespace spate::text
