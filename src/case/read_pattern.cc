// [storm.pattern]
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/pattern_sets.hh"
#include "case/readers.hh"
#include "spate/model/nrcs_pattern.hh"

namespace spate::case_file {
namespace {

using Numbers = std::vector<double>;

void check_ends(const Section& section, std::string_view name, const Numbers& values) {
  if (values.size() >= 2 && values.front() == 0 && values.back() == 1) return;
  section.problem(name, values.empty() ? "found an empty list; it must start at 0 and end at 1"
                                       : fmt::format("found a list from {} to {}; it must start at 0 and end at 1",
                                                     values.front(), values.back()));
}

std::optional<Numbers> read_pair(const Section& pattern, std::string_view name) {
  auto pair = pattern.numbers(name);
  if (!pair || pair->size() == 2) return pair;
  pattern.problem(name, fmt::format("found a list of {}; expected two values, for ln alpha and ln beta", pair->size()));
  return std::nullopt;
}

JointBetaPattern read_joint_beta(const Section& pattern) {
  const auto mean = read_pair(pattern, "log_mean");
  const auto sd = read_pair(pattern, "log_sd");
  const auto correlation = read_parameter(pattern, "log_correlation");
  if (!mean || !sd || !correlation) return {};
  const double far_score = quantile(Normal{}, kFarTail, Tail::upper);
  const double far = std::exp(std::max((*mean)[0] + far_score * (*sd)[0], (*mean)[1] + far_score * (*sd)[1]));
  if (const double most = pattern.key("alpha").range.max; far > most) {
    pattern.problem("log_sd", fmt::format("one shape in a million passes {:.4g}; expected shapes up to {:g}, so lower "
                                          "log_mean or log_sd, which are those of natural logarithms",
                                          far, most));
  }
  return {(*mean)[0], (*mean)[1], (*sd)[0], (*sd)[1], *correlation};
}

Pattern read_beta(const Section& pattern) {
  const bool joint = pattern.has("log_mean") || pattern.has("log_sd") || pattern.has("log_correlation");
  const bool plain = pattern.has("alpha") || pattern.has("beta");
  if (joint && plain) return {};  // already reported
  if (joint) return read_joint_beta(pattern);
  return BetaPattern{read_parameter(pattern, "alpha").value_or(1.0), read_parameter(pattern, "beta").value_or(1.0)};
}

/// Whether a storm can last more than `above` and at most `up_to`.
bool can_last(const Distribution& duration_h, double above, double up_to) {
  const auto inside = [&](double hours) { return hours > above && hours <= up_to; };
  if (const auto* fixed = std::get_if<double>(&duration_h)) return inside(*fixed);
  if (const auto* choice = std::get_if<Choice>(&duration_h)) return std::ranges::any_of(choice->values, inside);
  const Bounds ends = support(duration_h);
  return ends.max > above && ends.min < up_to;
}

LibraryPattern read_plain_library(const Section& pattern, const PatternFile& file,
                                  const std::optional<Distribution>& duration_h, Files& files) {
  const auto edges = read_rising(pattern, "group_edges_h");
  LibraryPattern library{.group_edges_h = edges.value_or(Numbers())};
  library.groups = files.pattern_groups(file, library.group_edges_h);
  if (!edges || !duration_h) return library;
  for (std::size_t g = 0; g <= edges->size(); ++g) {
    const double above = g > 0 ? (*edges)[g - 1] : 0;
    const double up_to = g < edges->size() ? (*edges)[g] : kInfinity;
    if (!(*library.groups)[g].empty() || !can_last(*duration_h, above, up_to)) continue;
    pattern.problem("group_edges_h",
                    fmt::format("storms can last over {} h{}, but the file has no pattern of such a duration; add one, "
                                "or move the edges",
                                above, g < edges->size() ? fmt::format(" and up to {} h", up_to) : ""));
  }
  return library;
}

/// Warns if more than one storm in a hundred is shorter than `listed.min`, or longer than `listed.max`, by over
/// `ratio`.
void warn_of_durations(const Section& pattern, std::string_view name, const std::optional<Distribution>& duration_h,
                       Bounds listed, double ratio) {
  if (!duration_h || listed.max == 0) return;
  constexpr double kFew = 0.01;  // the share of storms at each end whose durations are passed over
  const bool shorter = quantile(*duration_h, kFew, Tail::lower) < listed.min / ratio;
  const bool longer = quantile(*duration_h, kFew, Tail::upper) > listed.max * ratio;
  if (!shorter && !longer) return;
  const std::string span = listed.min == listed.max ? fmt::format("{:.4g} h", listed.min)
                                                    : fmt::format("{:.4g} to {:.4g} h", listed.min, listed.max);
  pattern.warn("pattern-rescaled", name,
               fmt::format("this is meant for storms of {}, and is scaled in time to fit {} ones", span,
                           !longer   ? "shorter"
                           : shorter ? "shorter and longer"
                                     : "longer"));
}

Pattern read_library(const Section& pattern, const Section& root, double area_km2,
                     const std::optional<Distribution>& duration_h, Files& files) {
  const bool from_hub = !pattern.has("file") && root.has("data_hub");
  const PatternFile* file = from_hub ? files.patterns(root, "data_hub") : files.patterns(pattern, "file");
  if (file == nullptr) {
    read_rising(pattern, "group_edges_h");
    return {};
  }
  check_format_keys(pattern, file->format);
  if (file->format == PatternFormat::plain) return read_plain_library(pattern, *file, duration_h, files);
  const PatternSet* set = choose_set(pattern, *file, area_km2);
  if (set == nullptr) return {};
  constexpr double kFarRatio = 1.5;  // the stretch in time that passes without a warning
  const std::string_view name = from_hub ? "" : "file";
  warn_of_durations(pattern, name, duration_h, {set->shortest_h, set->longest_h}, kFarRatio);
  if (file->format == PatternFormat::arr && duration_h) {
    warn_if_arr_stops_short(pattern, name, *set, quantile(*duration_h, kFarTail, Tail::upper));
  }
  if (!set->warning.empty()) pattern.warn("doubtful-pattern", name, set->warning);
  return set->pattern;
}

CurvePattern read_nrcs(const Section& pattern, const std::optional<Distribution>& duration_h) {
  const auto type = pattern.word("type");
  if (!type) return {};
  warn_of_durations(pattern, "type", duration_h, {kNrcsDurationH, kNrcsDurationH}, 1);
  return nrcs_pattern(*type).value();
}

}  // namespace

CurvePattern read_curve(const Section& section, std::string_view share) {
  auto time = read_rising(section, "time");
  auto cumulative = section.numbers(share);
  if (time) {
    check_ends(section, "time", *time);
    const auto close = std::ranges::adjacent_find(*time, [](double a, double b) { return b - a < kLeastTimeStep; });
    if (close != time->end()) {
      section.problem("time", fmt::format("found {} after {}; times must be at least 1e-6 apart", close[1], close[0]));
    }
  }
  if (cumulative) {
    if (const auto fall = std::ranges::adjacent_find(*cumulative, std::greater()); fall != cumulative->end()) {
      section.problem(share, fmt::format("found {} after {}; a running total never falls", fall[1], fall[0]));
    } else {
      check_ends(section, share, *cumulative);
    }
  }
  if (!time || !cumulative) return {};
  if (time->size() != cumulative->size()) {
    section.problem(share,
                    fmt::format("found {} values; expected {}, one for each time", cumulative->size(), time->size()));
  }
  return {std::move(*time), std::move(*cumulative)};
}

Pattern read_pattern(const Section& pattern, const Section& root, double area_km2,
                     const std::optional<Distribution>& duration_h, Files& files) {
  if (pattern.method() == "curve") return read_curve(pattern, "cumulative");
  if (pattern.method() == "beta") return read_beta(pattern);
  if (pattern.method() == "library") return read_library(pattern, root, area_km2, duration_h, files);
  if (pattern.method() == "nrcs") return read_nrcs(pattern, duration_h);
  return CurvePattern{};
}

}  // namespace spate::case_file
