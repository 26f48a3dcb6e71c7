// The type and range of each kind of value.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/section.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

bool is_aep(const Key& key) { return key.name == "aep"; }

/// False for NaN. An AEP of 1 is no flood at all, so that one end is open.
bool in_range(const Key& key, double number) {
  return number >= key.range.min && number <= key.range.max && !(is_aep(key) && number == 1);
}

std::string aep_advice(double number) {
  if (number < 1 || !std::isfinite(number)) return "";
  const std::string percent = number < 100 ? fmt::format("{:g}% is {:g}", number, number / 100) : "";
  const std::string period = number > 1 ? fmt::format("1 in {:g} years is {:g}", number, 1 / number) : "";
  return fmt::format(", not a return period or a percentage: {}{}{}", period,
                     period.empty() || percent.empty() ? "" : ", and ", percent);
}

}  // namespace

void Section::mismatch(const Key& key, const Node& node) const {
  std::string message = fmt::format("{}; expected {}", found(node), expectation(key));
  if (const std::optional<double> number = number_of(node); number && is_aep(key)) {
    message = fmt::format("{}; expected a probability from {:g} to below 1{}", found(node), key.range.min,
                          aep_advice(*number));
  } else if (number && key.kind != KeyKind::table) {
    message += fmt::format(" ({})", key.help);
  } else if (const std::string_view meant = nearest(text_of(&node), words(key.choices)); !meant.empty()) {
    message += fmt::format("; did you mean {}?", meant);
  }
  problem(key.name, std::move(message), &node);
}

std::optional<std::string_view> Section::word(std::string_view name) const {
  const Node* node = value(name);
  if (node == nullptr) return std::nullopt;
  if (lists(key(name).choices, text_of(node))) return text_of(node);
  mismatch(key(name), *node);
  return std::nullopt;
}

std::optional<std::string> Section::text(std::string_view name) const {
  const Node* node = value_of_type<std::string>(name);
  if (node == nullptr) return std::nullopt;
  if (text_of(node).find('\0') == std::string_view::npos) return std::string(text_of(node));
  problem(name, "found a NUL character; remove it");
  return std::nullopt;
}

std::optional<std::string> Section::name_or_number(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  const auto* number = std::get_if<std::int64_t>(&given(name)->value);
  return number != nullptr ? std::to_string(*number) : text(name);
}

std::optional<std::vector<std::string>> Section::texts(std::string_view name) const {
  const Node* list = value_of_type<List>(name);
  if (list == nullptr) return std::nullopt;
  std::vector<std::string> all;
  for (const NodePtr& item : list->children) {
    if (!is<std::string>(*item) || text_of(item.get()).find('\0') != std::string_view::npos) {
      mismatch(key(name), *item);
      return std::nullopt;
    }
    all.emplace_back(text_of(item.get()));
  }
  return all;
}

std::optional<bool> Section::flag(std::string_view name) const {
  const Node* node = value_of_type<bool>(name);
  return node == nullptr ? std::nullopt : std::optional(std::get<bool>(node->value));
}

std::optional<std::uint64_t> Section::whole(std::string_view name) const {
  const Node* node = value(name);
  const std::optional<double> real = node == nullptr ? std::nullopt : number_in(key(name), *node);
  if (!real) return std::nullopt;
  if (const auto* exact = std::get_if<std::int64_t>(&node->value)) return *exact;
  if (*real == std::floor(*real)) return static_cast<std::uint64_t>(*real);
  mismatch(key(name), *node);
  return std::nullopt;
}

std::optional<double> Section::number_in(const Key& declared, const Node& node) const {
  const std::optional<double> real = number_of(node);
  if (real && in_range(declared, *real)) return real;
  mismatch(declared, node);
  return std::nullopt;
}

std::optional<double> Section::number(std::string_view name) const {
  const Node* node = value(name);
  return node == nullptr ? std::nullopt : number_in(key(name), *node);
}

std::optional<std::vector<double>> Section::numbers_in(const Key& declared, const Node& list) const {
  std::vector<double> all;
  all.reserve(list.children.size());
  for (const NodePtr& item : list.children) {
    const std::optional<double> real = number_in(declared, *item);
    if (!real) return std::nullopt;  // the rest of the list is most likely wrong in the same way
    all.push_back(*real);
  }
  return all;
}

std::optional<std::vector<double>> Section::numbers(std::string_view name) const {
  const Node* node = value(name);
  if (node == nullptr) return std::nullopt;
  if (is<List>(*node)) return numbers_in(key(name), *node);
  const std::optional<double> lone = number_in(key(name), *node);
  return lone ? std::optional(std::vector{*lone}) : std::nullopt;
}

std::optional<std::vector<std::vector<double>>> Section::rows(std::string_view name) const {
  const Node* list = value_of_type<List>(name);
  if (list == nullptr) return std::nullopt;
  const Key& declared = key(name);
  std::vector<std::vector<double>> all;
  all.reserve(list->children.size());
  for (const NodePtr& row : list->children) {
    if (!is<List>(*row)) {
      mismatch(declared, *row);
      return std::nullopt;
    }
    if (auto cells = numbers_in(declared, *row)) all.push_back(std::move(*cells));
  }
  if (all.size() < list->children.size()) return std::nullopt;
  return all;
}

}  // namespace spate::case_file
