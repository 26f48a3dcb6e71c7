#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/units.hh"
#include "spate/formats/record_file.hh"
#include "spate/records/quality.hh"
#include "support/catch.hh"
#include "support/shared_data.hh"
#include "text_support.hh"

namespace spate {
namespace {

using std::chrono::sys_days;
using namespace std::chrono_literals;

RecordFile read(std::string_view text, const RecordOptions& options = {}) {
  return read_record_file(test::SavedFile(text).path(), options);
}

void refused(std::string_view text, const RecordOptions& options, std::string_view code, std::string_view cause) {
  const test::SavedFile file(text);
  const auto reader = [&](const auto& path) { read_record_file(path, options); };
  CHECK(file.refusal_code(reader) == code);
  const std::string message = file.refusal(reader);
  INFO(message);
  CHECK(message.find(cause) != std::string::npos);
}

std::string shown(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) text += fmt::format("{}{:g}", text.empty() ? "" : " ", value);
  return text;
}

std::string rain_of(const std::string& rows) { return shown(read("time,rain_mm\n" + rows).record.rain_mm[0]); }

TEST_CASE("codes, absent rows and conflicts are gaps, in whatever order the rows come") {
  CHECK(rain_of("2020010101,1\n2020010102,NA\n2020010103,\n2020010104,-999\n2020010105,9999\n2020010107,0\n") ==
        "1 nan nan nan nan nan 0");
  CHECK(rain_of("2020010101,1\n2020010103,3\n2020010102,2\n2020010102,2\n2020010104,4\n2020010104,5\n") == "1 2 3 nan");
  CHECK(rain_of("2020010103,3\n2020010102,2\n2020010101,1\n") == "1 2 3");
}

TEST_CASE("a change of clock loses no step") {
  CHECK(rain_of("2020102500,1\n2020102501,2\n2020102501,3\n2020102502,4\n") == "1 2 3 4");
  const Record record = read(
                            "site_no\tdatetime\ttz_cd\t1_00045\t1_00045_cd\n15s\t20d\t6s\t14n\t10s\n"
                            "1\t2014-03-09 01:00\tEST\t1\tP\n1\t2014-03-09 03:00\tEDT\t0\tP\n")
                            .record;
  CHECK(shown(record.rain_mm[0]) == "25.4 0");
  CHECK(record.step == 1h);
}

TEST_CASE("stamps that start a step move the rain, but not a reading of flow") {
  const Record record = read("time,P,Q_m3s\n2020010101,1,5\n2020010102,2,999\n2020010103,3,900\n",
                             {.flow = "Q_m3s", .stamps_start = true})
                            .record;
  CHECK(time_text(record.first_end) == "2020-01-01 02:00");
  CHECK(shown(record.flow_m3s) == "999 900 nan");
}

TEST_CASE("among wet hours only, a missing year is a gap and is named") {
  std::string text = "time,rain_mm\n";
  for (std::chrono::sys_seconds time = sys_days(2001y / 1 / 1) + 1h; time < sys_days(2007y / 1 / 1); time += 100h) {
    if (!time_text(time).starts_with("2003"))
      text += fmt::format("{},1\n{},2\n{},3\n", time_text(time), time_text(time + 1h), time_text(time + 2h));
  }
  const Record record = read(text).record;
  CHECK(record.rain_mm[0][3] == 0);
  CHECK(years_left_out(record, split_years(record)) ==
        std::vector<std::string>{"years of rain left out for their gaps: 2003 (100% missing)"});
  CHECK(std::isnan(read(text, {.absent_rows = AbsentRows::gap}).record.rain_mm[0][3]));
}

TEST_CASE("a refusal names its cause") {
  const std::string text = "time,P,Q\n2020010101,1,500\n2020010102,2,600\n";
  refused(text, {.rain = {"rain"}}, fault::kUnknown, R"(the columns are "time", "P", "Q")");
  refused(text, {.flow = "Q"}, fault::kMissing, "give `flow_unit`");
  refused(text, {.flow = "Q", .flow_unit = FlowUnit::m3s, .area_km2 = 10}, fault::kBadValue, "runoff exceeds rain");
  refused(text + "2020010103,0,1\n9020010104,0,1\n", {}, fault::kBadValue, "data.csv:5: 9020-01-01 04:00 is far from");
  refused("date,P\n01/02/2020,1\n02/02/2020,0\n", {}, fault::kAmbiguous, "`date_order`");
}

TEST_CASE("stuck, impossible and accumulated rain is suspect") {
  Record record{.rain_mm = {std::vector<double>(300)}};
  std::vector<double>& rain = record.rain_mm[0];
  std::fill_n(rain.begin() + 10, 60, 2);
  rain[100] = 500;
  rain[150] = 80;
  rain[200] = rain[201] = std::nan("");
  rain[202] = 80;
  const std::vector<Suspect> suspects = find_suspects(record, {});
  CHECK(suspects.size() == 3);
  leave_out(record, suspects);
  CHECK(std::ranges::count_if(rain, [](double mm) { return std::isnan(mm); }) == 64);
  CHECK(rain[150] == 80);
}

TEST_CASE("the Severn has 21 water years, and suspect rain in March 1979", "[shared]") {
  const auto path = test::shared_data("records/severn-1975-1996.csv");
  if (!path) return;
  Record record = read_record_file(*path, {.flow = "Q_mm", .area_km2 = 8.7}).record;
  const std::vector<Suspect> suspects = find_suspects(record, 8.7);
  CHECK(suspects.size() <= 3);
  leave_out(record, suspects);
  CHECK(std::isnan(record.rain_mm[0][(sys_days(1979y / 3 / 3) - record.first_end) / 1h]));
  CHECK(default_start_month(record) == 10);
  CHECK(years_left_out(record, split_years(record)).empty());
  CHECK(annual_flow_maxima(record, split_years(record)).size() == 21);
}

TEST_CASE("Görlitz's maxima match those of the finer record", "[shared]") {
  const auto path = test::shared_data("records/goerlitz_hourly.csv");
  const auto finer = test::shared_data("records/goerlitz_annual_maxima.csv");
  if (!path || !finer) return;
  const Record record = read_record_file(*path, {}).record;
  for (const auto& [column, steps] : {std::pair{7, 6}, {8, 12}, {9, 24}, {10, 48}, {11, 72}, {12, 168}}) {
    const auto maxima = annual_rain_maxima(record.rain_mm[0], split_years(record), steps);
    REQUIRE(maxima.size() == 28);
    double ours = 0, theirs = 0;
    for (const AnnualMaximum& most : maxima) ours += most.value;
    for (TableReader table(*finer); table.next();) {
      if (table.cell(0) >= std::to_string(maxima[0].year)) theirs += table.number(column).value_or(0);
    }
    CHECK(ours == Approx(theirs).epsilon(0.02));
  }
}

TEST_CASE("the Kentucky's RDB is read across its change of clock", "[shared]") {
  const auto path = test::shared_data("records/03287500_uv.txt");
  if (!path) return;
  const Record record = read_record_file(*path, {.rain = {"00045"}, .flow = "00060", .area_km2 = 14014}).record;
  CHECK(length(record) == 6875);
  CHECK(time_text(end_of(record, 6874)) == "2014-03-13 14:30");
  CHECK(record.flow_m3s[0] == Approx(21200 * kM3sPerCfs));
}

}  // namespace
}  // namespace spate
