#include "formats/text/content.hh"

#include <fmt/format.h>

#include <utility>

#include "formats/packed/choice.hh"
#include "formats/packed/gzip.hh"
#include "formats/packed/zip.hh"
#include "formats/workbook/sheet_choice.hh"
#include "formats/workbook/sheet_text.hh"
#include "spate/core/error.hh"

namespace spate::text {
namespace {

/// Enough for a workbook in a zip that a server has gzipped. A zip can be made to hold itself.
constexpr int kMostLayers = 3;

}  // namespace

Content::Content(const std::string& path, const SheetPath& parts, FileLimit limit)
    : bytes_(parts.file, limit), start_(bytes_.next()), size_(bytes_.size()), choice_(parts.sheet) {
  packed::Allowance allowance(path, limit);
  for (int layer = 0; limit.may_be_packed && sheet_.empty(); ++layer) {
    const bool zipped = packed::is_zip(*start_);
    if (!zipped && !packed::is_gzip(*start_)) break;
    if (layer == kMostLayers) {
      throw InputError(fault::kTooLarge, path, fmt::format("is packed more than {} times over; unpack it", layer));
    }
    const bool on_disk = layer == 0 && size_ > 0;
    const packed::PackedFile file(*start_, source(), on_disk ? parts.file : "", allowance);
    if (zipped) {
      open_zip(file, allowance);
    } else {
      size_ = allowance.measure(*packed::gunzip(file));
      unpacked_ = packed::gunzip(file);
    }
    start_ = source().next();
  }
  if (choice_.empty()) return;
  throw InputError(
      fault::kConflict, parts.file.string(),
      fmt::format("is not a workbook, so it has no sheet \"{:.40}\"; leave out {}", choice_, option_name("sheet")));
}

void Content::open_zip(const packed::PackedFile& file, packed::Allowance& allowance) {
  packed::Zip zip(file, allowance);
  if (workbook::is_workbook(zip)) {
    const workbook::Workbook book = workbook::read_workbook(zip);
    const workbook::Tab& tab = workbook::choose_sheet(zip, book, std::exchange(choice_, {}));
    unpacked_ = workbook::sheet_text(zip, book, tab);
    sheet_ = tab.name;
    size_ = 0;
    return;
  }
  const std::size_t entry = packed::choose_entry(zip, choice_);
  unpacked_ = zip.open(entry);
  size_ = zip.size(entry);
}

std::string_view Content::next() { return start_ ? *std::exchange(start_, std::nullopt) : source().next(); }

}  // namespace spate::text
