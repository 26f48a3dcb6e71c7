// The number with which saved results and run states begin.
#pragma once

#include <stdexcept>

#include "spate/ensemble/result_bytes.hh"

namespace spate {

/// Format 1 has no such number. It begins with a count of events or blocks, which never has this bit.
inline constexpr std::uint64_t kFormatBit = std::uint64_t{1} << 63U;

/// The code under which a warning of format 1 is read, which had none.
inline constexpr std::string_view kFormat1Warning = "saved-without-code";

inline void put_work_format(ByteWriter& out) { out.put(kFormatBit | kWorkFormat); }

inline std::uint64_t get_work_format(ByteReader& in) {
  if (ByteReader(in).get<std::uint64_t>() < kFormatBit) return 1;
  const std::uint64_t format = in.get<std::uint64_t>() - kFormatBit;
  if (format > kWorkFormat) throw std::runtime_error("saved work is from a later version of spate");
  return format;
}

}  // namespace spate
