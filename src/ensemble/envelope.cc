#include "spate/ensemble/envelope.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ensemble/some_of.hh"

namespace spate {
namespace {

/// The envelopes whose critical value is at one end of the sweep.
struct End {
  std::string_view which, beyond;
  const SweepValue* value = nullptr;
  std::set<double, std::greater<>> aep;
  std::size_t count = 0;
  std::vector<std::string> first_labels;
};

/// By value, whatever the order of the list. Words have no ends.
std::vector<End> ends_of(const Sweep& sweep) {
  if (!is_numeric(sweep, 0)) return {};
  const auto number = [](const std::vector<SweepValue>& setting) { return setting.front().number; };
  return {{"least", "below", &std::ranges::min_element(sweep.values, {}, number)->front()},
          {"greatest", "above", &std::ranges::max_element(sweep.values, {}, number)->front()}};
}

std::string other_label(const Study& study, std::size_t place, std::size_t scenario) {
  const std::vector<std::size_t> chosen = settings(study, scenario);
  std::vector<std::string_view> labels;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (i != place) labels.emplace_back(study.sweeps[i].labels[chosen[i]]);
  }
  return labels.empty() ? "base" : fmt::to_string(fmt::join(labels, ", "));
}

/// Here `at_end` only says that no other value gives the same flood.
Envelope largest(const Study& study, const Sweep& sweep, std::size_t number,
                 const std::function<Estimates(std::size_t)>& peaks) {
  const std::size_t first = envelope_scenario(study, number, 0);
  Envelope best{.peak_m3s = peaks(first)};
  const std::size_t width = best.peak_m3s.value.size();
  best.critical.assign(width, sweep.values[0][0]);
  best.critical_scenario.assign(width, static_cast<std::int64_t>(first));
  best.at_end.assign(width, 1);
  for (std::size_t setting = 1; setting < sweep.values.size(); ++setting) {
    const std::size_t scenario = envelope_scenario(study, number, setting);
    const SweepValue& value = sweep.values[setting][0];
    const Estimates found = peaks(scenario);
    for (std::size_t i = 0; i < width; ++i) {
      double& peak = best.peak_m3s.value[i];
      if (found.value[i] == peak && value.number != best.critical[i].number) best.at_end[i] = 0;
      if (std::isnan(peak) || found.value[i] <= peak) continue;  // a missing flood might be the largest, so it wins
      peak = found.value[i];
      best.peak_m3s.lower[i] = found.lower[i];
      best.peak_m3s.upper[i] = found.upper[i];
      best.critical[i] = value;
      best.critical_scenario[i] = static_cast<std::int64_t>(scenario);
      best.at_end[i] = 1;
    }
  }
  return best;
}

void mark_ends(Envelope& envelope, const std::vector<double>& aep, std::vector<End>& ends) {
  const std::vector<std::int64_t> alone = envelope.at_end;
  envelope.at_end.assign(aep.size(), 0);
  for (End& end : ends) {
    bool reached = false;
    for (std::size_t i = 0; i < aep.size(); ++i) {
      if (alone[i] == 0 || envelope.critical[i].number != end.value->number) continue;
      envelope.at_end[i] = 1;
      end.aep.insert(aep[i]);
      reached = true;
    }
    if (reached && end.count++ < kMostNamed) end.first_labels.push_back(envelope.label);
  }
}

std::string at_end_text(const End& end, const std::string& key, std::size_t envelopes) {
  const std::string text = fmt::format(
      "the critical {} at AEP {:g} is {}, the {} value at the end of its sweep; a larger flood may lie beyond, so add "
      "values {} it",
      key, fmt::join(end.aep, ", "), end.value->text, end.which, end.beyond);
  return envelopes == 1 ? text : text + in_some_of(end.count, envelopes, "envelopes", end.first_labels);
}

}  // namespace

std::size_t envelope_count(const Study& study) {
  return study.envelope ? scenario_count(study) / study.sweeps[*study.envelope].values.size() : 0;
}

std::size_t envelope_scenario(const Study& study, std::size_t envelope, std::size_t setting) {
  const std::size_t place = study.envelope.value();
  std::size_t stride = 1;
  for (std::size_t i = place + 1; i < study.sweeps.size(); ++i) stride *= study.sweeps[i].values.size();
  return (envelope / stride * study.sweeps[place].values.size() + setting) * stride + envelope % stride;
}

Warnings each_envelope(const Study& study, const std::function<Estimates(std::size_t)>& peaks,
                       const std::function<void(std::size_t, const Envelope&)>& visit) {
  if (!study.envelope) return {};
  const std::size_t place = *study.envelope;
  const Sweep& sweep = study.sweeps[place];
  std::vector<End> ends = ends_of(sweep);
  const std::size_t count = envelope_count(study);
  for (std::size_t other = 0; other < count; ++other) {
    Envelope envelope = largest(study, sweep, other, peaks);
    envelope.label = other_label(study, place, envelope_scenario(study, other, 0));
    mark_ends(envelope, study.simulation.aep, ends);
    visit(other, envelope);
  }

  Warnings warnings;
  for (const End& end : ends) {
    if (end.count > 0) warnings.add("critical-at-end", "", at_end_text(end, sweep.keys.front(), count));
  }
  return warnings;
}

}  // namespace spate
