#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/packed/packed_file.hh"
#include "formats/text/source.hh"

struct zip;  // libzip's zip_t

namespace spate::packed {

/// The second is a zip of no files.
inline bool is_zip(std::string_view start) {
  return start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06");
}

/// The files in a zip, which are its entries. Whatever is wrong with it throws an InputError.
class Zip {
 public:
  /// `allowance` must outlive this, but need not outlive what is opened.
  Zip(const PackedFile& file, Allowance& allowance);

  [[nodiscard]] const std::string& path() const { return allowance_->path(); }
  [[nodiscard]] const Allowance& allowance() const { return *allowance_; }

  /// In UTF-8, by entry.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// The entry of this name, in any letter case.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

  /// When unpacked, as the zip declares it.
  [[nodiscard]] std::uint64_t size(std::size_t entry) const;

  /// An entry's bytes, whose size and checksum have been checked. They may outlive this.
  std::unique_ptr<text::Source> open(std::size_t entry);

 private:
  Allowance* allowance_;
  std::shared_ptr<::zip> archive_;
  std::vector<std::string> names_;
  std::set<std::size_t> checked_;
};

}  // namespace spate::packed
