// zlib's own gzread takes a damaged later member for padding, and would give half a record.
#include "formats/packed/gzip.hh"

#include <unistd.h>
#include <zlib.h>

#include <cstdint>
#include <new>
#include <utility>
#include <vector>

namespace spate::packed {
namespace {

constexpr int kGzipWindow = 16 + MAX_WBITS;  ///< how zlib is told to expect gzip's header and checksum

class Gunzip : public text::Source {
 public:
  explicit Gunzip(PackedFile file) : file_(std::move(file)) {
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&stream_); }

  std::string_view next() override {
    stream_.next_out = unpacked_.data();
    stream_.avail_out = text::kPieceBytes;
    while (stream_.avail_out > 0 && has_input()) {
      if (!in_member_ && *stream_.next_in == 0) {  // some programs pad a file to whole blocks
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      in_member_ = status != Z_STREAM_END;
      if (!in_member_) {
        inflateReset(&stream_);
      } else if (status != Z_OK) {
        refuse_damaged(file_.path(), stream_.msg != nullptr ? stream_.msg : zError(status));
      }
    }
    if (stream_.avail_out > 0 && in_member_) refuse_damaged(file_.path(), "the gzip data have no end");
    const std::size_t size = text::kPieceBytes - stream_.avail_out;
    unpacked_bytes_ += size;
    check_packing_ratio(file_.path(), offset_, unpacked_bytes_);  // so far, as gzip declares no size to be trusted
    return {reinterpret_cast<const char*>(unpacked_.data()), size};
  }

 private:
  bool has_input() {
    if (stream_.avail_in > 0) return true;
    const ssize_t size = pread(file_.descriptor(), packed_.data(), packed_.size(), offset_);
    if (size < 0) refuse_damaged(file_.path(), "it could not be read");
    offset_ += size;
    stream_.next_in = packed_.data();
    stream_.avail_in = static_cast<uInt>(size);
    return size > 0;
  }

  PackedFile file_;
  off_t offset_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  z_stream stream_{};
  std::vector<Bytef> packed_ = std::vector<Bytef>(text::kPieceBytes);
  std::vector<Bytef> unpacked_ = std::vector<Bytef>(text::kPieceBytes);
  bool in_member_ = false;
};

}  // namespace

std::unique_ptr<text::Source> gunzip(const PackedFile& file) { return std::make_unique<Gunzip>(file); }

}  // namespace spate::packed
