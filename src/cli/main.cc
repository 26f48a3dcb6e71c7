#include <algorithm>
#include <csignal>
#include <string>
#include <vector>

#include "command.hh"
#include "console.hh"
#include "spate/parallel/world.hh"

int main(int argc, char** argv) {
  using namespace spate::cli;
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails the write, like a full disk

  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  // Found here, not by the parser, so that a usage error is in JSON too.
  const auto options_end = std::ranges::find(words, "--");
  const bool json = std::find(words.begin(), options_end, "--json") != options_end;
  const Console console(json, spate::launcher_rank() == 0);

  int status = 0;
  const auto failure = attempt([&] {
    status = dispatch({run_command(), init_command(), check_command(), keys_command(), show_command(), event_command(),
                       wave_command(), fit_command(), calibrate_command(), analyse_command(), regress_command()},
                      words, console);
    if (status == 0) console.flush();
  });
  return failure ? console.fail(*failure) : status;
}
