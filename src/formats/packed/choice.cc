#include "formats/packed/choice.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/error.hh"
#include "spate/core/text.hh"

namespace spate::packed {
namespace {

constexpr std::size_t kMostListedNames = 20;

std::string_view without_folders(std::string_view name) { return name.substr(name.rfind('/') + 1); }

/// A folder, or what a desktop leaves in one.
bool is_clutter(std::string_view name) {
  const std::string_view file = without_folders(name);
  return file.empty() || file.starts_with('.') || name.starts_with("__MACOSX/") || is_same_name(file, "Thumbs.db") ||
         is_same_name(file, "desktop.ini");
}

/// A file needs no folder if it is the only one of its name.
std::optional<std::size_t> find_file(const std::vector<std::string>& names, std::string_view choice) {
  const auto is_chosen = [&](const std::string& name) { return is_same_name(without_folders(name), choice); };
  if (std::ranges::count_if(names, is_chosen) != 1) return find_choice(names, choice);
  return std::ranges::find_if(names, is_chosen) - names.begin();
}

}  // namespace

bool is_same_name(std::string_view one, std::string_view other) {
  const auto small = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return std::ranges::equal(one, other, {}, small, small);
}

std::optional<std::size_t> find_choice(const std::vector<std::string>& names, std::string_view choice) {
  auto named = std::ranges::find(names, choice);
  if (named == names.end()) named = std::ranges::find_if(names, [&](const auto& n) { return is_same_name(n, choice); });
  if (named != names.end()) return named - names.begin();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::to_string(i + 1) == choice) return i;
  }
  return std::nullopt;
}

void ask_for_choice(std::string_view code, const std::string& path, std::string_view found,
                    const std::vector<std::string>& names) {
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kMostListedNames); ++i) {
    list += fmt::format("{}\"{}\"", i == 0 ? "" : ", ", excerpt(names[i]));
  }
  if (names.size() > kMostListedNames) list += fmt::format(" and {} more", names.size() - kMostListedNames);
  throw InputError(code, path,
                   fmt::format("{} {}; choose one with {}, or end the path with its name, as in \"#{}\"", found, list,
                               option_name("sheet"), excerpt(names.at(0))));
}

std::size_t choose_entry(const Zip& zip, std::string& choice) {
  if (zip.find("mimetype") && zip.find("content.xml")) {
    throw InputError(fault::kUnreadable, zip.path(),
                     "this is an OpenDocument file, such as .ods, which is not read; save it as .xlsx or CSV");
  }
  std::vector<std::size_t> entries;
  std::vector<std::string> names;
  for (std::size_t entry = 0; entry < zip.names().size(); ++entry) {
    if (is_clutter(zip.names()[entry])) continue;
    entries.push_back(entry);
    names.push_back(zip.names()[entry]);
  }
  if (names.empty()) throw InputError(fault::kTooFew, zip.path(), "this zip holds no file; give one with a table");

  for (const std::size_t end : {choice.size(), choice.rfind('#')}) {
    const std::optional<std::size_t> chosen = find_file(names, std::string_view(choice).substr(0, end));
    if (!chosen || (names.size() == 1 && choice == "1")) continue;  // that is the first sheet of the only file
    choice.erase(0, std::min(end, choice.size()) + 1);
    return entries[*chosen];
  }
  if (names.size() == 1) return entries.front();
  if (choice.empty()) ask_for_choice(fault::kAmbiguous, zip.path(), "this zip holds several files:", names);
  ask_for_choice(fault::kUnknown, zip.path(), fmt::format("this zip has no file \"{:.40}\", but", choice), names);
}

}  // namespace spate::packed
