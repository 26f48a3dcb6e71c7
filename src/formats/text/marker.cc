#include "formats/text/marker.hh"

#include <algorithm>
#include <array>

namespace spate::text {

std::string marker_value(std::string_view line, std::string_view name) {
  constexpr std::string_view kPadding = " \t\",;";
  const std::size_t start = line.find_first_not_of(kPadding);
  if (start == std::string_view::npos || line[start] != '#') return {};
  std::string bare;
  for (const char c : line.substr(start + 1)) {
    if (kPadding.find(c) != std::string_view::npos) continue;
    bare += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  if (!bare.starts_with(name) || bare.find_first_of("=:") != name.size()) return {};
  return bare.substr(name.size() + 1);
}

char decimal_mark_named_by(std::string_view line) {
  const std::string mark = marker_value(line, "decimal");
  if (mark == "comma") return ',';
  return mark == "point" ? '.' : '\0';
}

std::string windows_code_page(std::string_view name) {
  constexpr std::array<std::string_view, 14> kPages{"874",  "932",  "936",  "949",  "950",  "1250", "1251",
                                                    "1252", "1253", "1254", "1255", "1256", "1257", "1258"};
  for (const std::string_view prefix : {"windows", "cp", "-"}) {
    if (name.starts_with(prefix)) name.remove_prefix(prefix.size());
  }
  return std::ranges::count(kPages, name) > 0 ? "CP" + std::string(name) : "";
}

}  // namespace spate::text
