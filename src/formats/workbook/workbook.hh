// The parts of an .xlsx or .xlsm file that all its sheets share. ECMA-376 defines them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "formats/packed/zip.hh"
#include "formats/workbook/number_format.hh"

namespace spate::workbook {

struct Tab {
  std::string name;
  std::string part;  ///< its name in the zip; empty for a chart, which has no cells
  bool hidden = false;
};

/// What gives the cells of any sheet their meaning.
struct CellContext {
  std::string strings;                          ///< the shared ones, end to end
  std::vector<std::uint32_t> string_starts{0};  ///< and the end of the last
  std::vector<NumberFormat> formats;            ///< by a cell's style
  Calendar calendar = Calendar::excel_1900;
  bool awaits_calculation = false;  ///< its writer left the formulas for a spreadsheet to work out
};

struct Workbook {
  std::vector<Tab> tabs;
  std::shared_ptr<const CellContext> context;
};

/// Whether the zip is an Office document, rather than a folder of files.
bool is_workbook(const packed::Zip& zip);

/// Throws an InputError if it is damaged, past a limit, or another kind of document.
Workbook read_workbook(packed::Zip& zip);

/// Throws an InputError if there is no such part.
std::unique_ptr<text::Source> open_part(packed::Zip& zip, const std::string& part);

}  // namespace spate::workbook
