#include "spate/formats/date_column.hh"

#include "support/catch.hh"
#include "text_support.hh"

using namespace spate;
using namespace std::chrono;
using test::SavedFile;

namespace {

std::vector<sys_seconds> read_times(const std::filesystem::path& path, std::optional<DateOrder> order = {}) {
  TableReader table(path, std::array<std::string_view, 1>{"date"});
  DateColumn dates(table, 0, std::nullopt, order);
  while (table.next()) dates.read();
  return dates.times();
}

std::string table_of(const std::vector<std::string>& cells) {
  std::string text = "date;rain\n";
  for (const std::string& cell : cells) text += cell + ";1\n";
  return text;
}

sys_seconds first(const std::vector<std::string>& cells, std::optional<DateOrder> order = {}) {
  return read_times(SavedFile(table_of(cells)).path(), order).front();
}

bool dates_refused(const std::vector<std::string>& cells, std::string_view words) {
  const std::string message = SavedFile(table_of(cells)).refusal([](const auto& path) { read_times(path); });
  UNSCOPED_INFO(message);
  return message.find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("the usual spellings of a time agree") {
  for (const char* text : {"2024-02-29T13:00",
                           "2024-02-29 13:00:00",
                           "2024-02-29T13:00:00.000Z",
                           "2024-02-29T14:30+01:30",
                           "2024-02-29 08:00:00 -0500",
                           "2024-02-29 13:00 UTC",
                           "2024/2/29 13:00",
                           "29/02/2024 13:00",
                           "2/29/2024 1:00 PM",
                           "2/29/24 1 p.m.",
                           "29.02.2024 13:00",
                           "29-Feb-24 13:00",
                           "29 February 2024, 13:00",
                           "Feb 29th, 2024 1:00:00 pm",
                           "Thu, 29 Feb 2024 13:00:00 GMT",
                           "29FEB2024 1300",
                           "2024022913",
                           "202402291300",
                           "20240229T130000Z",
                           "2024-02-29 12:59:59.999"}) {
    INFO(text);
    CHECK(first({text}) == sys_days(2024y / 2 / 29) + 13h);
  }
  for (const char* text :
       {"2024-03-01", "20240301", "2024-02-29 24:00", "2024022924", "1 Mar 2024 12:00 AM", "1.3.2024"}) {
    INFO(text);
    CHECK(first({text}) == sys_days(2024y / 3 / 1));
  }
  CHECK(first({"2024-03-01 12:30 PM"}) == sys_days(2024y / 3 / 1) + 12h + 30min);
}

TEST_CASE("the whole column settles the order of day and month") {
  CHECK(first({"01/02/2024", "13/02/2024"}) == sys_days(2024y / 2 / 1));
  CHECK(first({"01/02/2024", "01/13/2024"}) == sys_days(2024y / 1 / 2));
  CHECK(first({"01/02/2024 23:00", "02/02/2024 00:00"}) == sys_days(2024y / 2 / 1) + 23h);
  CHECK(first({"24-02-13 23:00", "24-02-14 00:00"}) == sys_days(2024y / 2 / 13) + 23h);
  CHECK(first({"01/02/2024"}, DateOrder::mdy) == sys_days(2024y / 1 / 2));
  CHECK(dates_refused({"01/02/2024", "02/02/2024"}, "data.csv:2: column 1 (date): \"01/02/2024\" is ambiguous"));
  CHECK(dates_refused({"01/02/2024"}, "`date_order` mdy"));
  CHECK(SavedFile(table_of({"01/02/2024"})).refusal_code([](const auto& path) { read_times(path); }) ==
        fault::kAmbiguous);
  CHECK(dates_refused({"13/02/2024", "02/14/2024"}, "\"13/02/2024\" on line 2"));
}

TEST_CASE("what is not a time is refused with its place") {
  for (const char* text : {"2023-02-29", "2024-13-01", "2024-01-01 24:30", "2024-01-01 10:61", "2024-01-01 13:00 PM",
                           "2024-01-01 10:00 EST", "45292.5", "soon", "2024-01"}) {
    INFO(text);
    CHECK(dates_refused({"2024-01-01", text}, "data.csv:3: column 1 (date): found"));
  }
  CHECK(dates_refused({"2024-01-01T00:00Z", "2024-01-01T01:00"}, "names no zone"));
}
