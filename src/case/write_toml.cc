// Writes the tree as TOML that reads back to the same values.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include <algorithm>

#include "case/node.hh"
#include "spate/core/numerics.hh"
#include "spate/model/keys.hh"

namespace spate::case_file {
namespace {

std::string entry(const Node& node) { return toml_key(node.name) + " = " + toml_value(node); }

std::string joined(const Node& node, std::string (*write)(const Node&)) {
  std::string text;
  for (const NodePtr& inner : node.children) text += (text.empty() ? "" : ", ") + write(*inner);
  return text;
}

std::string real(double number) {
  const std::string text = fmt::format("{}", number);
  return text.find_first_not_of("-0123456789") == std::string::npos ? text + ".0" : text;
}

void write_table(const Node& table, const std::string& path, std::string& text) {
  std::string below;
  for (const NodePtr& node : table.children) {
    const std::string inner = dotted(path, node->name);
    const Key* key = find_path(inner);
    if (key != nullptr && key->kind == KeyKind::table && is<Table>(*node)) {
      below += fmt::format("\n[{}]\n", inner);
      write_table(*node, inner, below);
    } else if (key != nullptr && key->kind == KeyKind::tables) {
      for (const NodePtr& item : node->children) {
        below += fmt::format("\n[[{}]]\n", inner);
        write_table(*item, inner, below);
      }
    } else {
      text += entry(*node) + '\n';
    }
  }
  text += below;
}

}  // namespace

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7f) {
      quoted += fmt::format("\\u{:04X}", byte);
    } else {
      if (c == '"' || c == '\\') quoted += '\\';
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string toml_key(std::string_view name) {
  const auto is_bare = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !name.empty() && std::ranges::all_of(name, is_bare) ? std::string(name) : toml_string(name);
}

std::string toml_value(const Node& node) {
  return std::visit(
      Overloaded{[&](Table) { return "{ " + joined(node, entry) + " }"; },
                 [&](List) { return "[" + joined(node, toml_value) + "]"; },
                 [](bool flag) { return fmt::format("{}", flag); },
                 [](std::int64_t whole) { return fmt::format("{}", whole); },
                 [](double number) { return real(number); }, [](const std::string& text) { return toml_string(text); },
                 [](DateOrTime) { return std::string("a date or time"); }},
      node.value);
}

std::string toml_document(const Node& root) {
  std::string text;
  write_table(root, "", text);
  return text;
}

}  // namespace spate::case_file
