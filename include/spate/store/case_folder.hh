// A case and the files beside it, saved together.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "spate/case/document.hh"
#include "spate/store/text_output.hh"

namespace spate {

inline constexpr std::string_view kCaseFileName = "case.toml";

struct CaseFolder {
  CaseDocument document{kCaseFileName};
  std::vector<TextOutput> files;              ///< by their names in the folder
  std::vector<std::filesystem::path> inputs;  ///< what it was made from, which is never replaced
};

struct SaveOptions {
  bool force = false;  ///< replace files even if they were edited
  DraftCallback on_draft;
};

/// Writes all or nothing into `folder`, which is made if need be, and gives the path of the case. The case ends in a
/// comment with a checksum of each file. A file that is there and does not match its checksum is an InputError.
std::filesystem::path save_case(const CaseFolder& content, const std::filesystem::path& folder,
                                const SaveOptions& options = {});

}  // namespace spate
