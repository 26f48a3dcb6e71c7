#include <array>
#include <string>
#include <vector>

#include "formats/text_support.hh"
#include "spate/formats/table.hh"
#include "support/catch.hh"

using namespace spate;
using Catch::Matchers::EndsWith;
using Catch::Matchers::StartsWith;
using test::SavedFile;

namespace {

using Names = std::vector<std::string>;
using Numbers = std::vector<std::vector<double>>;

Numbers read_numbers(const std::filesystem::path& path) {
  TableReader table(path);
  Numbers rows;
  while (table.next()) {
    rows.emplace_back();
    for (std::size_t column = 0; column < table.width(); ++column)
      rows.back().push_back(table.number(column).value_or(0));
  }
  return rows;
}

Numbers numbers_of(const std::string& text) { return read_numbers(SavedFile(text).path()); }
Names header_of(const std::string& text) { return TableReader(SavedFile(text).path()).header(); }
std::string table_refusal(const std::string& text) { return SavedFile(text).refusal(read_numbers); }

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
  for (const std::string text : {
           "year,rain,peak\n1991,12.5,0.25\n1992,7,3.75\n",
           "year;rain;peak\n1991;12,5;0,25\n1992;7;3,75",
           "year\train\tpeak\n1991\t12,5\t0,25\n1992\t7\t3,75\n",
           "  year  rain peak\n  1991  12.5 0.25 \n  1992     7 3.75\n",
           "year rain peak\n1991 12,5 0,25\n1992 7 3,75\n",
           "year , rain , peak\n1991 , 12.5 , 0.25\n1992 , 7 , 3.75\n",
           "year,\train,\tpeak\n1991,\t12.5,\t0.25\n1992,\t7,\t3.75\n",
           "\"year\",\"rain\",\"peak\"\n\"1991\",\"12,5\",\"0,25\"\n\"1992\",\"7\",\"3,75\"\n",
           "year,rain,peak,,\n1991,12.5,0.25,,\n,,,,\n \n1992,7,3.75\n,,,,\n",
           "Floods, by year; a title,,\nStation,54022,\n\nyear,rain,peak\n1991,12.5,0.25\n1992,7,3.75\n",
           "Floods of 1991\nStation 54022\nyear,rain,peak\n1991,12.5,0.25\n1992,7,3.75\n",
           "# one, 2, 3\nyear,rain,peak\n# two\n1991,1.25E+01,.25\n  # three\n1992,+7,3.75\n",
           "# year rain peak\n1991 12.5 0.25\n1992 7 3.75\n",
           "sep=;\nyear;rain;peak\n1991;12.5;0.25\n1992;7;3.75\n",
           "```csv\nyear,rain,peak\n1991,12.5,0.25\n1992,7,3.75\n```\n",
       }) {
    CAPTURE(text);
    CHECK(header_of(text) == Names{"year", "rain", "peak"});
    CHECK(numbers_of(text) == Numbers{{1991, 12.5, 0.25}, {1992, 7, 3.75}});
  }
}

TEST_CASE("quotes may hold separators and quotes and line ends") {
  CHECK(header_of("\"a,b\",\"say \"\"c\"\"\",\"d\ne\"\n1,2,3\n") == Names{"a,b", "say \"c\"", "d e"});
  CHECK_THAT(table_refusal("a,b,c\n1,2,3\n4,\"5,6\n7,8,9\n"), StartsWith("data.csv:3: a quote (\") opens here"));
}

TEST_CASE("a table needs no header") {
  CHECK(header_of("1,2,3\n4,5,6\n").empty());
  CHECK(numbers_of("1,2,3\n4,5,6\n") == Numbers{{1, 2, 3}, {4, 5, 6}});
  CHECK(numbers_of("1.5\n2\n") == Numbers{{1.5}, {2}});
}

TEST_CASE("the header tells one column with decimal commas from two columns") {
  CHECK(numbers_of("Peak flow\n12,5\n7\n") == Numbers{{12.5}, {7}});
  CHECK(numbers_of("Peak flow\n12,5\n7,25\n") == Numbers{{12.5}, {7.25}});
  CHECK(numbers_of("month,peak\n12,5\n7,25\n") == Numbers{{12, 5}, {7, 25}});
  CHECK_THAT(table_refusal("12,5\n7,25\n"), StartsWith("data.csv: a row like \"12,5\" could be one number or two"));
}

TEST_CASE("thousands are read where they cannot be decimals") {
  CHECK(numbers_of("a;b;c;d\n1.234,5;1,234.5;1 234;−1'234'567\n1,234,567;1.234.567;1\u202F234,5;0,125\n") ==
        Numbers{{1234.5, 1234.5, 1234, -1234567}, {1234567, 1234567, 1234.5, 0.125}});
}

TEST_CASE("an ambiguous number is settled by the rest of its file or else named") {
  CHECK(numbers_of("a;b\n1,234;0,5\n") == Numbers{{1.234, 0.5}});
  CHECK(numbers_of("a;b\n1.234;0.5\n") == Numbers{{1.234, 0.5}});
  CHECK(numbers_of("a,b\n1.234,5\n") == Numbers{{1.234, 5}});
  CHECK(table_refusal("a,b\n\"1,234\",987\n") ==
        "data.csv:2: column 1 (a): \"1,234\" is ambiguous: its comma could mark decimals or thousands; start the file "
        "with the line \"# decimal = comma\" for decimals, or \"# decimal = point\" to read 1234");
  for (const std::string text : {"a\tb\n1,234\t0.5\n", "a\tb\n1.234\t0,5\n", "a;b\n1.234;987\n", "a\n1,234\n987\n"}) {
    CAPTURE(text);
    CHECK(table_refusal(text).find("234\" is ambiguous") != std::string::npos);
  }
}

TEST_CASE("what is not a number is named with its place") {
  for (const std::string cell : {"NaN", "inf", "n/a", "#N/A", "#DIV/0!", "5 mm", "1.2.3", "1,23,4", "1e999", "1e",
                                 "--1", "+-1", "-", ".", "0x10", "12%", "1 2", "1.10.1975"}) {
    CHECK(table_refusal("a;b\n1;2\n" + cell + ";3\n") ==
          "data.csv:3: column 1 (a): found \"" + cell + "\"; it needs a plain number, such as 12.5");
  }
  CHECK(table_refusal("a,b\n1,2\n3,\n") == "data.csv:3: column 2 (b): this cell is empty; it needs a number");
}

TEST_CASE("a faulty first row is not taken for a title") {
  CHECK_THAT(table_refusal("a,b,c\n1,2\n1,2,3\n1,2,3\n"), StartsWith("data.csv:2: this row has 2 cells"));
  CHECK_THAT(table_refusal("1,x,3\n1,2,3\n"), StartsWith("data.csv:1: column 2: found \"x\""));
}

TEST_CASE("a file's problems come together") {
  CHECK(table_refusal("a,b\n1,2\n3\n4,5,6\n7,x\n") ==
        "data.csv:3: this row has 1 cell where the header has 2, separated by commas\n"
        "data.csv:4: this row has 3 cells where the header has 2, separated by commas\n"
        "data.csv:5: column 2 (b): found \"x\"; it needs a plain number, such as 12.5");
  std::string text = "a,b\n";
  for (int row = 0; row < 100; ++row) text += "1,x\n";
  CHECK_THAT(table_refusal(text), EndsWith("data.csv: there are more problems than these 20"));
  for (const std::string empty : {"", "\n\n", "# nothing\n", "a,b\n", "a,b\n,\n"}) {
    CHECK_THAT(table_refusal(empty), StartsWith("data.csv: found no rows of numbers"));
  }
}

TEST_CASE("columns are found by name in any case and spelling") {
  constexpr std::array<std::string_view, 1> kDuration{"duration_h"};
  const SavedFile numeric_header("Issued,2024,5\n100,Duration (H),10\n1,2,3\n");
  const TableReader table(numeric_header.path(), kDuration);
  CHECK(table.find_column(kDuration) == 1U);
  CHECK_FALSE(table.find_column(std::array<std::string_view, 1>{"duration_min"}));
  const auto find_duration = [&](const auto& path) { return TableReader(path).find_column(kDuration); };
  CHECK(SavedFile("duration_h,DURATION H\n1,2\n").refusal(find_duration) ==
        "data.csv:1: column 2 (DURATION H): column 1 has this name too; keep one");
}

TEST_CASE("rows keep their order and lines beyond those that set the layout") {
  std::string text = "time,row\n";
  for (int row = 0; row < 5000; ++row) text += "1975-10-01 00:00," + std::to_string(row) + "\n\n";
  const SavedFile file(text);
  TableReader table(file.path());
  int rows = 0;
  while (table.next() && table.cell(0) == "1975-10-01 00:00" && table.number(1) == rows &&
         table.where().ends_with(":" + std::to_string(2 * rows + 2))) {
    ++rows;
  }
  CHECK(rows == 5000);
}
