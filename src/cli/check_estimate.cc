#include "check_estimate.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include "spate/store/result_size.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

constexpr std::array kRankCounts{1, 4, 16, 64, 256, 1024};

// What the trial cannot try without starting MPI or writing a file, as measured with Open MPI 4 and HDF5 1.10.
constexpr double kMpiBytes = 5e6;
constexpr double kHdf5Bytes = 2e6;
constexpr double kSecondsPerWrite = 20e-6;
constexpr double kWrittenBytesPerSecond = 300e6;

/// The most memory that this process has held: the program, the case, and the trial's tables and tally.
double own_peak_bytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 20'000;  // usual, for a system that does not say
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return 1024 * kilobytes;
}

double wall_s(const JobEstimate& job, const Work& work, int ranks) {
  return job.start_s + std::max(job.writing_s, (work.seconds + job.writing_s) / ranks);
}

/// What grows with the ranks that have a run of their own.
double with_ranks(const JobEstimate& job, double bytes, int ranks) {
  return bytes + job.bytes_per_busy_rank * (std::min<double>(ranks, job.runs) - 1);
}

std::string about_bytes(double bytes) {
  constexpr std::array kUnits{"kB", "MB", "GB", "TB"};
  std::size_t unit = 0;
  for (bytes /= 1000; bytes >= 995 && unit + 1 < kUnits.size(); bytes /= 1000) ++unit;
  return rounded(bytes, 2) + ' ' + kUnits.at(unit);
}

std::string about_time(double seconds) {
  constexpr double kDayS = 86'400;
  if (seconds < 60) return time_span(std::max(seconds, 0.01));
  if (seconds < 5970) return rounded(seconds / 60, 2) + " min";
  return seconds < 4 * kDayS ? rounded(seconds / 3600, 2) + " h" : rounded(seconds / kDayS, 2) + " days";
}

}  // namespace

JobEstimate estimate_job(const Case& input, const Census& scenarios, const Preparation& preparation) {
  const Study& study = input.study;
  const Trial trial = try_study(study, scenarios);
  const ResultSize file = foresee_result(input, scenarios, trial.specimen);
  const auto runs = static_cast<double>(run_count(study));
  const double sample_bytes = 8 + 4 * static_cast<double>(scenarios.reported.size());
  const double kept_bytes = sample_bytes * static_cast<double>(scenarios.most_kept_events);
  const double account_bytes = trial.account_bytes + kept_bytes;
  // A rank may hold a second tally and a message of one. Kept events are in the tally, the result and its message.
  const double rank_bytes = own_peak_bytes() + kMpiBytes + 2 * trial.account_bytes + 3.5 * kept_bytes;
  return {
      .runs_tried = trial.runs_tried,
      .has_tolerance = trial.likely.events < trial.most.events || study.simulation.tolerance_percent.has_value(),
      .likely = trial.likely,
      .most = trial.most,
      .start_s = preparation.reading_s + preparation.surveying_s + trial.start_s,
      .writing_s = file.writes * kSecondsPerWrite + file.file_bytes / kWrittenBytesPerSecond,
      .rank_bytes = rank_bytes,
      .rank_0_bytes = rank_bytes + kHdf5Bytes + file.cache_bytes + trial.account_bytes,
      .result_bytes = file.file_bytes,
      .checkpoint_bytes = runs * trial.result_bytes + scenarios.kept_events * sample_bytes - kept_bytes + account_bytes,
      .bytes_per_busy_rank = account_bytes,
      .runs = runs};
}

std::string estimate_text(const JobEstimate& job) {
  const auto core_s = [&](const Work& work) { return rounded(wall_s(job, work, 1), 2) + " core-seconds"; };
  std::string text = fmt::format(
      "A run takes about {} on this machine, by a short trial{}.\n", core_s(job.likely),
      job.runs > 1 ? fmt::format(" of {} of its {}", job.runs_tried, counted(job.runs, "run")) : std::string());
  const bool may_stop_early = job.likely.events < job.most.events;
  if (may_stop_early) {
    text += fmt::format("The tolerance should be met after about {} events. All {} would take {}.\n",
                        rounded(job.likely.events, 2), counted(job.most.events, "event"), core_s(job.most));
  } else if (job.has_tolerance) {
    text += "The tolerance is likely to need all the events, and may not be met.\n";
  }
  text += fmt::format("It needs about {} of memory a rank, and its result about {} of disk.\n\n",
                      about_bytes(job.rank_bytes), about_bytes(job.result_bytes));

  std::vector<Table::Column> columns{{"ranks"}, {"time"}, {"memory of rank 0"}, {"checkpoint"}};
  if (may_stop_early) columns.insert(columns.begin() + 2, {"with all events"});
  Table table(std::move(columns));
  for (const int ranks : kRankCounts) {
    std::vector<std::string> cells{std::to_string(ranks), about_time(wall_s(job, job.likely, ranks)),
                                   about_bytes(with_ranks(job, job.rank_0_bytes, ranks)),
                                   about_bytes(with_ranks(job, job.checkpoint_bytes, ranks))};
    if (may_stop_early) cells.insert(cells.begin() + 2, about_time(wall_s(job, job.most, ranks)));
    table.add(std::move(cells));
    if (wall_s(job, job.likely, ranks) < 2) break;  // more ranks would gain less than they take to start
  }
  return text + table.text() + '\n';
}

void write_estimate(JsonWriter& json, const JobEstimate& job) {
  json.object().field("runs_tried", std::uint64_t{job.runs_tried});
  json.field("events", job.likely.events).field("most_events", job.most.events);
  json.field("core_s", wall_s(job, job.likely, 1)).field("most_core_s", wall_s(job, job.most, 1));
  json.field("rank_memory_bytes", std::round(job.rank_bytes)).field("result_bytes", std::round(job.result_bytes));
  json.key("by_ranks").list();
  for (const int ranks : kRankCounts) {
    json.object().field("ranks", std::int64_t{ranks});
    json.field("wall_time_s", wall_s(job, job.likely, ranks)).field("most_wall_time_s", wall_s(job, job.most, ranks));
    json.field("rank_0_memory_bytes", std::round(with_ranks(job, job.rank_0_bytes, ranks)));
    json.field("checkpoint_bytes", std::round(with_ranks(job, job.checkpoint_bytes, ranks))).end();
  }
  json.end().end();
}

}  // namespace spate::cli
