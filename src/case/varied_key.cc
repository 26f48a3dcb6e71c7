#include "case/varied_key.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/overrides.hh"
#include "case/sweeps.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

/// Whether it is made of numbers and distributions alone.
bool is_scalable(const Node& value) {
  if (!is<List>(value)) return number_of(value) || child(value, "distribution") != nullptr;
  return !value.children.empty() &&
         std::ranges::all_of(value.children, [](const NodePtr& item) { return is_scalable(*item); });
}

/// The keys of the distribution of factor·X. With the same random numbers, each of its draws is that of X, multiplied.
void scale_distribution(Node& table, double factor) {
  const bool cubed = text_of(child(table, "distribution")) == "cube-root-normal";
  for (NodePtr& key : table.children) {
    if (key->name == "log_mean") {
      key = share({.name = key->name, .value = number_of(*key).value_or(kNan) + std::log(factor), .place = key->place});
    } else if (key->name != "log_sd") {
      key = scaled(*key, cubed && (key->name == "mean" || key->name == "sd") ? std::cbrt(factor) : factor);
    }
  }
}

}  // namespace

std::string why_not_varied(const Node& base, const std::string& path, bool multiplied) {
  const Key* key = find_path(path);
  if (key == nullptr) return fmt::format("found {}: {}", excerpt(toml_string(path)), unknown_path(path));
  const std::string_view top = std::string_view(path).substr(0, path.find('.'));
  if (lists("simulation sensitivity uncertainty acceptance", top) && !lists("events_per_year clustering", key->name)) {
    return fmt::format("{} steers the run and is no input of the model; name a key such as storm.depth.factor", path);
  }
  if (lists("fit observed", top)) {
    return fmt::format("{} changes no simulated flood; name a key such as storm.depth.factor", path);
  }
  if (key->kind == KeyKind::table || key->kind == KeyKind::tables) {
    return fmt::format("{} is a table; name a number inside it", path);
  }
  if (top != path && child(base, top) == nullptr &&
      (fallback(*find_path(top)) == nullptr || (top == "baseflow" && child(base, "continuous") != nullptr))) {
    return fmt::format("the case has no [{}], so it does not use {}; name one of its keys", top, path);
  }
  const std::string_view table = parent_of(path);
  const Node* outer = descendant(base, table);
  if (key->table == kDistributionTable && (outer == nullptr || !is<Table>(*outer))) {
    return fmt::format("{0} is not a distribution in the base case, so it has no {1}; name {0} itself", table,
                       key->name);
  }
  if (const std::string_view method = method_in(base, table); !method.empty() && !applies(*key, method)) {
    return fmt::format("{} belongs to {}, but the base case uses {}; name one of its keys", path,
                       either(words(key->methods)), excerpt(method));
  }
  const Node* value = value_in(base, path);
  // Without an instantaneous factor the floods are of another kind, and not derived from one.
  const bool is_derived = value == nullptr ? key->name != "instantaneous_factor" : is<std::string>(*value);
  if (!multiplied && is_derived && (key->kind == KeyKind::number || key->kind == KeyKind::parameter)) return "";
  if (value == nullptr) {
    return fmt::format("the base case gives no {}; give it a value, or name the keys that it is derived from", path);
  }
  if (is_scalable(*value)) return "";
  return fmt::format("{} is not a number ({}); compare its values with a [[sweep]]", path, found(*value));
}

const Node* value_in(const Node& root, std::string_view path) {
  const Node* given = descendant(root, path);
  return given != nullptr ? given : fallback(*find_path(path));
}

NodePtr scaled(const Node& value, double factor) {
  Node copy = value;
  if (const std::optional<double> number = number_of(value)) {
    copy.value = as_typed(*number * factor);
  } else if (!is<Table>(value)) {
    for (NodePtr& item : copy.children) item = scaled(*item, factor);
  } else if (factor == 0) {
    copy = {.name = value.name, .value = 0.0, .place = value.place};
  } else {
    scale_distribution(copy, factor);
  }
  return share(std::move(copy));
}

}  // namespace spate::case_file
