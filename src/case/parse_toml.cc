// The only file that sees toml++.
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "case/node.hh"
#include "case/wording.hh"
#include "spate/core/error.hh"

namespace spate::case_file {
namespace {

/// Several times what any case needs, and far from what would overflow the stack.
constexpr int kMaxDepth = 16;

struct Document {
  std::string_view text;
  std::string file;
  Source source = Source::file;
  std::vector<std::string_view> lines;  ///< without their ends
};

[[noreturn]] void refuse(const Document& document, std::size_t line, const std::string& message) {
  throw InputError(fault::kMalformed,
                   document.source == Source::file ? fmt::format("{}:{}", document.file, line) : document.file,
                   message);
}

[[noreturn]] void refuse_depth(const Document& document, std::size_t line) {
  refuse(document, line, fmt::format("keys or lists are nested more than {} deep; no case needs that", kMaxDepth));
}

/// The position of the last character of the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  const bool long_form = text.substr(start, 3) == std::string(3, mark);
  const std::string closing(long_form ? 3 : 1, mark);
  std::size_t i = start + closing.size();
  while (i < text.size() && !text.substr(i).starts_with(closing)) i += mark == '"' && text[i] == '\\' ? 2 : 1;
  return long_form ? std::min(text.find_first_not_of(mark, i), text.size()) - 1 : i;
}

/// toml++ recurses once for each part of a dotted key, without a limit, so a long key would overflow the stack.
void check_dotted_keys(const Document& document) {
  const std::string_view text = document.text;
  int dots = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' || c == '\'') {
      i = end_of_string(text, i);
    } else if (c == '#') {
      i = std::min(text.find('\n', i), text.size()) - 1;
    } else if (c == '\n' || c == '=' || c == ',') {
      dots = 0;
    } else if (c == '.' && ++dots > 8 * kMaxDepth) {
      refuse_depth(document, 1 + std::ranges::count(text.substr(0, i), '\n'));
    }
  }
}

/// The first character of a line that is not a space; '#' for a blank line.
char opener(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t");
  return start == std::string_view::npos ? '#' : line[start];
}

/// Lines count from 0 here, and `end` is left out.
std::string joined_lines(const Document& document, std::size_t first, std::size_t end) {
  std::string text;
  for (std::size_t i = first; i < std::min(end, document.lines.size()); ++i) text.append(document.lines[i]) += '\n';
  return text;
}

/// The comments and blank lines that end before this line, unless they open the file: those are the root's.
std::string comments_before(const Document& document, std::size_t line) {
  std::size_t first = line;
  while (first > 0 && opener(document.lines[first - 1]) == '#') --first;
  return first == 0 ? "" : joined_lines(document, first, line);
}

/// Whether it is a table, or a list of them, that has headings or dotted keys in place of braces.
bool is_spread_out(const toml::node& from) {
  if (const toml::array* list = from.as_array())
    return !list->empty() && list->front().is_table() && is_spread_out(list->front());
  return from.is_table() && !from.as_table()->is_inline();
}

/// Of the root, or of a member of a table that is spread out. Nothing for a table that has no heading of its own.
std::optional<Layout> layout_of(const toml::node& from, const Node& node, const Document& document) {
  if (node.place.line == 0) {
    const auto first = std::ranges::find_if(document.lines, [](std::string_view line) { return opener(line) != '#'; });
    return Layout{.above = joined_lines(document, 0, first - document.lines.begin()),
                  .below = comments_before(document, document.lines.size())};
  }
  const std::size_t line = node.place.line - 1;
  if (!is_spread_out(from)) {
    const std::string text = joined_lines(document, line, from.source().end.line);
    const std::size_t equals = text.find('=', text.find(node.name) + node.name.size());
    Layout layout{.style = Layout::Style::one_line, .above = comments_before(document, line)};
    if (equals == std::string::npos) return layout;
    layout.spelling = text.substr(equals + 1, text.size() - equals - 2);
    layout.spelt_value = toml_value(node);
    return layout;
  }
  const std::string_view text = document.lines.at(line);
  const bool implied =
      std::ranges::any_of(node.children, [&](const NodePtr& inner) { return inner->place.line == node.place.line; });
  if (implied || opener(text) != '[') return std::nullopt;
  const std::size_t end =
      std::min(text.find_first_not_of(']', text.find(']', text.find(node.name) + node.name.size())), text.size());
  return Layout{.style = Layout::Style::heading,
                .above = comments_before(document, line),
                .spelling = std::string(text.substr(end))};
}

/// `has_layout` is false within a value, and in all that is not a file.
NodePtr convert(const toml::node& from, std::string_view name, const Document& document, int depth, bool has_layout) {
  const bool inner_layout = has_layout && is_spread_out(from);
  const std::uint32_t line = from.source().begin.line;
  if (depth > kMaxDepth) refuse_depth(document, line);
  Node node{.name = std::string(name),
            .place = {document.source, document.source == Source::file && depth > 0 ? line : 0}};
  if (const toml::table* table = from.as_table()) {
    std::vector<std::pair<std::string_view, const toml::node*>> entries;
    for (const auto& [key, value] : *table) entries.emplace_back(key.str(), &value);
    std::ranges::stable_sort(entries, {}, [](const auto& entry) {
      return std::pair(entry.second->source().begin.line, entry.second->source().begin.column);
    });
    for (const auto& [key, value] : entries)
      node.children.push_back(convert(*value, key, document, depth + 1, inner_layout));
  } else if (const toml::array* list = from.as_array()) {
    node.value = List{};
    for (const toml::node& item : *list) node.children.push_back(convert(item, "", document, depth + 1, inner_layout));
  } else if (const auto* flag = from.as_boolean()) {
    node.value = flag->get();
  } else if (const auto* whole = from.as_integer()) {
    node.value = whole->get();
  } else if (const auto* real = from.as_floating_point()) {
    node.value = real->get();
  } else if (const auto* text = from.as_string()) {
    node.value = text->get();
  } else {
    node.value = DateOrTime{};
  }
  if (std::optional<Layout> layout = has_layout ? layout_of(from, node, document) : std::nullopt) {
    node.layout = std::make_shared<const Layout>(std::move(*layout));
  }
  return share(std::move(node));
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find_first_of("\r\n")));
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  return lines;
}

/// The usual slips, which the parser's own words do not name.
std::string_view advice(std::string_view line, std::string_view description) {
  const auto says = [&](std::string_view part) { return description.find(part) != std::string_view::npos; };
  if (says("escape") || says("unicode scalar")) return "; write a path with / or in 'single quotes'";
  if (says("redefine")) return "; give each key and table once";
  if (says("\\u00A0") || says("\u00A0")) return "; replace the no-break space with a plain one";
  if (line.find("“") != std::string_view::npos || line.find("„") != std::string_view::npos) {
    return "; use straight quotes";
  }
  return R"(; write key = value, with numbers as 0.5 or 1_000, words in "quotes" and lists as [1, 2])";
}

}  // namespace

NodePtr parse_toml(std::string_view text, const std::string& file, Source source) {
  const Document document{text, file, source, lines_of(text)};
  check_dotted_keys(document);
  try {
    return convert(toml::parse(text), "", document, 0, source == Source::file);
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    const std::string_view written = line - 1 < document.lines.size() ? document.lines[line - 1] : "";
    const std::string found = source == Source::file && !written.empty() ? " in `" + excerpt(written) + "`" : "";
    refuse(document, line,
           fmt::format("not valid TOML{} ({}){}", found, error.description(), advice(written, error.description())));
  }
}

NodePtr parse_value(std::string_view text, const std::string& where, Source source) {
  const NodePtr root = parse_toml(fmt::format("value = {}", text), where, source);
  if (root->children.size() != 1) throw InputError(fault::kMalformed, where, "found several keys; give one value");
  return root->children.front();
}

}  // namespace spate::case_file
