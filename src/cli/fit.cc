// spate fit
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "command.hh"
#include "fit_report.hh"
#include "inputs.hh"
#include "spate/core/error.hh"

namespace spate::cli {
namespace {

constexpr std::size_t kMostAeps = 100;

/// The words of an option that may be repeated, or hold a list with commas.
std::vector<std::string> listed(const Arguments& arguments, const std::string& option) {
  std::vector<std::string> words;
  for (const std::string& list : arguments.all(option)) {
    words.emplace_back();
    for (const char c : list) {
      if (c == ',') {
        words.emplace_back();
      } else if (c != ' ' || !words.back().empty()) {
        words.back() += c;
      }
    }
  }
  return words;
}

template <class Choice>
std::string names_of(std::span<const Choice> all) {
  std::vector<std::string_view> names;
  for (const Choice choice : all) names.push_back(name(choice));
  return fmt::to_string(fmt::join(names, ", "));
}

/// Those that the option names, or all if it is absent.
template <class Choice>
std::vector<Choice> chosen(const Arguments& arguments, const std::string& option, std::span<const Choice> all) {
  if (!arguments.has(option)) return {all.begin(), all.end()};
  std::vector<Choice> choices;
  for (const std::string& word : listed(arguments, option)) {
    const auto found = std::ranges::find(all, column_key(word), [](Choice each) { return column_key(name(each)); });
    if (found == all.end()) {
      throw InputError(option, fmt::format("found \"{:.40}\"; expected one of {}", word, names_of(all)));
    }
    if (std::ranges::count(choices, *found) == 0) choices.push_back(*found);
  }
  return choices;
}

std::vector<double> aeps(const Arguments& arguments) {
  if (!arguments.has("--aep")) return {0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002};
  std::vector<double> all;
  for (const std::string& word : listed(arguments, "--aep")) all.push_back(parse_aep(word));
  if (all.size() > kMostAeps) {
    throw InputError("--aep", fmt::format("found {} probabilities; the limit is {}", all.size(), kMostAeps));
  }
  return all;
}

std::optional<double> parse_level(std::string_view text) {
  const std::optional<double> level = plain_number(text);
  return level && *level > 0 && *level < 1 ? level : std::nullopt;
}

std::optional<int> parse_month_number(std::string_view text) {
  const std::uint64_t month = whole_number(text).value_or(0);
  return month >= 1 && month <= 12 ? std::optional(static_cast<int>(month)) : std::nullopt;
}

PeakOptions peak_options(const Arguments& arguments) {
  PeakOptions options{.date_order = date_order_option(arguments),
                      .year_start_month = word_option(arguments, "--year-start-month", parse_month_number, "1 to 12"),
                      .keep_codes = arguments.all("--keep-code"),
                      .exclude_codes = arguments.all("--exclude-code")};
  if (arguments.has("--column")) options.column = arguments.one("--column");
  if (arguments.has("--station")) options.station = arguments.one("--station");
  return options;
}

AssessedFit assess(Family family, Estimator estimator, const FitReport& report) {
  const std::vector<double>& peaks = report.file.peaks;
  AssessedFit result{.fit = fit(family, estimator, peaks)};
  if (!result.fit.failure.empty()) return result;
  for (const double aep : report.aep) result.quantiles.push_back(flood(result.fit, aep));
  if (!std::ranges::all_of(result.quantiles, [](double quantile) { return std::isfinite(quantile); })) {
    return {.fit = {.family = family, .estimator = estimator, .failure = "its floods are too large to compute"}};
  }
  result.goodness = goodness(result.fit, peaks);
  if (report.confidence) result.limits = confidence_limits(result.fit, peaks.size(), report.aep, *report.confidence);
  return result;
}

/// Less is better. Of the statistics, only the K-S distance is on one scale for all distributions and estimators.
std::tuple<bool, int, double> standing(const AssessedFit& each) {
  const Goodness& tests = each.goodness;
  const double distance = tests.kolmogorov_smirnov.statistic;
  // Rounded, so that a change of unit does not reorder fits that are the same.
  return {
      !each.fit.failure.empty(),
      -(int{tests.chi_square.accepted} + int{tests.plot_correlation.accepted} + int{tests.kolmogorov_smirnov.accepted}),
      std::round(1e9 * (std::isnan(distance) ? 1 : distance))};
}

/// Such a fit calls an observed flood impossible, which no test's p-value makes plain.
void warn_of_bounds(FitReport& report) {
  const double largest = std::ranges::max(report.file.peaks);
  std::vector<std::string> bounded;
  for (const AssessedFit& each : report.fits) {
    if (!each.fit.failure.empty() || exceedance(each.fit, largest) > 0) continue;
    bounded.push_back(fmt::format("{} by {}", name(each.fit.family), name(each.fit.estimator)));
  }
  if (bounded.empty()) return;
  report.warnings.push_back(fmt::format("the largest peak, {:g}, is beyond the reach of {}; do not use for rare floods",
                                        largest, fmt::join(bounded, ", ")));
}

int fit_peaks(const Arguments& arguments, const Console& console) {
  const std::vector<Family> families = chosen(arguments, "--distribution", all_families());
  const std::vector<Estimator> estimators = chosen(arguments, "--method", all_estimators());
  FitReport report{
      .path = arguments.one("FILE"),
      .aep = aeps(arguments),
      .confidence = word_option(arguments, "--confidence", parse_level, "a level between 0 and 1, such as 0.9")};
  report.file = read_peak_file(report.path, peak_options(arguments));
  report.warnings = report.file.warnings;
  for (const Family family : families) {
    for (const Estimator estimator : estimators) report.fits.push_back(assess(family, estimator, report));
  }
  std::ranges::stable_sort(report.fits, {}, standing);
  warn_of_bounds(report);
  console.json() ? print_fits_json(console, report) : print_fits(console, report);
  console.flush();
  console.warn(report.warnings);
  return 0;
}

}  // namespace

Command fit_command() {
  constexpr auto kValue = Option::Kind::value;
  constexpr auto kRepeated = Option::Kind::repeated;
  return {
      "fit",
      "Fit distributions to observed annual peaks, and rank them",
      "  spate fit peaks.csv\n"
      "  spate fit peaks.csv --distribution gev --method l-moments --aep 0.1,0.01 --confidence 0.9\n"
      "  spate fit usgs-peaks.txt --exclude-code 6,C",
      {{Option::Kind::positional, "FILE", "", "Annual peaks: a table, or a USGS file as RDB or WATSTORE"},
       {kRepeated, "--distribution", "NAME", names_of(all_families()) + "; may be repeated; by default all"},
       {kRepeated, "--method", "NAME", names_of(all_estimators()) + "; may be repeated; by default all"},
       {kRepeated, "--aep", "P,P,...", "The floods' annual exceedance probabilities; by default 0.5 to 0.002"},
       {kValue, "--confidence", "C", "Add confidence limits at this level, such as 0.9"},
       {kValue, "--column", "NAME", "The column of peaks, by name or number, if there are several"},
       {kValue, "--station", "ID", "The station, if there are several"},
       {kRepeated, "--exclude-code", "CODE", "Leave out peaks with this USGS code, such as 6 (regulated)"},
       {kRepeated, "--keep-code", "CODE", "Keep peaks with code 3 (dam failure), 7 (historic) or O (opportunistic)"},
       {kValue, "--year-start-month", "M", "The month, 1 to 12, that starts the year of dated peaks"},
       date_order_option()},
      fit_peaks};
}

}  // namespace spate::cli
