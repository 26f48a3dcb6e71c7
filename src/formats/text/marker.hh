// A comment by which a file settles how it is read, such as "# decimal = comma".
#pragma once

#include <string>
#include <string_view>

namespace spate::text {

/// The one word that the line gives to `name`, in lower case; empty for any other line. A spreadsheet's quotes and
/// empty cells around it do not count.
std::string marker_value(std::string_view line, std::string_view name);

/// The ',' or '.' of a line like "# decimal = comma"; 0 for any other line.
char decimal_mark_named_by(std::string_view line);

/// iconv's name for a code page named like "windows-1250" or "cp1250"; empty if Windows saves text in no such page.
std::string windows_code_page(std::string_view name);

}  // namespace spate::text
