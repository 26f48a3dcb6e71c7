#include "formats/peaks/codes.hh"

#include <algorithm>
#include <array>

namespace spate::peaks {
namespace {

// From the legend of the National Water Information System's peak files. B, D and E are in older files only.
constexpr std::array kCodes{
    Code{"1", "a daily mean, below the true peak"},
    Code{"2", "an estimate"},
    Code{.name = "3", .meaning = "dam failure", .left_out = true},
    Code{"4", "the true peak was lower"},
    Code{.name = "5", .meaning = "regulated or diverted to an unknown degree", .alters_river = true},
    Code{.name = "6", .meaning = "regulated or diverted", .alters_river = true},
    Code{.name = "7", .meaning = "historic, outside the systematic record", .left_out = true},
    Code{"8", "the true peak was higher"},
    Code{"9", "snowmelt, hurricane, ice jam or debris dam"},
    Code{"A", "year uncertain"},
    Code{"B", "month or day uncertain"},
    Code{"Bd", "day uncertain"},
    Code{"Bm", "month uncertain"},
    Code{.name = "C", .meaning = "urbanised or otherwise changed basin", .alters_river = true},
    Code{"D", "base discharge changed"},
    Code{"E", "only the annual peak is known"},
    Code{"F", "from another agency"},
    Code{.name = "O", .meaning = "opportunistic, outside the systematic record", .left_out = true},
    Code{"R", "revised"},
};

char upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

}  // namespace

std::span<const Code> known_codes() { return kCodes; }

Code find_code(std::string_view name) {
  const auto* const found = std::ranges::find(kCodes, name, &Code::name);
  return found == kCodes.end() ? Code{"", "not a known code"} : *found;
}

std::vector<std::string> split_codes(std::string_view text) {
  std::vector<std::string> codes;
  // R writes NA in an empty cell, and pandas writes a lone 5 as 5.0.
  if (text == "NA") return codes;
  if (text.ends_with(".0")) text.remove_suffix(2);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ',' || text[i] == ' ' || text[i] == ';') continue;
    std::string code(1, upper(text[i]));
    const char next = i + 1 < text.size() ? text[i + 1] : ' ';
    if (code == "B" && (next == 'd' || upper(next) == 'M')) code += text[++i] == 'd' ? 'd' : 'm';
    if (std::ranges::count(codes, code) == 0) codes.push_back(std::move(code));
  }
  return codes;
}

}  // namespace spate::peaks
