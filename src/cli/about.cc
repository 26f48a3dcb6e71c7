#include "about.hh"

#include <fmt/format.h>

#include <filesystem>

#include "json.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/core/version.hh"
#include "spate/kernels/targets.hh"
#include "spate/parallel/mpi_library.hh"

namespace spate::cli {

void print_version(const Console& console) {
  std::string target = "unknown";
  try {
    target = target_name(supported_targets());
  } catch (const InputError& error) {
    console.warn(error.faults().front());  // a misspelt SPATE_VECTOR_TARGET need not hide the version
  }
  if (console.json()) {
    JsonWriter json(console);
    json.field("version", version()).field("mpi_library", mpi_library()).field("vector_target", target).finish();
  } else {
    console.print(fmt::format("spate {}\nMPI library: {}\nVector target: {}\n", version(), mpi_library(), target));
  }
}

std::string with_inputs_folder(const std::string& help) {
  namespace fs = std::filesystem;
  if (help.find(" inputs/") == std::string::npos) return help;
  std::error_code failed;
  const fs::path program = fs::read_symlink("/proc/self/exe", failed);
  if (failed) return help;
  const fs::path folder = fs::canonical(program.parent_path() / SPATE_INPUTS_FROM_PROGRAM, failed);
  return failed ? help : fmt::format("{}\n\nThe example cases of inputs/ are in {}", help, printable(folder.string()));
}

}  // namespace spate::cli
