#include "formats/packed/zip.hh"

#include <fmt/format.h>
#include <unistd.h>
#include <zip.h>

#include <algorithm>
#include <utility>

#include "formats/packed/choice.hh"
#include "spate/core/error.hh"

namespace spate::packed {
namespace {

/// Far more than the parts of any workbook. It bounds the memory, as their list is held.
constexpr std::size_t kMostEntries = 20'000;

[[noreturn]] void refuse_zip(const std::string& path, int code) {
  if (code == ZIP_ER_NOPASSWD || code == ZIP_ER_ENCRNOTSUPP) {
    throw InputError(fault::kUnreadable, path, "this zip is encrypted; unpack it with its password first");
  }
  if (code == ZIP_ER_COMPNOTSUPP || code == ZIP_ER_MULTIDISK) {
    throw InputError(fault::kUnreadable, path, "this zip is packed by an unusual method, or in parts; unpack it first");
  }
  if (code == ZIP_ER_NOZIP) refuse_damaged(path, "it starts like a zip or a workbook, but has no list of its files");
  refuse_damaged(path, code == ZIP_ER_CRC ? "a checksum in the zip is wrong" : "the zip cannot be unpacked");
}

class ZipEntry : public text::Source {
 public:
  ZipEntry(std::shared_ptr<zip_t> archive, std::size_t entry, std::string path)
      : archive_(std::move(archive)),
        file_(zip_fopen_index(archive_.get(), entry, 0), zip_fclose),
        path_(std::move(path)) {
    if (!file_) refuse_zip(path_, zip_error_code_zip(zip_get_error(archive_.get())));
  }

  std::string_view next() override {
    const zip_int64_t size = zip_fread(file_.get(), piece_.data(), piece_.size());
    if (size < 0) refuse_zip(path_, zip_error_code_zip(zip_file_get_error(file_.get())));
    return {piece_.data(), static_cast<std::size_t>(size)};
  }

 private:
  std::shared_ptr<zip_t> archive_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  std::string path_;
  std::string piece_ = std::string(text::kPieceBytes, '\0');
};

}  // namespace

Zip::Zip(const PackedFile& file, Allowance& allowance) : allowance_(&allowance) {
  if (file.listed_files() > kMostEntries) {
    throw InputError(fault::kTooLarge, path(),
                     fmt::format("too many files: the limit for a zip is {}; unpack the table first", kMostEntries));
  }
  const int descriptor = dup(file.descriptor());  // libzip closes it, unless it fails
  int code = 0;
  zip_t* const archive = zip_fdopen(descriptor, 0, &code);
  if (archive == nullptr) {
    close(descriptor);
    refuse_zip(path(), code);
  }
  archive_.reset(archive, zip_discard);
  for (zip_int64_t entry = 0; entry < zip_get_num_entries(archive, 0); ++entry) {
    const char* const name = zip_get_name(archive, entry, ZIP_FL_ENC_GUESS);
    std::ranges::replace(names_.emplace_back(name != nullptr ? name : ""), '\\', '/');  // as PowerShell writes them
  }
}

std::optional<std::size_t> Zip::find(std::string_view name) const {
  const auto found = std::ranges::find_if(names_, [&](const std::string& each) { return is_same_name(each, name); });
  return found == names_.end() ? std::nullopt : std::optional<std::size_t>(found - names_.begin());
}

std::uint64_t Zip::size(std::size_t entry) const {
  zip_stat_t status;
  return zip_stat_index(archive_.get(), entry, 0, &status) == 0 ? status.size : 0;
}

std::unique_ptr<text::Source> Zip::open(std::size_t entry) {
  if (checked_.insert(entry).second) {
    allowance_->expect(size(entry));
    ZipEntry trial(archive_, entry, path());
    if (allowance_->measure(trial, size(entry)) != size(entry))
      refuse_damaged(path(), "a file in the zip is not of its stated size");
  }
  return std::make_unique<ZipEntry>(archive_, entry, path());
}

}  // namespace spate::packed
