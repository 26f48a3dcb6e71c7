// What the environment says of how this process was started.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace spate::cli {

/// One of several tasks of a launcher.
struct LaunchedTask {
  std::uint64_t number = 0;
  std::uint64_t tasks = 0;
  std::string variable;     ///< the one that counts them
  bool from_shell = false;  ///< so the launcher started a shell, which may run something else in each task
};

/// Nothing for a process on its own, which includes the batch script of an allocation of many tasks.
std::optional<LaunchedTask> launched_task();

/// The cause and the remedy, for a task that finds itself alone in MPI's world.
std::string separate_copies(const LaunchedTask& task);

/// Until the end of the SLURM job, if the environment gives one that can be believed.
std::optional<double> job_seconds_left();

/// What goes before a command to start it as this one was, such as "mpirun -n 4 ". Empty for one rank.
std::string launcher_words(int ranks);

}  // namespace spate::cli
