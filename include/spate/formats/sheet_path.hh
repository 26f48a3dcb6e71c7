// A path to a table may end in #NAME, as book.xlsx#Rain does, to choose a workbook's sheet or one of a zip's files.
// Every reader of tables takes such a path. NAME is in any letter case, or a number from 1.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace spate {

struct SheetPath {
  std::filesystem::path file;
  std::string sheet;  ///< empty if the path names none
};

/// A '#' parts the two only if no file has the whole path as its name, and one has what comes before the '#'.
SheetPath split_sheet(const std::filesystem::path& path);

/// The path of this sheet of a file, or the path as it is if there is no choice. Throws an InputError if the path has
/// made its own.
std::filesystem::path with_sheet(const std::filesystem::path& path, const std::optional<std::string>& sheet);

/// The same for each path that is a workbook and names no sheet. If none is, it is the choice of them all, so that it
/// is never ignored.
std::vector<std::filesystem::path> each_with_sheet(std::vector<std::filesystem::path> paths,
                                                   const std::optional<std::string>& sheet);

}  // namespace spate
