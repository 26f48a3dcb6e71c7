// [storm.depth] with method = "gumbel-moments". Its fitted curves go wild outside the durations they were fitted to.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "case/readers.hh"
#include "spate/core/units.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostCoefficients = 8;
/// Steps in log duration at which the formulae are checked. They are smooth, so a few show where they go wrong.
constexpr int kDurationsTried = 16;

struct Moments {
  double mean_mm = 0;
  double sd_mm = 0;
};

Moments moments_at(const GumbelMomentsDepth& depth, double duration_h) {
  const double minutes = 60 * duration_h;
  double log_sd = 0;
  for (std::size_t i = depth.log_sd_coefficients.size(); i-- > 0;) {
    log_sd = log_sd * std::log(minutes) + depth.log_sd_coefficients[i];
  }
  return {depth.a * std::pow(std::log(minutes / depth.b), depth.c), std::exp(log_sd)};
}

double depth_mm(const Moments& moments, double aep) {
  const double score = std::sqrt(6.0) / std::numbers::pi * (std::log(ari_from_aep(aep)) - std::numbers::egamma);
  return moments.mean_mm + score * moments.sd_mm;
}

/// Why the curves are doubtful at this duration. Empty if they are not.
std::string doubt(const GumbelMomentsDepth& depth, double duration_h) {
  const Moments here = moments_at(depth, duration_h);
  if (here.sd_mm > here.mean_mm) {
    return fmt::format("at {:.4g} h the depth's standard deviation, {:.4g} mm, is above its mean, {:.4g} mm",
                       duration_h, here.sd_mm, here.mean_mm);
  }
  constexpr double kSlightlyLonger = 1.01;
  const Moments later = moments_at(depth, kSlightlyLonger * duration_h);
  for (const double aep : {0.5, 0.001}) {
    if (depth_mm(later, aep) < depth_mm(here, aep)) {
      return fmt::format("the depth with AEP {} falls with duration at {:.4g} h", aep, duration_h);
    }
  }
  return "";
}

void check_durations(const Section& section, const Section& storm, const GumbelMomentsDepth& depth,
                     const Distribution& duration_h) {
  const Bounds ends = support(duration_h);
  if (60 * ends.min <= depth.b) {
    storm.problem("duration_h",
                  fmt::format("storms can last {:g} h, but the mean depth a·ln(minutes/b)^c needs more than "
                              "b = {} minutes; keep the duration above {:g} h",
                              ends.min, depth.b, depth.b / 60));
    return;
  }
  const double longest = std::isfinite(ends.max) ? ends.max : quantile(duration_h, kFarTail, Tail::upper);
  const double most_mm = section.key("depth_mm").range.max;
  std::string first_doubt;
  for (int i = 0; i <= (longest > ends.min ? kDurationsTried : 0); ++i) {
    const double hours = ends.min * std::pow(longest / ends.min, static_cast<double>(i) / kDurationsTried);
    const Moments moments = moments_at(depth, hours);
    if (const bool mean = !(moments.mean_mm <= most_mm); mean || !(moments.sd_mm <= most_mm)) {
      section.problem(mean ? "mean_coefficients" : "log_sd_coefficients",
                      fmt::format("they give {:.4g} mm at {:.4g} h; expected at most {:g} mm, so check their order, or "
                                  "keep to the durations that they were fitted to",
                                  mean ? moments.mean_mm : moments.sd_mm, hours, most_mm));
      return;
    }
    if (first_doubt.empty()) first_doubt = doubt(depth, hours);
  }
  if (first_doubt.empty()) return;
  section.warn("depth-formula-range", "log_sd_coefficients",
               first_doubt + "; keep to the durations that the coefficients were fitted to");
}

std::optional<std::vector<double>> read_mean(const Section& depth) {
  constexpr std::string_view kName = "mean_coefficients";
  auto mean = depth.numbers(kName);
  if (!mean || (mean->size() == 3 && (*mean)[0] > 0 && (*mean)[1] > 0)) return mean;
  depth.problem(kName, mean->size() == 3 ? "found 0; a and b in the mean depth a·ln(minutes/b)^c must be above 0"
                                         : fmt::format("found a list of {}; expected three values, {}", mean->size(),
                                                       depth.key(kName).help));
  return std::nullopt;
}

std::optional<std::vector<double>> read_log_sd(const Section& depth) {
  auto log_sd = depth.numbers("log_sd_coefficients");
  if (!log_sd || (!log_sd->empty() && log_sd->size() <= kMostCoefficients)) return log_sd;
  depth.problem("log_sd_coefficients", fmt::format("found a list of {}; expected 1 to {} values, the constant first",
                                                   log_sd->size(), kMostCoefficients));
  return std::nullopt;
}

}  // namespace

GumbelMomentsDepth read_gumbel_moments(const Section& depth, const Section& storm,
                                       const std::optional<Distribution>& duration_h) {
  const auto mean = read_mean(depth);
  const auto log_sd = read_log_sd(depth);
  if (!mean || !log_sd) return {};
  GumbelMomentsDepth read{(*mean)[0], (*mean)[1], (*mean)[2], *log_sd};
  if (duration_h) check_durations(depth, storm, read, *duration_h);
  return read;
}

}  // namespace spate::case_file
