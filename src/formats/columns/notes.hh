// Finds the titles, comments and footnotes that bear on a series.
#pragma once

#include <vector>

#include "formats/columns/row_picker.hh"

namespace spate::table {

/// The clauses that speak of its quantity, or of all the values. For use after the table's last row.
std::vector<Statement> notes_on(const Wanted& wanted, const DataTable& table);

}  // namespace spate::table
