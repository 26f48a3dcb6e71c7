// What gzip and zip files share: the limits on unpacking, and bytes that can be read twice.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "formats/text/source.hh"
#include "spate/formats/text.hh"

namespace spate::packed {

/// Counts what a file unpacks to, and throws an InputError as soon as that is more than any table needs.
class Allowance {
 public:
  Allowance(std::string path, FileLimit limit);

  [[nodiscard]] const std::string& path() const { return path_; }

  /// The same limits, with nothing taken.
  [[nodiscard]] Allowance anew() const;

  /// The first size given is that of the user's own file, against which all its layers are judged.
  void set_packed_size(std::uint64_t bytes);

  /// Throws if so many more bytes would be too many.
  void expect(std::uint64_t bytes) const;
  void take(std::uint64_t bytes);

  /// Takes all of a source, and gives its size. Unpacking is far faster than reading a table, so everything is
  /// unpacked once for this alone: a file that is too large or damaged is then refused before its first row.
  /// It stops early at a source that is longer than declared.
  std::uint64_t measure(text::Source& source, std::uint64_t declared_bytes = UINT64_MAX);

 private:
  std::string path_;
  FileLimit limit_;
  std::uint64_t packed_bytes_ = 0;
  std::uint64_t taken_bytes_ = 0;
};

/// A packed file's bytes, open for reading in any order. Copies share the open file.
class PackedFile {
 public:
  /// Reads `rest`, which follows `start`, to its end. `on_disk` has the same bytes; if it is empty, as for a pipe,
  /// they are kept in a temporary file.
  PackedFile(std::string_view start, text::Source& rest, const std::filesystem::path& on_disk, Allowance& allowance);

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }
  [[nodiscard]] const std::string& path() const { return path_; }

  /// About how many files a zip lists, which is worth knowing before the list is in memory.
  [[nodiscard]] std::size_t listed_files() const { return listed_files_; }

 private:
  std::string path_;
  std::shared_ptr<std::FILE> file_;
  std::size_t listed_files_ = 0;
};

/// Throws an InputError if no real table packs so well.
void check_packing_ratio(const std::string& path, std::uint64_t packed_bytes, std::uint64_t unpacked_bytes);

/// Throws the InputError for a file that cannot be unpacked or understood.
[[noreturn]] void refuse_damaged(const std::string& path, std::string_view cause);

}  // namespace spate::packed
