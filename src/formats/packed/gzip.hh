#pragma once

#include <memory>
#include <string_view>

#include "formats/packed/packed_file.hh"
#include "formats/text/source.hh"

namespace spate::packed {

inline bool is_gzip(std::string_view start) { return start.starts_with("\x1F\x8B"); }

/// What all the members of a gzip file unpack to. A wrong checksum, a missing end or other bytes after the last member
/// throw an InputError when they are reached.
std::unique_ptr<text::Source> gunzip(const PackedFile& file);

}  // namespace spate::packed
