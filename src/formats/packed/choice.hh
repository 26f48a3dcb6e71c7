// How a user picks one of a zip's files, or of a workbook's sheets.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/packed/zip.hh"

namespace spate::packed {

/// Whatever the case of the letters A to Z.
bool is_same_name(std::string_view one, std::string_view other);

/// The place, from 0, of the name that is `choice`, or else of the one that `choice` numbers from 1.
std::optional<std::size_t> find_choice(const std::vector<std::string>& names, std::string_view choice);

/// Throws the InputError that says what was `found`, lists the names, and says how to choose.
[[noreturn]] void ask_for_choice(std::string_view code, const std::string& path, std::string_view found,
                                 const std::vector<std::string>& names);

/// The entry that `choice` picks, or the zip's only file. What is left in `choice` is for that file: the "Rain" of
/// "book.xlsx#Rain", or all of it if it is not the name of the only file.
std::size_t choose_entry(const Zip& zip, std::string& choice);

}  // namespace spate::packed
