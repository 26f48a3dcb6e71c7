#pragma once

#include <memory>

#include "formats/packed/zip.hh"
#include "formats/text/source.hh"
#include "formats/workbook/workbook.hh"

namespace spate::workbook {

/// A sheet as UTF-8 text, in pieces of whole lines. Line n is row n, with tabs between its cells. It may outlive the
/// arguments.
std::unique_ptr<text::Source> sheet_text(packed::Zip& zip, const Workbook& book, const Tab& tab);

}  // namespace spate::workbook
