#pragma once

#include <string_view>

#include "formats/packed/zip.hh"
#include "formats/workbook/workbook.hh"

namespace spate::workbook {

/// The sheet that `choice` names, or numbers among the visible ones. If it is empty, the only visible sheet that holds
/// a table of numbers. Throws an InputError that lists the sheets.
const Tab& choose_sheet(packed::Zip& zip, const Workbook& book, std::string_view choice);

}  // namespace spate::workbook
