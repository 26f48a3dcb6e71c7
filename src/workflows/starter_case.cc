#include "spate/workflows/starter_case.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <system_error>

#include "spate/core/error.hh"
#include "spate/formats/rainfall_file.hh"
#include "spate/formats/sheet_path.hh"
#include "spate/workflows/number_option.hh"

namespace spate {
namespace {

constexpr std::array kUsualDurationsH{0.5, 1.0, 2.0, 3.0, 6.0, 12.0, 24.0, 48.0, 72.0};
constexpr double kMadeUpAreaKm2 = 50;
constexpr std::string_view kPlaceholder = "PLACEHOLDER";

/// Pilgrim and McDermott's (1982) time of concentration, from the area alone.
double guessed_concentration_h(double area_km2) { return 0.76 * std::pow(area_km2, 0.38); }

/// Sets `key` to the path of a file as seen from the case.
void name_file(StarterCase& starter, std::string_view key, std::string_view option, const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  const fs::path& output = starter.document.path();
  const auto [file, sheet] = split_sheet(path);
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) {
    throw InputError(fault::kUnreadable, option_name(option),
                     fmt::format("found \"{:.40}\"; expected a file that exists", path.string()));
  }
  const fs::path folder = output.has_parent_path() ? output.parent_path() : ".";
  if (!fs::is_directory(folder, ignored)) {
    throw InputError(fault::kUnwritable, output.string(),
                     fmt::format("the folder {} does not exist; create it or name another", folder.string()));
  }
  starter.inputs.push_back(file);
  const std::string seen = fs::proximate(fs::absolute(file), fs::absolute(folder)).string();
  const std::size_t dot = key.rfind('.');
  const bool has_sheet_key = dot != std::string_view::npos;
  starter.document.set(key, sheet.empty() || has_sheet_key ? seen : seen + '#' + sheet);
  if (!sheet.empty() && has_sheet_key) starter.document.set(fmt::format("{}.sheet", key.substr(0, dot)), sheet);
}

void add_starter_depth(const StarterOptions& options, StarterCase& starter) {
  CaseDocument& document = starter.document;
  if (options.rainfall) {
    name_file(starter, "storm.depth.file", "rainfall", *options.rainfall);
  } else {
    starter.placeholders.emplace_back("storm.depth");
    const std::vector<std::vector<int>> depth_mm{
        {12, 22, 34, 48}, {24, 42, 64, 90}, {48, 82, 125, 175}, {66, 112, 168, 235}};
    document
        .comment_below("storm.depth",
                       "PLACEHOLDER: made-up rain. Replace these four keys with file = \"...\",\n"
                       "which takes a Bureau of Meteorology, NOAA Atlas 14 or plain table.")
        .set("storm.depth.method", "table")
        .set("storm.depth.duration_h", std::vector<double>{0.5, 3, 24, 72})
        .set("storm.depth.ari_years", std::vector{1, 10, 100, 1000})
        .set("storm.depth.depth_mm", depth_mm);
  }
  std::string_view last_key = options.rainfall ? "storm.depth.file" : "storm.depth.depth_mm";
  if (options.data_hub) {
    last_key = "storm.depth.areal_reduction";
    document.set(last_key, "arr-2019", "with the coefficients of the Data Hub file");
  } else {
    document.comment_below(last_key,
                           "areal_reduction = 0.95  # without it, the rain at a point falls on the whole area");
  }
  document.comment_below(last_key, "warming_c = 2.0  # heavier rain in a warmer climate");
}

void add_starter_pattern(const StarterOptions& options, StarterCase& starter) {
  if (options.patterns) {
    starter.document.set("storm.pattern.method", "library");
    name_file(starter, "storm.pattern.file", "patterns", *options.patterns);
  } else if (options.data_hub) {
    starter.document.set("storm.pattern.method", "library", "the patterns of the Data Hub file");
  } else {
    starter.placeholders.emplace_back("storm.pattern");
    starter.document
        .comment_below("storm.pattern",
                       "PLACEHOLDER: rain that peaks in mid-storm. For recorded patterns, use method = \"library\" "
                       "and file = \"...\".")
        .set("storm.pattern.method", "beta")
        .set("storm.pattern.alpha", 2.0)
        .set("storm.pattern.beta", 2.0);
  }
}

void add_starter_runoff(const StarterOptions& options, StarterCase& starter) {
  CaseDocument& document = starter.document;
  document.set("loss.method", "initial-continuing");
  if (options.data_hub) {
    document.comment_below("loss.method",
                           "The losses are those of the Data Hub file, unless you give initial_mm or continuing_mm_h.");
  } else {
    starter.placeholders.emplace_back("loss");
    document.set("loss.initial_mm", 10.0, kPlaceholder).set("loss.continuing_mm_h", 2.0, kPlaceholder);
  }
  starter.placeholders.emplace_back("routing");
  const CaseValue concentration_h = guessed_concentration_h(options.area_km2.value_or(kMadeUpAreaKm2));
  document
      .comment_below("routing",
                     "PLACEHOLDER: a guess from the area alone. `spate calibrate` fits the routing to recorded floods.")
      .set("routing.method", "scs")
      .set("routing.shape", "curvilinear")
      .set("routing.concentration_h", concentration_h.with_digits(3));
}

/// As a comment, since only the user can say how well each value is known.
void add_starter_uncertainty(CaseDocument& document) {
  const auto factor = [](std::string_view key, double log_sd) {
    return fmt::format(R"("{}" = {{ distribution = "lognormal", log_mean = 0, log_sd = {}, factor = true }})"
                       "\n",
                       key, log_sd);
  };
  document.comment_below(
      "",
      "\nFor a band about the floods, take the # off the lines below, and give each key your own doubt.\n"
      "A factor with a log_sd of 0.1 is within 16% or so of 1, nine times in ten.\n"
      "[uncertainty]\nrealisations = 256\nevents = 4096  # of each, for every duration\nindices = false  # true also "
      "finds which doubt matters most, and takes six times as long\n"
      "[uncertainty.keys]\n" +
          factor("storm.depth.factor", 0.1) + factor("loss.initial_mm", 0.5) + factor("loss.continuing_mm_h", 0.5) +
          factor("routing.concentration_h", 0.3));
}

CaseDocument with_duration_sweep(CaseDocument document, const std::vector<double>& duration_h) {
  document.append("sweep", {{"key", "storm.duration_h"}, {"values", duration_h}, {"envelope", true}},
                  "Every duration is simulated, and the largest flood at each AEP is reported with its duration.");
  return document;
}

/// The usual durations that the table, the patterns and the areal reduction all cover. If there are none, it gives
/// those of the table, so that validating the case says what is wrong.
std::vector<double> covered_durations(const StarterOptions& options, const CaseDocument& document) {
  std::vector<double> tabulated(kUsualDurationsH.begin(), kUsualDurationsH.end());
  if (options.rainfall) {
    const std::vector<double> listed = read_rainfall_file(*options.rainfall).table.duration_h;
    std::erase_if(tabulated, [&](double hours) { return hours < listed.front() || hours > listed.back(); });
    if (tabulated.empty()) tabulated = {listed.front()};
  }
  std::vector<double> covered;
  std::ranges::copy_if(tabulated, std::back_inserter(covered), [&](double hours) {
    try {
      static_cast<void>(with_duration_sweep(document, {hours}).validate());
      return true;
    } catch (const InputError&) {
      return false;
    }
  });
  return covered.empty() ? tabulated : covered;
}

}  // namespace

StarterCase starter_case(const StarterOptions& options) {
  kAreaOption.check(options.area_km2);
  StarterCase starter{.document = CaseDocument(options.output)};
  CaseDocument& document = starter.document;
  document
      .comment("",
               "A starter case. Replace each value marked PLACEHOLDER before you use its floods.\n"
               "`spate check` validates it and `spate run` simulates it. Paths are relative to this file.")
      .set("title", "Starter case");
  if (options.data_hub) name_file(starter, "data_hub", "data_hub", *options.data_hub);
  if (!options.area_km2) starter.placeholders.emplace_back("catchment.area_km2");
  document.set("catchment.area_km2", options.area_km2.value_or(kMadeUpAreaKm2), options.area_km2 ? "" : kPlaceholder)
      .set("simulation.series", "annual", "or \"conditional\", for the floods from rain of each AEP")
      .set("simulation.events", 200'000, "for each duration; more events narrow the sampling interval")
      .set("simulation.seed", 1)
      .set("simulation.aep", std::vector{0.5, 0.2, 0.1, 0.05, 0.02, 0.01});
  add_starter_depth(options, starter);
  add_starter_pattern(options, starter);
  add_starter_runoff(options, starter);
  starter.duration_h = covered_durations(options, document);
  document = with_duration_sweep(document, starter.duration_h);
  add_starter_uncertainty(document);
  // Validated as it will be written, so that a warning names its line.
  const Case input = CaseDocument::from_text(document.text(), options.output).validate();
  starter.warnings = input.warnings;
  starter.readings = input.readings;
  return starter;
}

}  // namespace spate
