#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace spate::checkpoint {

inline constexpr std::string_view kMagic = "spate checkpoint";

/// Rises with any change to this layout, or to what `Account::save` or `write_result` write.
inline constexpr std::uint64_t kFormat = 1;

/// The most that is held in memory on its way to or from a file.
inline constexpr std::size_t kPieceBytes = std::size_t{1} << 20;

}  // namespace spate::checkpoint
