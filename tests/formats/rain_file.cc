// The storm reader, and through it the matching of columns and units that all readers share.
#include "spate/formats/rain_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/catch.hh"
#include "text_support.hh"

using namespace spate;

namespace {

RainFile storm_of(const std::string& text, const RainOptions& options = {}) {
  return read_rain_file(test::SavedFile(text).path(), options);
}

/// "0.5 h: 2 10 4", or the refusal.
std::string storm_text(const std::string& text, const RainOptions& options = {}) {
  const test::SavedFile file(text);
  try {
    const RecordedRain rain = read_rain_file(file.path(), options).rain;
    std::string shown = fmt::format("{:g} h", rain.step_h);
    for (const auto& series : rain.depth_mm) shown += fmt::format(": {:.6g}", fmt::join(series, " "));
    return shown;
  } catch (const InputError&) {
    return file.refusal([&](const auto& path) { read_rain_file(path, options); });
  }
}

std::string under(std::string_view heading, std::string_view above = "") {
  return fmt::format("{}time_h,\"{}\"\n0.5,20\n1,100\n1.5,40\n", above, heading);
}

void check_each(const std::vector<std::string>& texts, std::string_view expected, const RainOptions& options = {}) {
  for (const std::string& text : texts) {
    const std::string found = storm_text(text, options);
    CAPTURE(text, found, expected);
    CHECK((found.find(" h: ") < 5 ? found == expected : found.find(expected) != std::string::npos));
  }
}

}  // namespace

TEST_CASE("a heading's unit is found wherever it stands") {
  check_each(
      {under("Rain (0.1 mm)"), under("P [1/10 mm]"), under("P (.1 mm)"), under("Rain（0.1 mm）"), under("降水量0.1mm"),
       under("rain in tenths of a mm"), under("Rain 0.1mm at Alder"), under("RR", "RR = rain (in 0.1 mm)\n"),
       under("rain", "# Units: 0.1 mm\n"), under("rain", "Rainfall in tenths of a millimetre\n"),
       under("P", "# P in 0.1 mm, flow in cfs\n"), under("rain") + "\nAll values in 0.1 mm\n",
       "t,x\nh,0.1 mm\n0.5,20\n1,100\n1.5,40\n", "time_h,value,unit\n0.5,20,0.1 mm\n1,100,0.1 mm\n1.5,40,\n"},
      "0.5 h: 2 10 4");
  check_each(
      {under("rainmm"), under("RainMM"), under("Gauge 10 mm"), under("P_mm_2"), under("Rain (in mm)"),
       under("Rain (mm/step)"), under("Total Precip (mm)"), under("Rain (observed)"), under("Rain (Alder Brook)"),
       under("Rain M"), under("P(t)"), under("Type II (mm)"), under("rain_30min_mm"), under("Rain (mm/30 min)"),
       under("rain", "Rain gauge at 350 m, resolution 0.1 mm\nTotal rain 6.3 in\n"),
       under("rain_mm", "Rain converted from inches\n"), under("90-minute storm (mm)"),
       under("Rain (mm)", "Hydrologic unit: 0512\n")},
      "0.5 h: 20 100 40");
  check_each({under("Intensity (mm/h)"), under("rain_mm_hr"), under("Rain", "Rainfall intensity (mm/h)\n")},
             "0.5 h: 10 50 20");
}

TEST_CASE("what is not understood is refused, and the option settles it") {
  const std::vector<std::string> unclear{under("Rain (furlongs)"),
                                         under("rain in furlongs"),
                                         under("Rain (mm/10)"),
                                         under("Rain (mm) x 10"),
                                         under("rain_x10_mm"),
                                         under("rain_01mm"),
                                         under("rain_0_1_mm"),
                                         under("Rain (tenths)"),
                                         under("Rain (0.2 mm)"),
                                         under("rain_points"),
                                         under("Rain (mm/month)"),
                                         under("Rainfall intensity"),
                                         under("Rain rate (mm)"),
                                         under("rain", "# Units: furlongs\n"),
                                         under("rain", "Rainfall intensity\n"),
                                         under("rain_mm", "Rainfall (inches)\n"),
                                         under("Rain (0.1)"),
                                         under("Rain", "Design storm intensities\n"),
                                         under("Rain", "Rain = rain in clicks\n"),
                                         under("Rain", "Rain = rain in 0.2 mm\n"),
                                         "time_h,Rain,Unit\n0.5,20,0.2 mm\n1,100,0.2 mm\n1.5,40,0.2 mm\n",
                                         under("rain_1_10_mm"),
                                         under("Rain 10ths mm"),
                                         under("rain_mm_yr"),
                                         under("rain_mmyr"),
                                         under("I"),
                                         "time_h,rain\nh,furlongs\n0.5,20\n1,100\n1.5,40\n"};
  check_each(unclear, "`rain_unit`");
  check_each(unclear, "0.5 h: 20 100 40", {.unit = RainUnit{}});
  check_each({under("Rain per hour (mm)") + "2,0\n", under("Daily rain (mm)"), under("precip_24h_mm")},
             "but the step is 30 min");
  check_each({under("Rain (tips)")}, "0.5 h: 4 20 8", {.unit = parse_rain_unit("0.2 mm")});
  check_each({under("Rain (in)")}, "names another unit than `rain_unit`", {.unit = RainUnit{}});
  check_each({under("Flow (m3/s)"), under("Temperature")}, "found no column for the rain");
  check_each({"Time (weeks),rain_mm\n1,2\n2,3\n", "time,rain_mm\n45306.25,2\n45306.5,3\n"}, "`time_unit`");
}

TEST_CASE("among units, m is the metre") {
  check_each({"time_h,Rain,Unit\n1,0.02,m\n2,0.01,M\n", "time_h,Rain\nh,(m)\n1,0.02\n2,0.01\n",
              "time_h,Rain\nH,M\n1,0.02\n2,0.01\n"},
             "1 h: 20 10");
}

TEST_CASE("words beside a table change neither its separator nor its header") {
  check_each(
      {"Station 4711\n\ntime_h\tRain (mm)\n1\t20\n2\t10\nPrinted in 2024\n",
       "time_h kind rain_mm note\n1 a 20 b\n2 a 10 b\n\nPrinted in 2024\n", "Rain (mm),time_h\n20,1\n10,2\n30,Total\n"},
      "1 h: 20 10");
  check_each({"Year,Month,Day,Parameter,Value,Unit\n1998,1,1,Temperature,7.5,degC\n1998,1,1,Rain,20,mm\n1998,1,2,Rain,"
              "10,mm\n"},
             "24 h: 20 10", {.column = "Rain"});
}

TEST_CASE("a name in brackets is quoted in a warning, and a rarity is no unit") {
  for (const char* heading : {"Rain (Alder)", "Rain (B)", "Rain (Type II)"}) {
    const RainFile file = storm_of(under(heading));
    CHECK(file.rain.depth_mm[0] == std::vector<double>{20, 100, 40});
    CHECK(file.warnings.has("assumed-unit"));
  }
  check_each({"time_h,Rain (Alder)\n1,20\n2,100\n3,250\n4,80\n5,30\n"}, "too much to assume mm");
  check_each({under("Rain (Points)"), under("Rain (Zoll)"), under("Rain (HIN)"), under("Rain (Miles)"),
              under("Rain (cubits)"), under("Rain (mm/100 yr)")},
             "seems to give a unit");
  check_each({under("rain_mm_100yr"), under("Rain (mm, 100-year)"), under("Rain (100 yr)"), under("Rain (1% AEP)"),
              under("Rain (per step)"), "Time (end of step),rain\n0.5,20\n1,100\n1.5,40\n"},
             "0.5 h: 20 100 40");
}

TEST_CASE("a unit that a note mentions in passing is not taken for the column's") {
  for (const char* note : {"# Mean annual rainfall (inches): 32\n", "Greatest rain (cm),20\n", "# Water depth in ft\n",
                           "# Rain and snow (cm)\n"}) {
    check_each({under("rain_mm", note)}, "0.5 h: 20 100 40");
    check_each({under("rain", note)}, "may or may not be that of rain");
  }
  check_each({under("rain", "# Annual rainfall (mm): 800\n"), under("rain", "# Gaps in the rain were filled in\n")},
             "0.5 h: 20 100 40");
  check_each({under("rain", "Rainfall (0.1 mm), 2024\n")}, "0.5 h: 2 10 4");
  check_each({"Rain at Alder, in\ntime_h,rain\n1,1\n2,0.5\n"}, "1 h: 25.4 12.7");
}

TEST_CASE("millimetres are assumed only where they are plausible") {
  check_each({"time_h,rain\n1,20\n2,100\n3,250\n4,80\n5,30\n"}, "480 mm in 5 h is too much to assume mm");
  check_each({"time_h,rain\n1,0.25\n2,1.12\n3,0.4\n"}, "too little to assume mm");
  CHECK(storm_of("time_h,rain\n1,0.2\n2,1.1\n3,0.4\n").warnings.has("assumed-unit"));
  CHECK(storm_of("time_h,rain\n1,2\n2,21\n3,4\n").readings.at(0).unit_source.empty());
}

TEST_CASE("a running total is differenced, through its dips") {
  const std::string rows = "\n0,0\n1,2\n2,12\n3,37\n4,45\n5,44.9\n6,46\n";
  check_each({"time_h,Cumulative rain (mm)" + rows, "time_h,CumRain" + rows, "time_h,accum_mm" + rows},
             "1 h: 2 10 25 8 0 1");
  check_each({"time_h,rain_mm" + rows, "time_h,Total (mm)" + rows}, "`rain_kind` cumulative");
  check_each({"time_h,rain_mm" + rows}, "1 h: 2 10 25 8 0 1", {.kind = RainKind::cumulative});
  check_each({"time_h,cum_mm\n0,500\n1,502\n2,512\n", "time_h,cum_mm\n1,2\n2,12\n", "time_h,cum_mm\n0,\n1,2\n2,12\n"},
             "1 h: 2 10");
  check_each({"time,cum_mm\n10:00,500\n11:00,502\n12:00,512\n"}, "data.csv:2: the running total starts at 500");
  check_each({"time,cum_mm\n10:00,500\n11:00,502\n12:00,512\n"}, "1 h: 0 2 10", {.kind = RainKind::counter});
  check_each({"time_h,cum_mm\n1,500\n2,502\n3,512\n"}, "give `rain_kind` counter");
  check_each({under("Accumulated rain (mm)"), under("Rain today (mm)"), under("Rain since midnight")},
             "the numbers fall as well as rise");
  check_each({"time_h,Rain (mm),Cumulative rain (mm)\n1,2,2\n2,10,12\n"}, "1 h: 2 10");
}

TEST_CASE("rows that are not data are left out, and named") {
  const std::string text =
      "time_h,rain_mm\nh,mm\n1,2\n// checked\n2,10\ntime_h,rain_mm\n3,4\nTotal,16\nMean:,5.3\n\nSource: Alder office, "
      "2024\n";
  const RainFile file = storm_of(text);
  CHECK(file.rain.depth_mm[0] == std::vector<double>{2, 10, 4});
  CHECK_THAT(file.readings.at(0).text(),
             Catch::Matchers::EndsWith(
                 "data.csv: rain_mm, in mm (from the heading); 3 rows used; 1 row left out (the header again, on line "
                 "6); 2 rows "
                 "left out (a total or an average, from line 8); 1 row left out (notes under the table, on line 11)."));
  CHECK((file.warnings.has("summary-row") && file.warnings.has("footer")));
  check_each({"time_h,rain_mm\n1,2\ngauge moved\n2,3\n"}, "data.csv:3: found \"gauge moved\" among the rows");
  check_each({"time_h,rain_mm\n1,2\n2,3\nx,4\n", "time_h,rain_mm\n1,2\n2,3\n3\n", "time_h,rain_mm\n1,2\n2,3\n,4\n"},
             "data.csv:4: ");
  check_each({"rain_mm\n2\n10\n4\n1\n17\n"}, "data.csv:6: found 17, the sum of the rows above", {.step_h = 1});
}

TEST_CASE("a row's time is found in any of its forms") {
  check_each({"Date,Hour,rain_mm\n2024-01-15,23,2\n2024-01-15,24,10\n2024-01-16,1,4\n",
              "# STN,YYYYMMDD,   HH,   RH\n999,20240115,23,2\n999,20240115,24,10\n999,20240116,1,4\n",
              "Year,Month,Day,Hour,rain_mm\n2024,Jan,15,23,2\n2024,Jan,16,0,10\n2024,Jan,16,1,4\n",
              "when,rain_mm\n23:00 15/01/2024,2\n00:00 16/01/2024,10\n1:00 AM 16/01/2024,4\n",
              "Time,Date,rain_mm\n2300,15/01/24,2\n0,16/01/24,10\n100,16/01/24,4\n",
              "Time,rain_mm\n99:00,2\n100:00,10\n101:00,4\n", "Minutes from start,rain_mm\n60,2\n120,10\n180,4\n",
              "Time in h,T_C,rain_mm\n1,5,2\n2,5,10\n3,6,4\n",
              "A 2024 1 15 23 00 2\nA 2024 1 16 00 00 10\nA 2024 1 16 01 00 4\n",
              "data,units,mm\ndata,last,2024-01-16\n2024-01-15 23:00,2\n2024-01-16 00:00,10,E\n2024-01-16 01:00,4\n"},
             "1 h: 2 10 4");
  check_each({"Date,Day,T,rain_mm\n2024-01-11,11,5,2\n2024-01-12,12,7,10\n",
              "Date,Time of gust,rain_mm\n2024-01-11,13:20,2\n2024-01-12,04:10,10\n",
              "date,rain_mm\n31/12/68,2\n01/01/69,10\n"},
             "24 h: 2 10", {.date_order = DateOrder::dmy});
}

TEST_CASE("a long table gives the rows of one series") {
  const std::string text =
      "station,time_h,variable,value,unit\nA,1,rain,2,mm\nA,1,flow,7,m3/"
      "s\nA,2,rain,10,mm\nB,1,rain,1,cm\nB,2,rain,0,cm\n";
  check_each({text}, "data.csv:5: found several stations: \"A\", \"B\" under \"station\". Choose one with `station`");
  check_each({text}, "1 h: 2 10", {.rows = {.station = "a"}});
  check_each({text}, "1 h: 10 0", {.rows = {.where = {"unit=cm"}}});
  check_each({text}, "1 h: 10 0: 2 10", {.gauges = {"B", "A"}});
  check_each({text}, "found no station \"C\"", {.rows = {.station = "C"}});
  const std::string coded = "time_h,element,value\n1,X1,2\n1,X2,7\n2,X1,10\n2,X2,8\n";
  check_each({coded}, "Choose one, as with `where` \"element=X1\"");
  check_each({coded}, "1 h: 7 8", {.column = "X2"});
}
