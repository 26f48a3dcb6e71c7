// An error on its way from one rank to another.
#pragma once

#include <exception>
#include <string>

#include "spate/core/bytes.hh"

namespace spate::parallel {

/// Writes the faults of an InputError, or the text of any other error.
void write_error(ByteWriter& out, const std::exception& error);

/// Throws what `write_error` wrote: an InputError, or else a std::runtime_error with `prefix` before its text.
[[noreturn]] void throw_sent_error(ByteReader& in, const std::string& prefix);

}  // namespace spate::parallel
