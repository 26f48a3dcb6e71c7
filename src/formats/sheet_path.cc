#include "spate/formats/sheet_path.hh"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "formats/text/content.hh"
#include "spate/core/error.hh"

namespace spate {
namespace {

/// Whether this choice would pick a sheet or a file in it. One with a fault takes the choice, and reports the fault
/// when it is read.
bool takes_choice(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;  // a pipe cannot be read twice
  try {
    return !text::Content(path, kDataFileLimit).sheet().empty();
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

SheetPath split_sheet(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  const std::string whole = path.string();
  std::error_code ignored;
  if (fs::exists(path, ignored)) return {path};
  for (std::size_t at = whole.rfind('#'); at != std::string::npos && at > 0; at = whole.rfind('#', at - 1)) {
    const fs::path file = whole.substr(0, at);
    if (fs::exists(file, ignored) && !fs::is_directory(file, ignored)) return {file, whole.substr(at + 1)};
  }
  return {path};
}

std::filesystem::path with_sheet(const std::filesystem::path& path, const std::optional<std::string>& sheet) {
  if (!sheet) return path;
  const std::string place = option_name("sheet");
  if (sheet->empty()) throw InputError(fault::kBadValue, place, "is empty; give a sheet's name, or its number from 1");
  if (const std::string own = split_sheet(path).sheet; !own.empty()) {
    throw InputError(fault::kConflict, place,
                     fmt::format("the path has already chosen \"{:.40}\"; give one or the other", own));
  }
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return path;  // which its reader will report
  std::filesystem::path chosen = path.string() + '#' + *sheet;
  if (split_sheet(chosen).file == path) return chosen;
  throw InputError(fault::kAmbiguous, place,
                   fmt::format("{} is also the name of a file, so it cannot name a sheet; rename that file",
                               split_sheet(chosen).file.string()));
}

std::vector<std::filesystem::path> each_with_sheet(std::vector<std::filesystem::path> paths,
                                                   const std::optional<std::string>& sheet) {
  if (!sheet) return paths;
  std::vector<bool> takes(paths.size());
  if (paths.size() > 1) std::transform(paths.begin(), paths.end(), takes.begin(), takes_choice);
  const bool all = std::count(takes.begin(), takes.end(), true) == 0;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (all || takes[i]) paths[i] = with_sheet(paths[i], sheet);
  }
  return paths;
}

}  // namespace spate
