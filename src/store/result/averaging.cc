// /averaging_h: which scenarios' floods are means over a step of their record, and not peaks.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "store/result/parts.hh"

namespace spate {

std::string flow_kind(std::optional<double> averaging_h) {
  return averaging_h ? mean_over(*averaging_h) : std::string(kPeakKind);
}

namespace result {

void write_averaging(Frame& frame, const Study& study) {
  if (!study.scenario(kBaseRun).continuous) return;
  std::vector<double> hours;
  std::set<std::string> kinds;  // a sweep over records may have several
  for (std::size_t i = 0; i < frame.scenario.shape().at(0); ++i) {
    const std::optional<double> each = averaging_h(study.scenario(i).continuous.value());
    hours.push_back(each.value_or(kNan));
    kinds.insert(flow_kind(each));
  }
  frame.flow_kind = fmt::to_string(fmt::join(kinds, " or "));
  if (frame.flow_kind == kPeakKind) return;
  frame.root.set_text("flow_kind", frame.flow_kind);
  frame.root.add<double>({"averaging_h", "h", "time over which the floods are means; NaN for peaks"}, {frame.scenario})
      .write(0, hours);
}

std::string long_name(const Frame& frame, std::string_view meaning) {
  std::string name(meaning);
  if (const std::size_t at = name.find("peak flow"); at != std::string::npos)
    name.replace(at, kPeakKind.size(), frame.flow_kind);
  return name;
}

PartReader averaging_reader(const h5::Group& root, const ResultHeader& header) {
  return [array = root.dataset("averaging_h", {header.scenarios})](std::size_t first,
                                                                   std::span<StoredScenario> scenarios) {
    const auto hours = array.read<double>(first, scenarios.size());
    for (std::size_t i = 0; i < scenarios.size(); ++i) {
      if (!std::isnan(hours[i])) scenarios[i].averaging_h = hours[i];
    }
  };
}

}  // namespace result
}  // namespace spate
