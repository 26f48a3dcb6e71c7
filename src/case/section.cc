// Which keys a table has, lacks and should not have. Their values are read in section_values.cc.
#include "case/section.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "case/wording.hh"

namespace spate::case_file {

const Node* fallback(const Key& key) {
  static const std::vector<NodePtr> kParsed = [] {
    std::vector<NodePtr> parsed;
    for (const Key& each : all_keys()) {
      parsed.push_back(each.fallback.empty() ? nullptr : parse_value(each.fallback, "default", Source::setting));
      if (parsed.back()) parsed.back() = moved(*parsed.back(), each.name, Source::file);
    }
    return parsed;
  }();
  return kParsed[&key - all_keys().data()].get();
}

Section::Section(const Node* node, std::string path, std::span<const Key> keys, const SweptMethods& swept,
                 Report& report)
    : node_(node), path_(std::move(path)), keys_(keys), swept_(&swept), report_(&report) {
  if (node_ == nullptr) return;
  if (find_key(keys_, "sheet") != nullptr && has("sheet") && !has("file")) {
    problem(fault::kConflict, "sheet", "applies only with file; leave it out");
  }
  const Key* selector = method_key(keys_);
  // A file implies the one method that reads it.
  if (const Key* file = find_key(keys_, "file"); file != nullptr && selector != nullptr && has("file") &&
                                                 !has(selector->name) && words(file->methods).size() == 1) {
    method_ = file->methods;
    check_names();
    return;
  }
  const bool settled = selector != nullptr && (has(selector->name) || !selector->fallback.empty());
  if (settled) method_ = word(selector->name).value_or("");
  check_names();
  // Only now is it known whether a missing method is merely misspelt.
  if (selector != nullptr && !settled) method_ = word(selector->name).value_or("");
}

bool Section::in_use(const Key& declared) const {
  if (method_.empty() || applies(declared, method_)) return true;
  const auto swept = swept_->find(path_);
  return swept != swept_->end() &&
         std::ranges::any_of(swept->second, [&](const std::string& other) { return applies(declared, other); });
}

void Section::check_names() {
  for (const NodePtr& node : node_->children) {
    if (report_->full()) return;
    const Key* declared = find_key(keys_, node->name);
    if (declared == nullptr) {
      std::vector<std::string_view> known;
      for (const Key& each : keys_) {
        if (in_use(each)) known.push_back(each.name);
      }
      misspelt_.push_back(nearest(node->name, known));
      problem(fault::kUnknown, node->name, unknown_key(node->name, known), node.get());
    } else if (!in_use(*declared)) {
      const std::string_view selector = method_key(keys_)->name;
      problem(fault::kConflict, node->name,
              fmt::format("this key belongs to {0} {1}, but the {0} is {2}; remove it or change the {0}", selector,
                          either(words(declared->methods)), method_));
    } else if (!declared->replaces.empty()) {
      check_rivals(*declared, *node);
    }
  }
}

void Section::check_rivals(const Key& declared, const Node& node) const {
  for (const NodePtr& earlier : node_->children) {
    if (earlier.get() == &node) return;
    if (lists(declared.replaces, earlier->name) && in_use(key(earlier->name))) {
      problem(fault::kConflict, node.name,
              fmt::format("found both {} and {}; give one or the other", earlier->name, node.name));
      return;
    }
  }
}

const Key& Section::key(std::string_view name) const {
  const Key* declared = find_key(keys_, name);
  if (declared == nullptr) throw std::logic_error("undeclared key " + dotted(path_, name));
  return *declared;
}

const Node* Section::given(std::string_view name) const { return node_ == nullptr ? nullptr : child(*node_, name); }

bool Section::misspelt(std::string_view name) const {
  return node_ == nullptr || std::ranges::find(misspelt_, name) != misspelt_.end();
}

const Node* Section::value(std::string_view name) const {
  if (node_ == nullptr) return nullptr;
  if (const Node* node = given(name)) return node;
  const Key& declared = key(name);
  if (const Node* node = fallback(declared)) return node;

  const std::vector<std::string_view> rivals = words(declared.replaces);
  if (misspelt(name) || std::ranges::any_of(rivals, [&](std::string_view rival) { return misspelt(rival); })) {
    return nullptr;
  }
  const bool open = !rivals.empty() && std::ranges::none_of(rivals, [&](std::string_view rival) { return has(rival); });
  problem(fault::kMissing, name,
          fmt::format("missing; give {}: {}{}", declared.help, expectation(declared),
                      open ? fmt::format(" (or use {})", fmt::join(rivals, ", ")) : ""));
  return nullptr;
}

Section Section::section(std::string_view name) const {
  const Key& declared = key(name);
  std::string path = dotted(path_, name);
  const std::span<const Key> keys = keys_of(declared.kind == KeyKind::parameter ? kDistributionTable : path);
  return {value_of_type<Table>(name), std::move(path), keys, *swept_, *report_};
}

std::vector<Section> Section::sections(std::string_view name) const {
  std::vector<Section> all;
  const Node* list = value_of_type<List>(name);
  if (list == nullptr) return all;
  const std::string path = dotted(path_, name);
  for (const NodePtr& item : list->children) {
    if (is<Table>(*item)) {
      all.emplace_back(item.get(), path, keys_of(path), *swept_, *report_);
    } else {
      mismatch(key(name), *item);
    }
  }
  return all;
}

Section Section::item(std::string_view name, std::size_t index) const {
  return {given(name)->children.at(index).get(), fmt::format("{}[{}]", dotted(path_, name), index + 1),
          keys_of(kDistributionTable), *swept_, *report_};
}

Place Section::place_of(std::string_view name, const Node* at) const {
  if (at == nullptr) at = name.empty() ? node_ : given(name);
  if (at != nullptr) return last_change(*at);
  if (node_ == nullptr) return {};
  // A key is missing because of the method, which a setting or a sweep may have changed.
  const Key* selector = method_key(keys_);
  const Node* chosen = selector == nullptr ? nullptr : given(selector->name);
  return chosen != nullptr && chosen->place.source != Source::file ? chosen->place : node_->place;
}

void Section::problem(std::string_view name, std::string message, const Node* at) const {
  problem(fault::kBadValue, name, std::move(message), at);
}

void Section::problem(std::string_view code, std::string_view name, std::string message, const Node* at) const {
  report_->problem(code, place_of(name, at), dotted(path_, name), std::move(message));
}

void Section::warn(std::string_view code, std::string_view name, std::string message, const Node* at) const {
  report_->warn(code, place_of(name, at), dotted(path_, name), std::move(message));
}

}  // namespace spate::case_file
