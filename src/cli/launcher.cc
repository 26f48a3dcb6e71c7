#include "launcher.hh"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <filesystem>

#include "inputs.hh"

namespace spate::cli {
namespace {

/// SLURM numbers its batch, extern and interactive steps from here on.
constexpr std::uint64_t kFirstSpecialStep = 0xfffffff0;

std::optional<std::uint64_t> number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? std::nullopt : whole_number(text);
}

bool in_slurm_step() {
  return number_in("SLURM_STEP_ID").value_or(kFirstSpecialStep) < kFirstSpecialStep ||
         number_in("SLURM_PROCID").value_or(0) > 0;
}

/// Most shells set $_ to the program that they start. dash and csh do not, but stay as its parent.
bool started_by_shell() {
  std::error_code ignored;
  const char* last = std::getenv("_");
  if (last != nullptr && std::filesystem::equivalent(last, "/proc/self/exe", ignored)) return true;
  const std::string parent = std::filesystem::read_symlink(fmt::format("/proc/{}/exe", getppid()), ignored).filename();
  return std::ranges::count(std::array{"sh", "dash", "bash", "csh", "bsd-csh", "tcsh", "fish"}, parent) > 0;
}

}  // namespace

std::optional<LaunchedTask> launched_task() {
  struct Variables {
    const char* tasks;
    const char* number;
  };
  // The innermost launcher comes first: mpirun starts its own daemons through srun.
  for (const auto [tasks, number] : {Variables{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                     {"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK"},
                                     {"PMI_SIZE", "PMI_RANK"},
                                     {"PALS_LOCAL_SIZE", "PALS_RANKID"},
                                     {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},
                                     {"SLURM_NTASKS", "SLURM_PROCID"}}) {
    const std::optional<std::uint64_t> count = number_in(tasks);
    if (!count) continue;
    if (*count < 2 || (std::string_view(tasks) == "SLURM_NTASKS" && !in_slurm_step())) break;
    return LaunchedTask{number_in(number).value_or(0), *count, tasks, started_by_shell()};
  }
  return std::nullopt;
}

std::string separate_copies(const LaunchedTask& task) {
  return fmt::format(
      "the launcher started {} tasks ({}), but MPI does not join them, so each is a separate copy of rank 0; to share "
      "one run, use `srun --mpi=pmix` or the mpirun of the MPI library that spate was built with; if each task has its "
      "own case and output, add --alone",
      task.tasks, task.variable);
}

std::optional<double> job_seconds_left() {
  // A job that has outlived its end by this much was given more time, which its environment does not show.
  constexpr double kOverdueS = 300;
  const std::optional<std::uint64_t> end_s = number_in("SLURM_JOB_END_TIME");
  if (!end_s) return std::nullopt;
  const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
  const double left_s = static_cast<double>(*end_s) - now.count();
  return left_s > -kOverdueS ? std::optional(left_s) : std::nullopt;
}

std::string launcher_words(int ranks) {
  if (ranks == 1) return "";
  const bool by_srun = in_slurm_step() && !number_in("OMPI_COMM_WORLD_SIZE") && std::getenv("PMIX_RANK") != nullptr;
  return fmt::format("{} -n {} ", by_srun ? "srun --mpi=pmix" : "mpirun", ranks);
}

}  // namespace spate::cli
