// A command as plain data, so that only the parser sees CLI11.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "console.hh"

namespace spate::cli {

/// What the user gave, by an option's long name ("--output") or a positional's name ("CASE").
class Arguments {
 public:
  void add(const std::string& name, std::vector<std::string> values) { values_[name] = std::move(values); }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] const std::string& one(const std::string& name) const { return values_.at(name).at(0); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>();
  }

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Option {
  enum class Kind { positional, optional_positional, positionals, flag, value, repeated };

  Kind kind = Kind::flag;
  std::string names;  ///< "CASE", "--csv" or "-o,--output"
  std::string placeholder;
  std::string help;
  std::vector<std::string> tables;  ///< of --sheet: the arguments that are paths to tables
};

/// Every command also takes --json and --help.
struct Command {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
  std::function<int(const Arguments&, const Console&)> action;  ///< returns the exit status
};

inline Option case_option() { return {Option::Kind::positional, "CASE", "", "The case file, in TOML"}; }

inline Option set_option() {
  return {Option::Kind::repeated, "--set", "KEY=VALUE", "Change a key of the case; may be repeated"};
}

/// The parser adds its value to the paths, so a command need not look at it.
inline Option sheet_option(std::vector<std::string> tables) {
  return {Option::Kind::value, "--sheet", "NAME",
          "A workbook's sheet or a zip's file, by name or number, if there are several", std::move(tables)};
}

Command run_command();
Command init_command();
Command check_command();
Command keys_command();
Command show_command();
Command event_command();
Command wave_command();
Command fit_command();
Command calibrate_command();
Command analyse_command();
Command regress_command();

/// Runs the command that `words` names, or answers --help or --version. Bad usage is an InputError.
int dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words, const Console& console);

}  // namespace spate::cli
