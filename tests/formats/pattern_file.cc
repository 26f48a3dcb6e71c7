#include "spate/formats/pattern_file.hh"

#include <numeric>
#include <string>

#include "formats/text_support.hh"
#include "spate/formats/text.hh"
#include "support/catch.hh"

using namespace spate;
using Catch::Matchers::StartsWith;
using Catch::Matchers::WithinAbs;
using test::SavedFile;

namespace {

/// Checks that the text holds the two storms of these tests, and gives its warnings.
std::string check_two_storms(const std::string& text) {
  CAPTURE(text);
  const PatternFile file = read_pattern_file(SavedFile(text).path());
  REQUIRE(file.storms.size() == 2);
  CHECK(file.storms[0].duration_h == 6);
  CHECK(file.storms[0].pattern.row == 1);
  CHECK(file.storms[0].pattern.parts == std::vector{0.125, 0.625, 0.25});
  CHECK(file.storms[1].duration_h == 24.5);
  CHECK(file.storms[1].pattern.row == 2);
  CHECK(file.storms[1].pattern.parts == std::vector{0.75, 0.0, 0.25});
  return std::accumulate(file.warnings.begin(), file.warnings.end(), std::string());
}

std::string pattern_refusal(const std::string& text) { return SavedFile(text).refusal(read_pattern_file); }

}  // namespace

TEST_CASE("the example library of patterns is read whole") {
  const std::filesystem::path path = SPATE_SOURCE_DIR "/inputs/storm-core-patterns.csv";
  const PatternFile file = read_pattern_file(path);
  CHECK(file.sha256 == read_text(path, kDataFileLimit).sha256);
  CHECK(file.warnings.empty());
  REQUIRE(file.storms.size() == 73);
  CHECK(file.storms[0].duration_h == 54);
  CHECK_THAT(file.storms[0].pattern.parts.at(9), WithinAbs(0.1109, 1e-12));
  for (const RecordedStorm& storm : file.storms) {
    CHECK_THAT(std::accumulate(storm.pattern.parts.begin(), storm.pattern.parts.end(), 0.0), WithinAbs(1, 1e-15));
  }
}

TEST_CASE("parts in any unit and any order of columns are scaled to sum to one") {
  CHECK(check_two_storms("duration_h,part_1,part_2,part_3\n6,1,5,2\n\n24.5,75,0,25\n").empty());
  CHECK(check_two_storms("2024 storms\nPart 3;Part 2;Part 1;Duration (h)\nmm;mm;mm;h\n2;5;1;6\n0,5;0;1,5;24,5\n")
            .empty());
}

TEST_CASE("whatever is assumed about the columns of patterns is said") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"id,duration_h,part_1,part_2,part_3,total\nA,6,1,5,2,8\nB,24.5,3,0,1,4\n", R"(left out: "id", "total")"},
      {"id,duration_h,1,2,3\n7,6,1,5,2\n8,24.5,3,0,1\n", "the 3 columns after it are taken as parts"},
      {"6 1 5 2\n24.5 3 0 1\n", "the first column is taken as the duration in hours"}};
  for (const auto& [text, warning] : cases) CHECK(check_two_storms(text).find(warning) != std::string::npos);

  const SavedFile mass_curves("duration_h,part_1,part_2,part_3,part_4\n6,0.1,0.5,0.9,1\n9,0.3,0.3,0.6,2\n");
  CHECK(read_pattern_file(mass_curves.path()).warnings.at(0).find("cumulative") != std::string::npos);
}

TEST_CASE("every faulty pattern is named with its place") {
  CHECK(pattern_refusal("duration_h,part_1,part_2\n6,1\n6,1,-2\n6,x,1\n6,0,0\n0,1,1\n6,1e308,1e308\n6,1,1\n") ==
        "data.csv:2: this row has 2 cells where the header has 3, separated by commas\n"
        "data.csv:3: column 3 (part_2): found -2; a part of the rain must be 0 or more\n"
        "data.csv:4: column 2 (part_1): found \"x\"; it needs a plain number, such as 12.5\n"
        "data.csv:5: the parts sum to 0; a storm needs a finite depth above 0\n"
        "data.csv:6: column 1 (duration_h): found 0; a duration must be above 0 hours\n"
        "data.csv:7: the parts sum to inf; a storm needs a finite depth above 0");
}

TEST_CASE("a pattern file whose columns cannot be trusted is refused") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"duration,part_1,part_2\n60,1,2\n", "data.csv:1: column 1 (duration): found no unit"},
      {"# length part_1 part_2\n60 1 2\n", "data.csv:1: found no column of durations"},
      {"duration_h,part_1,part_2\nmin,mm,mm\n60,1,2\n", "data.csv:2: column 1: found \"min\""},
      {"duration_h,part_1,prat_2,part_3\n6,1,2,3\n", "data.csv:1: column 4 (part_3): expected part_2"},
      {"duration_h,part_1,part_1\n6,1,2\n", "data.csv:1: column 3 (part_1): expected part_2"},
      {"duration_h\n6\n", "data.csv:1: found no parts"},
      {"duration_h,part_1,part_2\n", "data.csv: found no rows"},
      {"", "data.csv: found no rows"}};
  for (const auto& [text, message] : cases) CHECK_THAT(pattern_refusal(text), StartsWith(message));
}
