// What a result knows only through the text of its case.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace spate::case_file {

/// The catchment's area in one scenario. It reads no file, as those of the case may be gone. Throws InputError.
double stored_area_km2(std::string_view case_text, std::size_t scenario, const std::string& where);

}  // namespace spate::case_file
