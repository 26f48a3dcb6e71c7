// spate show
#include "command.hh"
#include "report.hh"
#include "spate/core/error.hh"

namespace spate::cli {
namespace {

int show(const Arguments& arguments, const Console& console) {
  const bool csv = arguments.has("--csv");
  if (csv && console.json())
    throw InputError(fault::kConflict, "", "--csv and --json exclude each other; give one of them");
  const ResultReader result(arguments.one("RESULT"));
  if (console.json()) {
    print_json(console, result, arguments.one("RESULT"));
  } else if (csv) {
    print_csv(console, result);
  } else {
    print_tables(console, result);
  }
  console.flush();
  if (csv) console.note(caveats(result.header()));
  console.warn(result.header().warnings);
  return 0;
}

}  // namespace

Command show_command() {
  return {"show",
          "Print the design floods of a result",
          "  spate show severn.h5\n"
          "  spate show wisla-scenarios.h5 --csv > floods.csv",
          {{Option::Kind::positional, "RESULT", "", "The HDF5 file that `spate run` wrote"},
           {Option::Kind::flag, "--csv", "", "Print one row for each scenario and AEP, with every digit"}},
          show};
}

}  // namespace spate::cli
