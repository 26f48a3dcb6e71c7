#include "formats/peaks/codes.hh"

#include <algorithm>
#include <array>

#include "formats/columns/words.hh"
#include "spate/formats/table.hh"

namespace spate::peaks {
namespace {

// From the legend of the National Water Information System's peak files. B, D and E are in older files only. The first
// of the words is that of the Water Data API.
constexpr std::array kCodes{
    Code{"1", "a daily mean, below the true peak", "maxdailymean"},
    Code{"2", "an estimate", "estimated"},
    Code{.name = "3", .meaning = "dam failure", .words = "damfailure dambreak", .left_out = true},
    Code{"4", "the true peak was lower", "lessthan"},
    Code{"5", "regulated or diverted to an unknown degree", "unknownregulation", false, true},
    Code{.name = "6", .meaning = "regulated or diverted", .words = "regulated", .alters_river = true},
    Code{"7", "historic, outside the systematic record", "historic historical hist paleo* palaeo*", true},
    Code{"8", "the true peak was higher", "greaterthan"},
    Code{"9", "snowmelt, hurricane, ice jam or debris dam", "event"},
    Code{"A", "year uncertain", "yearunknown"},
    Code{"B", "month or day uncertain"},
    Code{"Bd", "day uncertain", "dayunknown"},
    Code{"Bm", "month uncertain", "monthunknown"},
    Code{.name = "C", .meaning = "urbanised or otherwise changed basin", .words = "urban", .alters_river = true},
    Code{"D", "base discharge changed"},
    Code{"E", "only the annual peak is known"},
    Code{"F", "from another agency", "otheragency"},
    Code{"O", "opportunistic, outside the systematic record", "opportunistic", true},
    Code{"R", "revised", "revised"},
    Code{"ice", "affected by ice", "ice iceconditions"},
    Code{"partial", "from an incomplete record", "partial partialday partialrecord"},
    Code{kRejectedCode, "marked as not to be used",
         "reject* exclud* omit omitted discard* invalid unusable unsuitable bad baddata badvalue deleted donotuse "
         "notused",
         true},
};

char upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

}  // namespace

std::span<const Code> known_codes() { return kCodes; }

Code find_code(std::string_view name) {
  const auto* const found = std::ranges::find(kCodes, name, &Code::name);
  return found == kCodes.end() ? Code{"", "not a known code"} : *found;
}

const Code* code_for(std::string_view word) {
  const std::string key = column_key(word);
  const auto* found = std::ranges::find_if(kCodes, [&](const Code& code) { return table::is_among(key, code.words); });
  return found == kCodes.end() ? nullptr : found;
}

void add_code(std::string code, std::vector<std::string>& codes) {
  if (std::ranges::count(codes, code) == 0) codes.push_back(std::move(code));
}

std::vector<std::string_view> items_of(std::string_view list) {
  std::vector<std::string_view> items;
  for (std::size_t first = 0, end = 0; first < list.size(); first = end + 1) {
    end = std::min(list.find_first_of(",; []{}'\"", first), list.size());
    if (end > first) items.push_back(list.substr(first, end - first));
  }
  return items;
}

std::vector<std::string> split_codes(std::string_view text) {
  std::vector<std::string> codes;
  // R writes NA in an empty cell, and pandas writes a lone 5 as 5.0.
  if (text == "NA") return codes;
  if (text.ends_with(".0")) text.remove_suffix(2);
  for (const std::string_view item : items_of(text)) {
    const Code* named = code_for(item);
    if (named != nullptr) add_code(std::string(named->name), codes);
    for (std::size_t i = 0; i < item.size() && named == nullptr; ++i) {
      std::string code(1, upper(item[i]));
      const char next = i + 1 < item.size() ? item[i + 1] : ' ';
      if (code == "B" && (next == 'd' || upper(next) == 'M')) code += item[++i] == 'd' ? 'd' : 'm';
      add_code(std::move(code), codes);
    }
  }
  return codes;
}

}  // namespace spate::peaks
