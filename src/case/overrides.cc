#include "case/overrides.hh"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "case/section.hh"
#include "case/uncertain_entries.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

constexpr Place kSetting{Source::setting, 0};

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

NodePtr drop_if_from_file(NodePtr root, const std::string& path) {
  const Node* node = descendant(*root, path);
  return node != nullptr && last_change(*node).source == Source::file ? without(*root, path) : std::move(root);
}

/// TOML, or else a bare word. A key that takes text takes 2024 or [draft] as text too.
NodePtr read_value(std::string_view text, const Key& key, const std::string& where) {
  const bool wants_text = key.kind == KeyKind::text;
  try {
    NodePtr value = parse_value(text, where, Source::setting);
    if (!wants_text || is<std::string>(*value)) return value;
  } catch (const InputError&) {
    if (!wants_text && text.find_first_of("[{\"'") == 0) throw;
  }
  double number = 0;  // TOML has no .8 or 5., but on a command line they can mean nothing else
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (!wants_text && error == std::errc() && end == text.data() + text.size() && std::isfinite(number)) {
    return share({.value = number, .place = kSetting});
  }
  return parse_value(toml_string(text), where, Source::setting);
}

/// The dotted keys that a sweep's table names. Whatever is wrong with them is reported when the sweeps are read.
std::vector<std::string_view> swept_keys(const Node& sweep) {
  if (const Node* key = child(sweep, "key")) return {text_of(key)};
  std::vector<std::string_view> keys;
  if (const Node* list = child(sweep, "keys")) {
    for (const NodePtr& key : list->children) keys.push_back(text_of(key.get()));
  }
  return keys;
}

/// A sweep would overwrite a setting. If it varies just that key, the setting takes its place; if not, it is refused.
NodePtr settle_sweeps(NodePtr root, const std::string& path, Place place, Report& report) {
  const Node* sweeps = child(*root, "sweep");
  if (sweeps == nullptr || !is<List>(*sweeps)) return root;
  Node kept = *sweeps;
  std::erase_if(kept.children, [&](const NodePtr& sweep) {
    const std::vector<std::string_view> keys = swept_keys(*sweep);
    if (keys.size() == 1 && keys.front() == path && sweep->place.source == Source::file) {
      report.warn("sweep-replaced", place, path,
                  sweep->place.line > 0 ? fmt::format("takes the place of the sweep on line {}", sweep->place.line)
                                        : "takes the place of its sweep");
      return true;
    }
    for (const std::string_view key : keys) {
      if (!is_within(path, key) && !(is_within(key, path) && descendant(*root, key) != nullptr)) continue;
      report.problem(fault::kConflict, place, path,
                     fmt::format("the sweep of {} would overwrite this setting; change the sweep, or drop all sweeps "
                                 "with {} 'sweep=[]'",
                                 excerpt(key), option_name("set")));
    }
    return false;
  });
  return with(*root, "", share(std::move(kept)));
}

}  // namespace

std::string_view method_in(const Node& root, std::string_view table) {
  const Key* selector = method_key(keys_inside(table));
  if (selector == nullptr) return {};
  const Node* node = descendant(root, dotted(table, selector->name));
  return text_of(node != nullptr ? node : fallback(*selector));
}

NodePtr drop_replaced(NodePtr root, std::string_view path) {
  for (const std::string_view rival : words(find_path(path)->replaces)) {
    root = drop_if_from_file(std::move(root), dotted(parent_of(path), rival));
  }
  return root;
}

NodePtr drop_left_behind(NodePtr root, std::string_view table, const std::vector<std::string>& after) {
  for (const Key& key : keys_inside(table)) {
    const auto wanted = [&](const std::string& method) { return applies(key, method); };
    if (std::ranges::none_of(after, wanted)) {
      root = drop_if_from_file(std::move(root), dotted(table, key.name));
    }
  }
  // A table of laws serves any routing, but Ignar and Bogardi's only their own.
  if (table == "routing" && !text_of(descendant(*root, "routing.regression")).empty() &&
      std::ranges::count(after, "wackermann") == 0) {
    root = drop_if_from_file(std::move(root), "routing.regression");
  }
  return root;
}

NodePtr settle(NodePtr root, const std::string& path, Place place, Report& report) {
  root = settle_sweeps(drop_replaced(std::move(root), path), path, place, report);
  if (find_path(path)->kind != KeyKind::method) return root;
  const std::vector<std::string> after{std::string(method_in(*root, parent_of(path)))};
  return drop_left_behind(std::move(root), parent_of(path), after);
}

NodePtr apply_settings(NodePtr root, const std::vector<std::string>& settings, Report& report) {
  std::vector<std::string> paths;
  for (const std::string_view setting : settings) {
    const std::size_t equals = setting.find('=');
    const std::string path(trimmed(setting.substr(0, equals)));
    const std::string entry = within_uncertain_keys(path);
    const Key* key = find_path(entry.empty() ? path : kUncertainKeys);
    if (equals == std::string_view::npos || path.empty()) {
      report.problem(fault::kMalformed, kSetting, setting, "expected KEY=VALUE, such as loss.curve_number=80");
    } else if (key == nullptr) {
      report.problem(fault::kUnknown, kSetting, path, unknown_path(path));
    } else {
      try {
        const NodePtr value = read_value(trimmed(setting.substr(equals + 1)), *key, report.where(kSetting, path));
        const NodePtr node = moved(*value, key->name, Source::setting);
        if (entry.empty()) {
          root = with(*root, parent_of(path), node);
          paths.push_back(path);
        } else {
          require_dropped_entry(*root, entry, *node, report.where(kSetting, path));
          root = with_uncertain_entry(*root, entry, *node);
        }
      } catch (const InputError& error) {
        report.problems(error.faults());
      }
    }
  }
  // Afterwards, so that the order of a method and its keys does not matter.
  for (const std::string& path : paths) root = settle(std::move(root), path, kSetting, report);
  return root;
}

}  // namespace spate::case_file
