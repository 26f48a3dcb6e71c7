// Typed values as nodes of a case.
#include <cmath>

#include "case/node.hh"
#include "spate/case/document.hh"
#include "spate/core/text.hh"

namespace spate {
namespace {

using case_file::Node;
using case_file::NodePtr;
using case_file::share;

/// A whole number is written without a point, as people write it.
NodePtr number_node(double number) {
  constexpr double kLargestWhole = 1e15;  // below 2⁵³, so exact either way
  if (std::abs(number) < kLargestWhole && number == std::floor(number)) {
    return share({.value = static_cast<std::int64_t>(number)});
  }
  return share({.value = number});
}

NodePtr rounded_node(const Node& node, int digits) {
  Node copy = node;
  if (const auto number = number_of(node)) copy.value = number_node(significant(*number, digits))->value;
  for (NodePtr& inner : copy.children) inner = rounded_node(*inner, digits);
  return share(std::move(copy));
}

CaseValue distribution_table(std::string_view kind, CaseValue::Entries entries, Bounds bounds = {}) {
  entries.insert(entries.begin(), {"distribution", kind});
  if (std::isfinite(bounds.min)) entries.emplace_back("min", bounds.min);
  if (std::isfinite(bounds.max)) entries.emplace_back("max", bounds.max);
  return CaseValue::table(entries);
}

CaseValue distribution_value(const Distribution& distribution) {
  return std::visit(
      Overloaded{[](double number) { return CaseValue(number); },
                 [](const Uniform& d) { return distribution_table("uniform", {}, d.bounds); },
                 [](const Normal& d) {
                   return distribution_table("normal", {{"mean", d.mean}, {"sd", d.sd}}, d.bounds);
                 },
                 [](const Lognormal& d) {
                   return distribution_table("lognormal", {{"log_mean", d.log_mean}, {"log_sd", d.log_sd}}, d.bounds);
                 },
                 [](const Exponential& d) {
                   return distribution_table("exponential", {{"mean", d.mean}}, d.bounds);
                 },
                 [](const CubeRootNormal& d) {
                   return distribution_table("cube-root-normal", {{"shift", d.shift}, {"mean", d.mean}, {"sd", d.sd}},
                                             d.bounds);
                 },
                 [](const Beta& d) {
                   return distribution_table("beta", {{"mean", d.mean}, {"sd", d.sd}}, d.bounds);
                 },
                 [](const Choice& d) {
                   return distribution_table("choice", {{"values", d.values}});
                 }},
      distribution);
}

}  // namespace

CaseValue::CaseValue(double number) : node_(number_node(number)) {}

CaseValue::CaseValue(bool flag) : node_(share({.value = flag})) {}

CaseValue::CaseValue(std::string_view text) : node_(share({.value = std::string(text)})) {}

CaseValue::CaseValue(const Distribution& distribution) : CaseValue(distribution_value(distribution)) {}

CaseValue CaseValue::whole(std::int64_t number) { return CaseValue(share({.value = number})); }

CaseValue CaseValue::list(const std::vector<CaseValue>& items) {
  Node node{.value = case_file::List{}};
  for (const CaseValue& item : items) node.children.push_back(moved(*item.node_, "", case_file::Source::file));
  return CaseValue(share(std::move(node)));
}

CaseValue CaseValue::table(const Entries& entries) {
  NodePtr node = share({});
  for (const auto& [name, value] : entries) node = with(*node, "", moved(*value.node_, name, case_file::Source::file));
  return CaseValue(node);
}

CaseValue CaseValue::with_digits(int digits) const { return CaseValue(rounded_node(*node_, digits)); }

std::optional<double> CaseValue::number() const { return number_of(*node_); }

std::string CaseValue::text() const { return toml_value(*node_); }

}  // namespace spate
