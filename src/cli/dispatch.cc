// The one file that includes CLI11, which is slow to compile.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>

#include "about.hh"
#include "command.hh"
#include "inputs.hh"
#include "json.hh"
#include "spate/core/error.hh"
#include "spate/core/version.hh"

namespace spate::cli {
namespace {

constexpr std::string_view kFooter = R"(Examples:
  spate check inputs/severn.toml
  mpirun -n 2 spate run inputs/severn.toml
  spate show severn.h5 --csv
  spate event inputs/severn.toml --aep 0.01 -o flood.csv
  spate fit peaks.csv

`spate COMMAND --help` describes a command.
Exit status: 0 done, 2 bad input or usage, 75 stopped early with a checkpoint, 1 anything else.)";

constexpr const char* kJsonHelp = "Print one JSON object, also for an error";

void declare(CLI::App& parser, const Option& option) {
  if (option.kind == Option::Kind::flag) {
    parser.add_flag(option.names, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* added = parser.add_option(option.names)->description(option.help)->type_name(option.placeholder);
  added->required(option.kind == Option::Kind::positional || option.kind == Option::Kind::positionals);
  if (option.kind == Option::Kind::positionals) added->expected(1, -1)->allow_extra_args()->take_all();
  // One word each time, so that `--set KEY=VALUE CASE` leaves the case alone.
  if (option.kind == Option::Kind::repeated) added->allow_extra_args(false)->take_all();
}

Arguments arguments_of(const CLI::App& parser) {
  Arguments arguments;
  for (const CLI::Option* option : parser.get_options()) {
    if (option->count() > 0) arguments.add(option->get_name(), option->results());
  }
  return arguments;
}

int print_help(const Console& console, std::string_view text) {
  if (console.json()) {
    JsonWriter(console).field("help", text).finish();
  } else {
    console.print(text);
  }
  return 0;
}

InputError usage_error(const CLI::App& app, const std::vector<Command>& commands, const std::string& fault) {
  if (const std::vector<CLI::App*> chosen = app.get_subcommands(); !chosen.empty()) {
    return {spate::fault::kMalformed, "", fmt::format("{}; see `spate {} --help`", fault, chosen.front()->get_name())};
  }
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  const std::vector<std::string> strays = app.remaining();
  const std::string found = strays.empty() ? fault : fmt::format("\"{}\" is not a command", strays.front());
  return {spate::fault::kMalformed, "",
          fmt::format("{}; the commands are {}; see `spate --help`", found, fmt::join(names, ", "))};
}

}  // namespace

int dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words, const Console& console) {
  CLI::App app("Design floods by Monte Carlo simulation.", "spate");
  app.set_version_flag("--version", std::string(version()))
      ->description("Print the version, the MPI library and the vector target");
  app.add_flag("--json", kJsonHelp)->disable_flag_override();
  app.footer(with_inputs_folder(std::string(kFooter)));
  app.require_subcommand(0, 1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const Command& command : commands) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary)->group("Commands");
    for (const Option& option : command.options) declare(*parser, option);
    declare(*parser, {Option::Kind::flag, "--json", "", kJsonHelp});
    parser->footer(with_inputs_folder("Examples:\n" + command.examples));
  }

  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return print_help(console, app.help());
  } catch (const CLI::CallForVersion&) {
    print_version(console);
    return 0;
  } catch (const CLI::ArgumentMismatch& error) {
    // CLI11 words this as "--output: 1 required OUT.h5 missing" or "--output: At Most 1 required but received 2".
    const std::string fault = error.what();
    const std::size_t colon = fault.find(':');
    const char* remedy = fault.ends_with("missing") ? " needs a value" : " may be given only once";
    throw usage_error(app, commands, colon == std::string::npos ? fault : fault.substr(0, colon) + remedy);
  } catch (const CLI::ParseError& error) {
    throw usage_error(app, commands, error.what());
  }
  for (const Command& command : commands) {
    const CLI::App* parser = app.get_subcommand(command.name);
    if (parser->parsed()) return command.action(with_sheets_in_paths(arguments_of(*parser), command), console);
  }
  throw usage_error(app, commands, "no command was given");
}

}  // namespace spate::cli
