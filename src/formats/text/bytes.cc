#include "formats/text/bytes.hh"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

#include "spate/core/error.hh"

namespace spate::text {

std::string readable_size(std::uint64_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (size >= 1e9) return fmt::format("{:g} GB", size / 1e9);
  return size >= 1e6 ? fmt::format("{:g} MB", size / 1e6) : fmt::format("{} bytes", bytes);
}

Bytes::Bytes(const std::filesystem::path& path, FileLimit limit)
    : path_(path.string()), limit_(limit), piece_(kPieceBytes, '\0') {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw InputError(fault::kUnreadable, path_, fmt::format("this is a directory; give the path of a {}", limit.kind));
  }
  file_.open(path, std::ios::binary);
  if (!file_) {
    const int cause = errno;
    throw InputError(fault::kUnreadable, path_,
                     cause == ENOENT ? fmt::format("no such file; give the path of a {}", limit.kind)
                                     : "cannot be read: " + std::generic_category().message(cause));
  }
  if (const auto size = std::filesystem::file_size(path, error); !error) size_ = size;
  check_size(size_);
}

void Bytes::check_size(std::uint64_t bytes) const {
  if (bytes <= limit_.bytes) return;
  throw InputError(fault::kTooLarge, path_,
                   fmt::format("too large: the limit for a {} is {}", limit_.kind, readable_size(limit_.bytes)));
}

std::string_view Bytes::next() {
  file_.read(piece_.data(), static_cast<std::streamsize>(piece_.size()));
  if (file_.bad())
    throw InputError(fault::kUnreadable, path_, "cannot be read: " + std::generic_category().message(errno));
  const auto size = static_cast<std::size_t>(file_.gcount());
  bytes_read_ += size;
  check_size(bytes_read_);
  hash_.add(std::as_bytes(std::span(piece_).first(size)));
  return {piece_.data(), size};
}

}  // namespace spate::text
