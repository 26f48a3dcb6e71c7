// What the writer and the reader of checkpoints share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "spate/case/case_file.hh"
#include "spate/ensemble/result_bytes.hh"

namespace spate::checkpoint {

inline constexpr std::string_view kMagic = "spate checkpoint";

/// The layout around the saved work is still that of release 0.1, so a checkpoint has the format of its work. A change
/// to that layout must raise it too, and keep reading the old.
inline constexpr std::uint64_t kFormat = kWorkFormat;

/// The most that is held in memory on its way to or from a file.
inline constexpr std::size_t kPieceBytes = std::size_t{1} << 20;

/// All but the first of a case's files. That is the case itself, for which its text stands, so that it may be renamed.
inline std::vector<InputFile> files_read_by(const Case& input) {
  return {input.files.begin() + (input.files.empty() ? 0 : 1), input.files.end()};
}

}  // namespace spate::checkpoint
