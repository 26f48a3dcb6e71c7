// The time, memory and disk that `spate check` foresees for a run, as text and as JSON.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report_parts.hh"

namespace spate::cli {
namespace {

/// The table ends at a run this short, as more ranks would gain less than they take to start.
constexpr double kShortRunS = 2;

std::string about_bytes(double bytes) {
  constexpr std::array kUnits{"kB", "MB", "GB", "TB"};
  constexpr double kRoundsTo1000 = 995;
  std::size_t unit = 0;
  for (bytes /= 1000; bytes >= kRoundsTo1000 && unit + 1 < kUnits.size(); bytes /= 1000) ++unit;
  return rounded(bytes, 2) + ' ' + kUnits.at(unit);
}

std::string about_time(double seconds) {
  constexpr double kRoundsTo100MinutesS = 5970;
  constexpr double kDayS = 86'400;
  if (seconds < 60) return time_span(std::max(seconds, 0.01));
  if (seconds < kRoundsTo100MinutesS) return rounded(seconds / 60, 2) + " min";
  return seconds < 4 * kDayS ? rounded(seconds / 3600, 2) + " h" : rounded(seconds / kDayS, 2) + " days";
}

}  // namespace

std::string estimate_text(const JobEstimate& job) {
  const RanksEstimate& alone = job.by_ranks.front();
  std::string text = fmt::format(
      "A run takes about {} core-seconds on this machine, by a short trial{}.\n", rounded(alone.wall_time_s, 2),
      job.runs > 1 ? fmt::format(" of {} of its {}", job.runs_tried, counted(static_cast<double>(job.runs), "run"))
                   : "");
  const bool may_stop_early = job.likely_events < job.most_events;
  if (may_stop_early) {
    text += fmt::format("The tolerance should be met after about {} events. All {} would take {} core-seconds.\n",
                        rounded(job.likely_events - job.band_events, 2),
                        counted(job.most_events - job.band_events, "event"), rounded(alone.most_wall_time_s, 2));
  } else if (job.has_tolerance) {
    text += "The tolerance is likely to need all the events, and may not be met.\n";
  }
  text += fmt::format("It needs about {} of memory a rank, and its result about {} of disk.\n\n",
                      about_bytes(job.rank_bytes), about_bytes(job.result_bytes));

  std::vector<Table::Column> columns{{"ranks"}, {"time"}, {"memory of rank 0"}, {"checkpoint"}};
  if (may_stop_early) columns.insert(columns.begin() + 2, {"with all events"});
  Table table(std::move(columns));
  for (const RanksEstimate& each : job.by_ranks) {
    std::vector<std::string> cells{std::to_string(each.ranks), about_time(each.wall_time_s),
                                   about_bytes(each.rank_0_bytes), about_bytes(each.checkpoint_bytes)};
    if (may_stop_early) cells.insert(cells.begin() + 2, about_time(each.most_wall_time_s));
    table.add(std::move(cells));
    if (each.wall_time_s < kShortRunS) break;
  }
  return text + table.text() + '\n';
}

JsonWriter& write_estimate(JsonWriter& json, const std::optional<JobEstimate>& estimate) {
  if (!estimate) return json.null();
  const JobEstimate& job = *estimate;
  const RanksEstimate& alone = job.by_ranks.front();
  json.object().field("runs_tried", job.runs_tried);
  json.field("events", job.likely_events).field("most_events", job.most_events);
  json.field("core_s", alone.wall_time_s).field("most_core_s", alone.most_wall_time_s);
  json.field("rank_memory_bytes", std::round(job.rank_bytes)).field("result_bytes", std::round(job.result_bytes));
  json.key("by_ranks").list();
  for (const RanksEstimate& each : job.by_ranks) {
    json.object().field("ranks", each.ranks);
    json.field("wall_time_s", each.wall_time_s).field("most_wall_time_s", each.most_wall_time_s);
    json.field("rank_0_memory_bytes", std::round(each.rank_0_bytes));
    json.field("checkpoint_bytes", std::round(each.checkpoint_bytes)).end();
  }
  return json.end().end();
}

}  // namespace spate::cli
