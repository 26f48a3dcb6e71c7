// The readers' warnings and errors are values, and name options in no front end's spelling.
#include "spate/formats/peak_file.hh"
#include "spate/formats/rain_file.hh"
#include "spate/formats/table.hh"
#include "support/catch.hh"
#include "text_support.hh"

using namespace spate;
using test::SavedFile;

TEST_CASE("a reader's warning has a code, a place and a text") {
  const SavedFile saved("time,rain_mm\n1,2\n2,1\n");
  const std::vector<Diagnostic> warnings = read_rain_file(saved.path()).warnings.values();
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].code() == "assumed-unit");
  CHECK(warnings[0].place() == saved.path().string() + ":1: column 1 (time)");
  CHECK(warnings[0].text().ends_with("or give `time_unit`"));
  const auto as_key = [](std::string_view option) { return "rain." + std::string(option); };
  CHECK(warnings[0].spelled(as_key).text().ends_with("or give rain.time_unit"));
}

TEST_CASE("each problem of a table keeps its own code") {
  const SavedFile saved("a,b\n1,2\n3,x\n,4\n5,6,7\n");
  TableReader table(saved.path());
  std::vector<std::string> codes;
  try {
    while (table.next()) {
      for (std::size_t column = 0; column < table.width(); ++column) table.number(column);
    }
  } catch (const InputError& error) {
    for (const Diagnostic& each : error.faults()) codes.push_back(each.code());
  }
  CHECK(codes == std::vector<std::string>{"bad-value", "missing", "malformed"});
}

TEST_CASE("a caller may give the options of peaks its own names") {
  const SavedFile saved("station,peak\n1,20\n2,30\n");
  PeakOptions options;
  const auto reader = [&](const auto& path) { read_peak_file(path, options); };
  CHECK(saved.refusal_code(reader) == fault::kAmbiguous);
  CHECK(saved.refusal(reader).ends_with("Choose one with `station`"));
  options.names.station = "the menu";
  CHECK(saved.refusal(reader).ends_with("Choose one with the menu"));
}
