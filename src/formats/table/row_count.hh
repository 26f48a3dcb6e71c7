#pragma once

#include <cstddef>
#include <filesystem>

namespace spate::table {

/// Whether more than `most` lines below `header_line` hold a digit and are not comments. It skims the bytes in a pass
/// of its own, so that a table with too many rows is refused before they fill the memory. False for a pipe.
bool has_more_rows_than(std::size_t most, const std::filesystem::path& path, std::size_t header_line);

}  // namespace spate::table
