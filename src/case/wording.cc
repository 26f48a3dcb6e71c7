#include "case/wording.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace spate::case_file {
namespace {

char plain(char c) { return c == '-' ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(c))); }

/// Levenshtein's distance, blind to letter case and to - for _.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (plain(c) == plain(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string_view stem(std::string_view word) { return word.substr(0, word.find_first_of("_-")); }

std::string_view after_stem(std::string_view word) { return word.substr(std::min(stem(word).size() + 1, word.size())); }

/// Whether each of the several words of `typed` starts that of `name`, as in evap_factor for evaporation_factor.
bool abbreviates(std::string_view typed, std::string_view name) {
  if (stem(typed) == typed) return false;
  for (; !typed.empty(); typed = after_stem(typed), name = after_stem(name)) {
    if (stem(typed).empty() || !stem(name).starts_with(stem(typed))) return false;
  }
  return name.empty();
}

/// The dotted paths of the keys with this name, in whichever table.
std::string homes(std::string_view name) {
  std::vector<std::string> paths;
  for (const Key& key : all_keys()) {
    if (key.name == name && key.table != kDistributionTable && !is_within(key.table, "routing.regression")) {
      paths.push_back(key.table.empty() ? std::string(name) + ", above the first table" : dotted(key.table, name));
    }
  }
  return either({paths.begin(), paths.end()});
}

}  // namespace

std::string found(const Node& node) {
  if (is<Table>(node)) return "found a table";
  return (is<std::string>(node) ? "found the text " : "found ") + excerpt(toml_value(node));
}

std::string expectation(const Key& key) {
  switch (key.kind) {
    case KeyKind::table:
      if (key.table == "routing.regression") return "a law, such as { a = 1.28, b = 0.159 }";
      return fmt::format("{}a table [{}]", key.choices.empty() ? "" : fmt::format("\"{}\" or ", key.choices),
                         dotted(key.table, key.name));
    case KeyKind::tables:
      return fmt::format("tables headed [[{}]], with double brackets", key.name);
    case KeyKind::method:
    case KeyKind::word:
      return either(words(key.choices));
    case KeyKind::text:
      return "text in quotes";
    case KeyKind::texts:
      return R"(a list of texts, such as ["a", "b"])";
    case KeyKind::flag:
      return "true or false";
    case KeyKind::whole:
      return "a whole number" + span_of(key);
    case KeyKind::number:
      return "a finite number" + span_of(key);
    case KeyKind::numbers:
      return "a list in [brackets] of finite numbers" + span_of(key);
    case KeyKind::rows:
      return "a list of rows, such as [[1, 2], [3, 4]], of numbers" + span_of(key);
    case KeyKind::parameter:
      if (key.name == "pulses") return fmt::format("a whole number{}, or a choice of them", span_of(key));
      return fmt::format("a number{}, {}or a distribution", span_of(key),
                         key.choices.empty() ? "" : fmt::format("\"{}\" ", key.choices));
    case KeyKind::parameters:
      return fmt::format("a list in [brackets] of numbers{} or distributions", span_of(key));
    case KeyKind::values:
      break;
  }
  return "a list in [brackets] of one or more values";
}

std::string_view nearest(std::string_view word, const std::vector<std::string_view>& candidates) {
  word = word.substr(0, kExcerptBytes);
  std::string_view best;
  std::size_t least = std::string_view::npos;
  for (const std::string_view candidate : candidates) {
    const std::size_t edits = abbreviates(word, candidate) ? 0 : distance(word, candidate);
    // A shared stem catches a missing or wrong unit: "area" or "area_ha" for "area_km2".
    const bool near =
        edits <= (word.size() + 2) / 3 - (word.size() == 1 ? 1 : 0) || distance(stem(word), stem(candidate)) == 0;
    if (near && edits < least) {
      best = candidate;
      least = edits;
    }
  }
  return best;
}

std::string unknown_key(std::string_view name, const std::vector<std::string_view>& known) {
  std::string meant(nearest(name, known));
  if (meant.empty()) meant = homes(name);
  if (!meant.empty()) return fmt::format("unknown key; did you mean {}?", meant);
  return "unknown key; expected " + either(known);
}

std::string unknown_path(std::string_view path) {
  std::vector<std::string> paths;
  for (const Key& key : all_keys()) {
    if (!keys_inside(key.table).empty()) paths.push_back(dotted(key.table, key.name));
  }
  std::vector<std::string_view> siblings;
  for (const Key& key : keys_inside(parent_of(path))) siblings.push_back(key.name);

  std::string meant(nearest(leaf_of(path), siblings));
  if (!meant.empty()) meant = dotted(parent_of(path), meant);
  for (std::string_view outer = parent_of(path); meant.empty() && !outer.empty(); outer = parent_of(outer)) {
    if (find_path(outer) != nullptr && keys_inside(outer).empty()) {
      return fmt::format("unknown key; {} has no keys inside it, and is only set whole", outer);
    }
  }
  const bool long_name = leaf_of(path).size() > 2;  // a k or a c under an unknown table could be anything
  if (meant.empty() && (long_name || !siblings.empty())) meant = homes(leaf_of(path));
  if (meant.empty() && siblings.empty()) meant = nearest(path, {paths.begin(), paths.end()});
  if (!meant.empty()) return fmt::format("unknown key; did you mean {}?", meant);
  if (siblings.empty() || parent_of(path).empty())
    return "unknown key; expected a dotted one such as catchment.area_km2";
  return fmt::format("unknown key; expected {} after {}", either(siblings), parent_of(path));
}

}  // namespace spate::case_file
