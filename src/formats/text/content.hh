#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "formats/packed/packed_file.hh"
#include "formats/text/bytes.hh"
#include "formats/text/source.hh"
#include "spate/formats/sheet_path.hh"

namespace spate::text {

/// The text that a path stands for, in its own encoding: the file's bytes, what they unpack to, or a workbook's sheet.
class Content {
 public:
  Content(const std::filesystem::path& path, FileLimit limit) : Content(path.string(), split_sheet(path), limit) {}

  /// The next piece, valid until the next call. Empty at the end.
  std::string_view next();

  /// The number of bytes in all the pieces; 0 for a sheet or a pipe, of which it is not known ahead.
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// The name of the sheet that is read; empty if this is no workbook.
  [[nodiscard]] const std::string& sheet() const { return sheet_; }

  /// Of the file's own bytes, once they are all read.
  [[nodiscard]] std::string sha256() const { return bytes_.sha256(); }

 private:
  Content(const std::string& path, const SheetPath& parts, FileLimit limit);

  Source& source() { return unpacked_ ? *unpacked_ : bytes_; }
  void open_zip(const packed::PackedFile& file, packed::Allowance& allowance);

  Bytes bytes_;
  std::unique_ptr<Source> unpacked_;
  std::optional<std::string_view> start_;  ///< the first piece, until it is taken
  std::uint64_t size_ = 0;
  std::string choice_;  ///< what follows the path's '#', until it has chosen something
  std::string sheet_;
};

}  // namespace spate::text
