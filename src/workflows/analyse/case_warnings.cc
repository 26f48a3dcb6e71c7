// The warnings of an analysis that stay with its case, so that they reach whoever reads a result.
#include <fmt/format.h>

#include <filesystem>
#include <string>
#include <vector>

#include "spate/core/text.hh"
#include "spate/model/continuous.hh"
#include "spate/model/keys.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

constexpr std::string_view kGivenByRun = "poor-fit mean-flows extrapolated-rain";

/// These tell how a file was read, and leave no doubt about its values.
constexpr std::string_view kOfReading = "assumed-encoding footer summary-row summer-time unused-cards unused-column";

/// The case may go to another machine, so it names a file without its folder.
std::string portable_line(const Diagnostic& warning, const std::vector<std::filesystem::path>& inputs) {
  const std::string place = warning.place();
  for (const std::filesystem::path& input : inputs) {
    if (place.starts_with(input.string()))
      return warning.at(input.filename().string() + place.substr(input.string().size())).line();
  }
  return warning.line();
}

std::vector<std::string> continuous_lines(const OptionSpelling& spelling, const Analysis& analysis) {
  std::vector<std::string> lines;
  for (const Diagnostic& warning : (spelling ? analysis.warnings.spelled(spelling) : analysis.warnings).values()) {
    const std::string& code = warning.code();
    if (code != "suspect-stretch" && !lists(kGivenByRun, code) && !lists(kOfReading, code))
      lines.push_back(printable(portable_line(warning, analysis.folder.inputs)));
  }
  if (const std::vector<Suspect>& suspects = analysis.input.suspects; !suspects.empty()) {
    lines.push_back(fmt::format("the record is suspect in {}, first from {}: {}",
                                counted(static_cast<double>(suspects.size()), "place"),
                                stretch_text(analysis.input.record, suspects.front().steps), suspects.front().reason));
  }
  return lines;
}

}  // namespace

void add_case_warnings(const OptionSpelling& spelling, Analysis& analysis) {
  const Record& record = analysis.input.record;
  std::vector<std::string> lines;
  if (analysis.method == ContinuousOptions::kName) {
    lines = continuous_lines(spelling, analysis);
  } else if (!record.flow_m3s.empty() && step_h(record) > 1) {
    lines = {fmt::format("the case is calibrated on {} flows, so its floods are not peaks", mean_over(step_h(record)))};
  }
  if (lines.empty()) return;
  analysis.folder.document.set("warnings", lines)
      .comment("warnings", "Every run and report repeats these. Delete each once it is dealt with.");
}

}  // namespace spate::record_analysis
