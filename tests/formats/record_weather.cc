#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <string>
#include <vector>

#include "spate/formats/record_file.hh"
#include "support/catch.hh"
#include "text_support.hh"

namespace spate {
namespace {

RecordFile read_texts(const std::vector<std::string>& texts, const RecordOptions& options) {
  std::deque<test::SavedFile> files;
  std::vector<std::filesystem::path> paths;
  paths.reserve(texts.size());
  for (const std::string& text : texts) paths.push_back(files.emplace_back(text).path());
  return read_record_files(paths, options);
}

std::string in_figures(const std::vector<double>& values) { return fmt::format("{:.4g}", fmt::join(values, " ")); }

/// Days from 2020-01-01, each with 1 mm of rain and one of the cells.
std::string rainy_days(std::string_view heading, const std::vector<std::string>& cells) {
  std::string text = fmt::format("date,rain_mm,{}\n", heading);
  for (std::size_t i = 0; i < cells.size(); ++i) text += fmt::format("2020-01-{:02},1,{}\n", i + 1, cells[i]);
  return text;
}

std::string temperatures(const std::string& text, const RecordOptions& options = {.temperature = ""}) {
  return in_figures(read_texts({text}, options).record.temperature_c);
}

std::string evaporations(const std::string& text, const RecordOptions& options = {.evaporation = ""}) {
  return in_figures(read_texts({text}, options).record.evaporation_mm);
}

void check_refusal(const std::vector<std::string>& texts, const RecordOptions& options, std::string_view cause) {
  std::string message;
  try {
    read_texts(texts, options);
  } catch (const InputError& error) {
    message = error.what();
  }
  INFO(message);
  CHECK(message.find(cause) != std::string::npos);
}

TEST_CASE("a temperature's unit comes from its heading, a row of units, a note or the options") {
  for (const char* heading : {"T_C", "T (°C)", "TempC", "Tmean [degC]", "Air temperature (deg C)", "Alder (℃)",
                              "temperature_2m (°C)", "Temp (oC)", "Temperatur in Grad Celsius", "T\n,mm,C"}) {
    INFO(heading);
    CHECK(temperatures(rainy_days(heading, {"-5", "10"})) == "-5 10");
  }
  CHECK(temperatures(rainy_days("Tmean (°F)", {"23", "50"})) == "-5 10");
  CHECK(temperatures(rainy_days("temp_K", {"268.15", "283.15"})) == "-5 10");
  CHECK(temperatures(rainy_days("Temp (0.1 °C)", {"-99", "99"})) == "-9.9 9.9");
  CHECK(temperatures("# TG = Daily mean temperature in (0.1 degrees Celsius)\n" + rainy_days("TG", {"-50", "100"})) ==
        "-5 10");
  CHECK(temperatures("Rain in mm, temperature in F\n" + rainy_days("Temp", {"23", "50"})) == "-5 10");
  CHECK(temperatures(rainy_days("T", {"23", "50"}),
                     {.temperature = "T", .temperature_unit = parse_temperature_unit("F")}) == "-5 10");
  CHECK(temperatures(rainy_days("Tmax_C,Tmean_C,Tmin_C", {"1,-5,-9", "12,10,8"})) == "-5 10");
  CHECK(unit_name(parse_temperature_unit("0.1 C").value_or(FileUnit{})) == "0.1 °C");
  CHECK(!parse_temperature_unit("mm"));
}

TEST_CASE("the weather's unit is never guessed, and a wrong one is refused") {
  check_refusal({rainy_days("T", {"1", "2"})}, {.temperature = "T"}, "give `temperature_unit`");
  check_refusal({rainy_days("Temp at site F", {"1", "2"})}, {.temperature = ""}, "give `temperature_unit`");
  check_refusal({rainy_days("PET", {"1", "2"})}, {.evaporation = "PET"}, "give `evaporation_unit`");
  check_refusal({rainy_days("PET (W/m2)", {"1", "2"})}, {.evaporation = ""}, "`evaporation_unit`");
  check_refusal({rainy_days("Q_mm", {"1", "2"})}, {.evaporation = ""}, "no column for the evaporation");
  check_refusal({rainy_days("X_mm", {"1", "2"})}, {.evaporation = ""}, "says it holds evaporation");
  check_refusal({rainy_days("T_C", {"270", "280"})}, {.temperature = ""}, "outside -90 to 60 °C");
  check_refusal({rainy_days("PET_mm", {"25", "31"})}, {.evaporation = ""}, "28 mm a day");
}

TEST_CASE("codes in the weather are gaps, but frost and dew are values") {
  CHECK(temperatures(rainy_days("T_C", {"-9", "-99", "-99.9", "-9999", "999", "99.9", "NA", "3", "75"})) ==
        "-9 nan nan nan nan nan nan 3 nan");
  CHECK(temperatures(rainy_days("T_F", {"-99", "99"})) == "nan 37.22");
  CHECK(evaporations(rainy_days("PET_mm", {"-0.1", "-99", "999", "2"})) == "0 nan nan 2");
  CHECK(evaporations(rainy_days("Evaporation (in)", {"0.1", "0"})) == "2.54 0");
}

TEST_CASE("the weather is read only if it is asked for, and degrees do not disturb the rain") {
  const RecordFile file = read_texts({rainy_days("PET_mm,T_C", {"1,x", "2,y"})}, {});
  CHECK(file.readings.size() == 1);
  CHECK(file.record.temperature_c.empty());
  for (const char* top : {"# Units: inches, °C\ndate,rain", "date,Kelvin (in)", "date,Rain C (in)"})
    CHECK(in_figures(read_texts({top + std::string("\n2020-01-01,1\n2020-01-02,0\n")}, {}).record.rain_mm[0]) ==
          "25.4 0");
}

TEST_CASE("the weather takes the rain's steps and span") {
  const RecordOptions both{.evaporation = "", .temperature = ""};
  const std::string hours = "time,rain_mm\n2020-01-01 23:00Z,1\n2020-01-02 00:00Z,0\n2020-01-02 01:00Z,2\n";
  const RecordFile spread =
      read_texts({"date,PET_mm,T_C\n2019-12-31,1,-1\n2020-01-01,2.4,-3\n2020-01-02,4.8,-7\n", hours}, both);
  CHECK(in_figures(spread.record.rain_mm[0]) == "1 0 2");
  CHECK(in_figures(spread.record.evaporation_mm) == "0.1 0.1 0.2");
  CHECK(in_figures(spread.record.temperature_c) == "-3 -3 -7");
  CHECK(spread.readings.size() == 3);
  CHECK(spread.warnings.values().empty());

  const Record summed = read_texts({"date,rain_mm\n2020-01-01,1\n2020-01-02,0\n2020-01-03,2\n",
                                    "time,PET_mm,T_C\n2020-01-02 12:00,1,2\n2020-01-03 00:00,2,5\n"
                                    "2020-01-03 12:00,1,NA\n2020-01-04 00:00,3,1\n2020-01-04 12:00,1,1\n"},
                                   both)
                            .record;
  CHECK(in_figures(summed.evaporation_mm) == "nan 3 4");
  CHECK(in_figures(summed.temperature_c) == "nan 3.5 nan");

  CHECK(evaporations("time,rain_mm,PET (mm/day)\n2020010101,1,2.4\n2020010102,0,4.8\n") == "0.1 0.2");
  check_refusal({hours, "date,PET_mm,T_C\n2019-01-01,1,2\n2019-01-02,1,2\n"}, both, "no time in common");
}

TEST_CASE("dates of the weather do not move rain that is stamped at midnight") {
  const std::string rain = "time,rain_mm\n2020-01-02 00:00,1\n2020-01-03 00:00,2\n";
  const Record record = read_texts({rain, "date,T_C\n2020-01-01,4\n2020-01-02,5\n"}, {.temperature = ""}).record;
  CHECK(record.first_end == read_texts({rain}, {}).record.first_end);
  CHECK(in_figures(record.temperature_c) == "4 5");
}

TEST_CASE("the weather may be in a long table, or in files that say what they hold in a title") {
  const RecordOptions both{.evaporation = "", .temperature = ""};
  const Record record = read_texts({"date,parameter,value,unit\n2020-01-01,Rain,1,mm\n2020-01-01,Evaporation,2,mm\n"
                                    "2020-01-01,Temperature,-3,C\n2020-01-02,Rain,4,mm\n2020-01-02,Evaporation,5,mm\n"
                                    "2020-01-02,Temperature,-6,C\n"},
                                   both)
                            .record;
  CHECK(in_figures(record.evaporation_mm) == "2 5");
  CHECK(in_figures(record.temperature_c) == "-3 -6");
  const std::string rows = "\ndate,value\n2020-01-01,2\n2020-01-02,3\n";
  const Record titled = read_texts({"date,rain_mm\n2020-01-01,1\n2020-01-02,0\n", "Potential evaporation (mm)" + rows,
                                    "Air temperature (°C)" + rows},
                                   both)
                            .record;
  CHECK(in_figures(titled.rain_mm[0]) == "1 0");
  CHECK(in_figures(titled.evaporation_mm) == "2 3");
  CHECK(in_figures(titled.temperature_c) == "2 3");
}

}  // namespace
}  // namespace spate
