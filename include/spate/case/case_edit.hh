// A case with some of its keys changed, to be saved elsewhere. CaseDocument does this and more.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace spate {

/// The case `text`, read from the folder `from`, with each "KEY=VALUE" applied and its paths made to hold in the
/// folder `to`. Comments are kept. Throws InputError.
std::string edited_case(const std::string& text, const std::vector<std::string>& settings,
                        const std::filesystem::path& from, const std::filesystem::path& to);

/// Any text as a TOML string, with its quotes.
std::string case_string(const std::string& text);

}  // namespace spate
