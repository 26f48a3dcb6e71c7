// Numbers and inline distributions.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/readers.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

using Drawn = std::optional<Distribution>;

/// Less than this is far likelier a slip, such as a wrong unit, than a wish.
constexpr double kLeastKept = 1e-6;

/// The shapes between which a beta distribution can be inverted reliably.
constexpr double kLeastShape = 1e-3;
constexpr double kGreatestShape = 1e6;

std::optional<Bounds> read_bounds(const Section& table, bool required) {
  const std::optional<double> min = required || table.has("min") ? table.number("min") : -kInfinity;
  const std::optional<double> max = required || table.has("max") ? table.number("max") : kInfinity;
  if (!min || !max) return std::nullopt;
  if (*min < *max) return Bounds{*min, *max};
  table.problem("", fmt::format("found min = {} and max = {}; min must be below max", *min, *max));
  return std::nullopt;
}

Drawn read_beta_distribution(const Section& table, const std::optional<Bounds>& bounds) {
  const auto mean = table.number("mean");
  const auto sd = table.number("sd");
  if (!mean || !sd || !bounds) return std::nullopt;
  const double below = *mean - bounds->min;
  const double above = bounds->max - *mean;
  if (below <= 0 || above <= 0) {
    table.problem("", fmt::format("impossible beta distribution: found mean = {}; it must lie between min = {} and "
                                  "max = {}",
                                  *mean, bounds->min, bounds->max));
    return std::nullopt;
  }
  const double size = below * above / (*sd * *sd) - 1;
  const double lesser_share = std::min(below, above) / (below + above);
  if (size * lesser_share < kLeastShape) {
    table.problem("", fmt::format("impossible beta distribution: found sd = {}; with mean = {} between {} and {}, sd "
                                  "must be below {:.4g}",
                                  *sd, *mean, bounds->min, bounds->max,
                                  std::sqrt(below * above / (1 + kLeastShape / lesser_share))));
    return std::nullopt;
  }
  if (size * (1 - lesser_share) > kGreatestShape) {
    table.problem("", fmt::format("found sd = {}, which is next to nothing between {} and {}; bring min and max "
                                  "closer, or give a fixed number",
                                  *sd, bounds->min, bounds->max));
    return std::nullopt;
  }
  return Beta{*mean, *sd, *bounds};
}

Drawn read_exponential(const Section& table, const std::optional<Bounds>& bounds) {
  const auto mean = table.number("mean");
  if (mean && *mean <= 0) {
    table.problem("mean", fmt::format("found {}; the mean of an exponential distribution must be above 0", *mean));
    return std::nullopt;
  }
  return mean && bounds ? Drawn(Exponential{*mean, *bounds}) : std::nullopt;
}

Drawn read_choice(const Section& table) {
  auto values = table.numbers("values");
  if (!values) return std::nullopt;
  if (!values->empty()) return Choice{std::move(*values)};
  table.problem("values", "found an empty list; expected one or more numbers");
  return std::nullopt;
}

Drawn read_distribution(const Section& table) {
  const std::string_view kind = table.method();
  if (kind.empty()) return std::nullopt;
  if (kind == "choice") return read_choice(table);
  const std::optional<Bounds> bounds = read_bounds(table, kind == "uniform" || kind == "beta");
  if (kind == "uniform") return bounds ? Drawn(Uniform{*bounds}) : std::nullopt;
  if (kind == "beta") return read_beta_distribution(table, bounds);
  if (kind == "exponential") return read_exponential(table, bounds);

  const bool logs = kind == "lognormal";
  const auto mean = table.number(logs ? "log_mean" : "mean");
  const auto sd = table.number(logs ? "log_sd" : "sd");
  const auto shift = kind == "cube-root-normal" ? table.number("shift") : 0.0;
  if (!mean || !sd || !shift || !bounds) return std::nullopt;
  if (logs) return Lognormal{*mean, *sd, *bounds};
  if (kind == "normal") return Normal{*mean, *sd, *bounds};
  return CubeRootNormal{*shift, *mean, *sd, *bounds};
}

/// Why the distribution does not suit the key. Empty if it does.
std::string unsuited(const Distribution& distribution, const Key& key) {
  const Range& range = key.range;
  const Bounds ends = support(distribution);
  if (std::holds_alternative<Choice>(distribution)) {
    if (ends.min >= range.min && ends.max <= range.max) return "";
    return fmt::format("found the value {}; expected values{}", ends.min < range.min ? ends.min : ends.max,
                       span_of(key));
  }
  if (const double kept = kept_probability(distribution); !(kept >= kLeastKept)) {
    return fmt::format(
        "min and max keep next to nothing of the distribution ({:.2g} of it); widen them, or check "
        "its other keys",
        std::max(kept, 0.0));
  }
  const bool low = ends.min < range.floor;
  const bool high = ends.max > range.ceiling;
  if (low && high) {
    return fmt::format(
        "the distribution can leave the range {0:g} to {1:g}; give it a min of {0:g} or more and a max "
        "of {1:g} or less",
        range.floor, range.ceiling);
  }
  if (low) return fmt::format("the distribution can go below {0:g}; give it a min of {0:g} or more", range.floor);
  if (high) return fmt::format("the distribution can go above {0:g}; give it a max of {0:g} or less", range.ceiling);

  if (ends.max > range.max) {
    if (const double far = quantile(distribution, kFarTail, Tail::upper); !(far <= range.max)) {
      return fmt::format(
          "one draw in a million passes {:.4g}; expected values{}, so narrow the distribution or give "
          "it a max",
          far, span_of(key));
    }
  }
  // A tail may come near zero, as an exponential's does, but not the bulk of the distribution.
  if (ends.min < range.min && median(distribution) < range.min) {
    return fmt::format("half of the draws are below {:.4g}; expected values{}", median(distribution), span_of(key));
  }
  return "";
}

}  // namespace

std::optional<Distribution> read_suited(const Section& table, const Key& key) {
  Drawn distribution = read_distribution(table);
  if (!distribution) return std::nullopt;
  std::string message = unsuited(*distribution, key);
  if (message.empty()) return distribution;
  table.problem("", std::move(message));
  return std::nullopt;
}

std::optional<Distribution> read_parameter(const Section& section, std::string_view name) {
  const Node* node = section.given(name);
  if (node == nullptr || !is<Table>(*node)) return section.number(name);
  return read_suited(section.section(name), section.key(name));
}

std::optional<std::vector<Distribution>> read_parameters(const Section& section, std::string_view name) {
  const Node* list = section.value(name);
  if (list == nullptr) return std::nullopt;
  const Key& key = section.key(name);
  if (!is<List>(*list)) {
    section.mismatch(key, *list);
    return std::nullopt;
  }
  std::vector<Distribution> all;
  for (std::size_t i = 0; i < list->children.size() && !section.report().full(); ++i) {
    const Node& item = *list->children[i];
    Drawn read = is<Table>(item) ? read_suited(section.item(name, i), key) : Drawn(section.number_in(key, item));
    if (read) all.push_back(std::move(*read));
  }
  if (all.size() < list->children.size()) return std::nullopt;
  return all;
}

bool is_derived(const Section& section, std::string_view name) {
  return lists(section.key(name).choices, text_of(section.given(name)));
}

std::optional<std::vector<double>> read_rising(const Section& section, std::string_view name) {
  auto values = section.numbers(name);
  if (!values) return std::nullopt;
  const auto fall = std::ranges::adjacent_find(*values, std::greater_equal());
  if (fall == values->end()) return values;
  section.problem(name, fmt::format("found {} after {}; each value must be above the one before", fall[1], fall[0]));
  return std::nullopt;
}

}  // namespace spate::case_file
