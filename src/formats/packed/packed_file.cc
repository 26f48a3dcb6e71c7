#include "formats/packed/packed_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "formats/text/bytes.hh"
#include "spate/core/error.hh"

namespace spate::packed {
namespace {

/// Twice a record of 30 years in minutes. So much unpacks in a second or two, which bounds the wait for a refusal.
constexpr std::uint64_t kMostUnpackedBytes = 1'000'000'000;

/// A record of zeros in many columns packs 50 to 150-fold, and one row over and over 300 to 1000-fold. Below the size,
/// any ratio is harmless.
constexpr std::uint64_t kMostPackingRatio = 250, kBytesAtAnyRatio = 100'000'000;

/// What starts each entry in a zip's list of its files.
constexpr std::string_view kListedFileMark = "PK\x01\x02";

[[noreturn]] void refuse_for_errno(const std::string& path) {
  throw InputError(
      fault::kUnreadable, path,
      fmt::format("cannot be unpacked here ({}); unpack it first", std::generic_category().message(errno)));
}

}  // namespace

Allowance::Allowance(std::string path, FileLimit limit)
    : path_(std::move(path)), limit_{limit.kind, std::min(limit.bytes, kMostUnpackedBytes)} {}

Allowance Allowance::anew() const {
  Allowance fresh = *this;
  fresh.taken_bytes_ = 0;
  return fresh;
}

void Allowance::set_packed_size(std::uint64_t bytes) {
  if (packed_bytes_ == 0) packed_bytes_ = bytes;
}

void Allowance::expect(std::uint64_t bytes) const {
  if (bytes > limit_.bytes - taken_bytes_) {
    throw InputError(fault::kTooLarge, path_,
                     fmt::format("too large when unpacked: the limit for a packed {} is {}; give the table as plain "
                                 "text, or a part of it",
                                 limit_.kind, text::readable_size(limit_.bytes)));
  }
  if (packed_bytes_ > 0) check_packing_ratio(path_, packed_bytes_, taken_bytes_ + bytes);
}

void Allowance::take(std::uint64_t bytes) {
  expect(bytes);
  taken_bytes_ += bytes;
}

std::uint64_t Allowance::measure(text::Source& source, std::uint64_t declared_bytes) {
  const std::uint64_t before = taken_bytes_;
  for (std::string_view piece = source.next(); !piece.empty(); piece = source.next()) {
    take(piece.size());
    if (taken_bytes_ - before > declared_bytes) break;
  }
  return taken_bytes_ - before;
}

PackedFile::PackedFile(std::string_view start, text::Source& rest, const std::filesystem::path& on_disk,
                       Allowance& allowance)
    : path_(allowance.path()) {
  std::FILE* const file = on_disk.empty() ? std::tmpfile() : std::fopen(on_disk.c_str(), "rb");
  if (file == nullptr) refuse_for_errno(path_);
  file_.reset(file, [](std::FILE* open) { std::fclose(open); });
  const Allowance whole(path_, kDataFileLimit);
  std::uint64_t size = 0;
  for (std::string_view piece = start; !piece.empty(); piece = rest.next()) {
    size += piece.size();
    whole.expect(size);
    if (on_disk.empty() && std::fwrite(piece.data(), 1, piece.size(), file) != piece.size()) refuse_for_errno(path_);
    for (std::size_t at = 0; (at = piece.find(kListedFileMark, at)) != std::string_view::npos; ++at) ++listed_files_;
  }
  if (std::fflush(file) != 0) refuse_for_errno(path_);
  allowance.set_packed_size(size);
}

void check_packing_ratio(const std::string& path, std::uint64_t packed_bytes, std::uint64_t unpacked_bytes) {
  if (unpacked_bytes <= std::max(kBytesAtAnyRatio, kMostPackingRatio * packed_bytes)) return;
  throw InputError(fault::kTooLarge, path,
                   fmt::format("too large when unpacked: past {}, the limit is {} times the file's own size; if it is "
                               "a real table, give it as plain text",
                               text::readable_size(kBytesAtAnyRatio), kMostPackingRatio));
}

void refuse_damaged(const std::string& path, std::string_view cause) {
  throw InputError(fault::kMalformed, path,
                   fmt::format("is damaged or cut short ({}); download or save it again", cause));
}

}  // namespace spate::packed
