// The paths that a case holds, when the case is saved in another folder.
#include <algorithm>

#include "case/node.hh"
#include "spate/model/keys.hh"

namespace spate::case_file {
namespace {

namespace fs = std::filesystem;

bool names_file(std::string_view key) { return leaf_of(key) == "file" || key == "data_hub"; }

/// It is still the same file, so a remark after its path still holds.
std::shared_ptr<const Layout> respelt(const Node& before, const Node& after) {
  if (!before.layout || before.layout->spelt_value != toml_value(before)) return before.layout;
  Layout layout = *before.layout;
  const std::size_t path = layout.spelling.find(text_of(&before));
  if (path == std::string::npos) return before.layout;
  const std::size_t remark = layout.spelling.find('#', path + text_of(&before).size());
  layout.spelt_value = toml_value(after);
  layout.spelling =
      " " + layout.spelt_value + (remark == std::string::npos ? "" : "  " + layout.spelling.substr(remark));
  return std::make_shared<const Layout>(std::move(layout));
}

struct Move {
  fs::path from, to;

  /// `is_path` says that a text in this node is a path.
  [[nodiscard]] NodePtr apply(const Node& node, bool is_path) const {
    Node copy = node;
    if (is_path && !text_of(&node).empty() && fs::path(text_of(&node)).is_relative()) {
      copy.value = fs::proximate(from / text_of(&node), to).generic_string();
      copy.layout = respelt(node, copy);
    }
    for (NodePtr& inner : copy.children) {
      const bool is_swept = inner->name == "values" && is<Table>(node);
      if (is_swept && child(node, "keys") != nullptr) {
        inner = apply_to_rows(*inner, *child(node, "keys"));
      } else {
        inner =
            apply(*inner, is<List>(node) ? is_path : names_file(is_swept ? text_of(child(node, "key")) : inner->name));
      }
    }
    return share(std::move(copy));
  }

  /// The values of a sweep of several keys.
  [[nodiscard]] NodePtr apply_to_rows(Node rows, const Node& keys) const {
    for (NodePtr& row : rows.children) {
      Node copy = *row;
      for (std::size_t i = 0; i < std::min(copy.children.size(), keys.children.size()); ++i) {
        copy.children[i] = apply(*copy.children[i], names_file(text_of(keys.children.at(i).get())));
      }
      row = share(std::move(copy));
    }
    return share(std::move(rows));
  }
};

}  // namespace

NodePtr with_paths_moved(const NodePtr& root, const fs::path& from, const fs::path& to) {
  const auto real = [](const fs::path& folder) {
    return fs::weakly_canonical(fs::absolute(folder.empty() ? "." : folder));
  };
  return real(from) == real(to) ? root : Move{real(from), real(to)}.apply(*root, false);
}

}  // namespace spate::case_file
