// The keys of [observed] that steer the reader of annual peaks, as the flags of `spate fit` do.
#pragma once

#include <filesystem>

#include "case/section.hh"
#include "spate/formats/peak_file.hh"

namespace spate::case_file {

/// Reads the file with the section's options. Its errors and warnings name those keys where the reader names a flag.
PeakFile read_peaks_with(const Section& section, const std::filesystem::path& path);

}  // namespace spate::case_file
