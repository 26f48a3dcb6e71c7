// spate keys
#include "spate/model/keys.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "command.hh"
#include "json.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

/// In the order of KeyKind.
constexpr std::array<std::string_view, 14> kKinds{"table",
                                                  "list of tables",
                                                  "word",
                                                  "word",
                                                  "text",
                                                  "list of texts",
                                                  "true or false",
                                                  "whole number",
                                                  "number",
                                                  "list of numbers",
                                                  "rows of numbers",
                                                  "number or distribution",
                                                  "list of numbers or distributions",
                                                  "list"};
static_assert(kKinds.size() == static_cast<std::size_t>(KeyKind::values) + 1);

constexpr std::string_view kMarkdownHead = R"(# Case keys

Every key of a [case file](case-file.md), which explains how they work together. `spate keys --markdown` makes this page
from the declarations that validate a case. A range bounds each number; a method's keys apply to that method alone.
)";

std::string_view kind_of(const Key& key) { return kKinds.at(static_cast<std::size_t>(key.kind)); }

/// The declarations use ends of 10¹⁸ and more where any finite number will do.
bool is_limit(double end) { return std::abs(end) < 1e18; }

std::string range_of(const Range& range) {
  if (!is_limit(range.min)) return "";
  if (is_limit(range.max)) return fmt::format("{:g} to {:g}", range.min, range.max);
  return range.min > 0 && range.min < 1e-18 ? "above 0" : fmt::format("from {:g}", range.min);
}

/// Such as "number or distribution, 0.001 to 10000 h, or "effective"".
std::string values_of(const Key& key) {
  std::string choices = key.choices.empty() ? "" : fmt::format("\"{}\"", fmt::join(words(key.choices), "\", \""));
  if (key.kind == KeyKind::method || key.kind == KeyKind::word) return choices;
  std::string text(kind_of(key));
  if (const std::string range = range_of(key.range); !range.empty()) text += ", " + range;
  if (!key.unit.empty() && key.unit != "1") text += fmt::format(" {}", key.unit);
  return choices.empty() ? text : text + ", or " + choices;
}

std::string meaning_of(const Key& key) {
  std::string text(key.help);
  if (!key.methods.empty()) text += fmt::format("; only for {}", fmt::join(words(key.methods), ", "));
  if (!key.replaces.empty()) text += fmt::format("; not with {}", fmt::join(words(key.replaces), ", "));
  return text;
}

std::string heading_of(std::string_view table) {
  if (table.empty()) return "The top of the file";
  if (table == kDistributionTable) return "A distribution";
  return fmt::format(fmt::runtime(find_path(table)->kind == KeyKind::tables ? "[[{}]]" : "[{}]"), table);
}

std::vector<Key> chosen_keys(const Arguments& arguments) {
  const std::string word = arguments.has("WORD") ? arguments.one("WORD") : "";
  std::vector<Key> keys;
  std::ranges::copy_if(all_keys(), std::back_inserter(keys),
                       [&](const Key& key) { return dotted(key.table, key.name).find(word) != std::string::npos; });
  if (keys.empty())
    throw InputError(fault::kUnknown, "",
                     fmt::format("no key has \"{}\" in its name; `spate keys` lists them all", word));
  return keys;
}

void print_keys(const Console& console, const std::vector<Key>& keys, bool markdown) {
  if (markdown) console.print(std::string(kMarkdownHead));
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const Key& key = keys[i];
    if (i == 0 || keys[i - 1].table != key.table) {
      console.print(markdown ? "\n## " + heading_of(key.table) +
                                   "\n\n| key | value | default | meaning |\n|---|---|---|---|\n"
                             : (i == 0 ? "" : "\n") + heading_of(key.table) + '\n');
    }
    const bool has_default = !key.fallback.empty() && key.fallback != "{}";
    if (markdown) {
      console.print(fmt::format("| `{}` | {} | {} | {} |\n", key.name, values_of(key),
                                has_default ? fmt::format("`{}`", key.fallback) : "", meaning_of(key)));
    } else {
      console.print(fmt::format("  {}: {}\n      {}{}\n", key.name, meaning_of(key), values_of(key),
                                has_default ? fmt::format("; by default {}", key.fallback) : ""));
    }
  }
}

void print_keys_json(const Console& console, const std::vector<Key>& keys) {
  JsonWriter json(console);
  json.key("keys").list();
  for (const Key& key : keys) {
    json.object().field("table", key.table).field("name", key.name).field("kind", kind_of(key)).field("unit", key.unit);
    json.field("min", key.range.min).field("max", key.range.max).field("default", key.fallback).field("help", key.help);
    json.field("methods", words(key.methods)).field("choices", words(key.choices));
    json.field("replaces", words(key.replaces)).end();
  }
  json.end().finish();
}

int list_keys(const Arguments& arguments, const Console& console) {
  const std::vector<Key> keys = chosen_keys(arguments);
  if (console.json()) {
    print_keys_json(console, keys);
  } else {
    print_keys(console, keys, arguments.has("--markdown"));
  }
  return 0;
}

}  // namespace

Command keys_command() {
  return {"keys",
          "List the keys of a case file, with their ranges and defaults",
          "  spate keys loss\n"
          "  spate keys --markdown",
          {{Option::Kind::optional_positional, "WORD", "", "Only the keys whose dotted name holds this"},
           {Option::Kind::flag, "--markdown", "", "Print the manual's page"}},
          list_keys};
}

}  // namespace spate::cli
