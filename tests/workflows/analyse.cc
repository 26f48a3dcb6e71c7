#include "spate/workflows/analyse.hh"

#include <fstream>

#include "support/catch.hh"
#include "support/folder.hh"
#include "workflows/made_up_record.hh"

namespace spate::record_test {
namespace {

double figure(const Analysis& analysis, const std::string& key) {
  for (const FigureGroup& group : analysis.summary) {
    for (const Figure& each : group.figures) {
      if (group.name + '.' + each.key == key) return each.value;
    }
  }
  return kNan;
}

}  // namespace

TEST_CASE("screening makes a suspect value a gap, unless it is to be kept") {
  RecordSource source = made_up_record(2, false);
  source.values->rain_mm[0][50] = 900;
  const ScreenedRecord screened = screen_record(source);
  CHECK(screened.warnings.has("suspect-stretch"));
  CHECK(std::isnan(screened.record.rain_mm[0][50]));
  CHECK(screened.years.size() == 2);
  source.screening.keep_suspect = true;
  CHECK(screen_record(source).record.rain_mm[0][50] == 900);
}

TEST_CASE("a record in memory is checked as one from a file is") {
  RecordSource source = made_up_record(1, true);
  source.values->flow_m3s.pop_back();
  CHECK(refusal([&] { screen_record(source); }) == "bad-value at record");
  CHECK(refusal([] { screen_record({.values = Record()}); }) == "missing at record");
  source.screening.year_start = 13;
  CHECK(refusal([&] { screen_record(source); }) == "bad-value at `year_start`");
}

TEST_CASE("evaporation and temperature in memory need a possible value or a gap for each step") {
  RecordSource source = made_up_record(1, false);
  const auto [series, fair, impossible] =
      GENERATE(table<std::vector<double> Record::*, double, double>({{&Record::evaporation_mm, 0, -0.1},
                                                                     {&Record::evaporation_mm, 0.2, kInfinity},
                                                                     {&Record::temperature_c, -30, -99},
                                                                     {&Record::temperature_c, 45, 283}}));
  std::vector<double>& values = source.values.value().*series;
  values.assign(length(*source.values), fair);
  values[3] = kNan;
  CHECK((screen_record(source).record.*series).back() == fair);
  values.back() = impossible;
  CHECK(refusal([&] { screen_record(source); }) == "bad-value at record");
  values.pop_back();
  CHECK(refusal([&] { screen_record(source); }) == "bad-value at record");
}

TEST_CASE("a record in memory whose flow is in the wrong unit is refused") {
  RecordSource source = made_up_record(1, true);
  for (double& flow : source.values->flow_m3s) flow *= 1000;
  CHECK(refusal([&] { screen_record(source, kAreaKm2); }) == "bad-value at record");
  source.reading.allow_excess_runoff = true;
  CHECK(screen_record(source, kAreaKm2).warnings.has("excess-runoff"));
}

TEST_CASE("screening keeps the reader's area and dry spell if it is given no others") {
  RecordSource source = made_up_record(1, true);
  source.reading.area_km2 = 1000 * kAreaKm2;
  CHECK(screen_record(source).warnings.has("little-runoff"));
  CHECK(screen_record(source, kAreaKm2).warnings.empty());
  source.reading.most_dry_days = 1;
  CHECK(screen_record(source, kAreaKm2).warnings.has("suspect-stretch"));
}

TEST_CASE("Rahman's method finds the catchment that made a record, and its saved case is valid") {
  const Analysis analysis =
      analyse(made_up_record(3, true), {.area_km2 = kAreaKm2, .method = RahmanOptions{.storage_exponent = 1}});
  CHECK(std::abs(figure(analysis, "routing.k") / kStorageH - 1) < 0.1);
  CHECK(std::abs(figure(analysis, "loss.continuing_mm_h") / kLossMmH - 1) < 0.1);
  CHECK(analysis.to_supply.empty());
  CHECK(analysis.warnings.has("short-record"));
  CHECK(analysis.flow_maxima.size() == 3);

  const testing::Folder folder;
  CHECK(read_case(save_case(analysis.folder, folder / "out")).study.simulation.series == Series::partial);
}

TEST_CASE("rain alone gives a case that is valid once its blanks are filled") {
  const Analysis analysis = analyse(made_up_record(3, false), {.method = IgnarOptions()});
  CHECK(analysis.method == "ignar");
  CHECK(analysis.to_supply.front() == "catchment.area_km2");
  CaseDocument document = analysis.folder.document;
  CHECK_THROWS_AS(document.validate(), InputError);
  for (const std::string& key : analysis.to_supply) document.set(key, 0.5);
  CHECK(analysis.warnings.has("unfitted-rain"));
  document.set("storm.depth.depth_mm", std::vector<std::vector<int>>{{20, 30, 40}, {30, 40, 50}, {40, 50, 60}});
  CHECK_NOTHROW(document.validate());
}

TEST_CASE("analyse reports a fault at its option") {
  const auto with = [](const AnalyseOptions& options) {
    return refusal([&] { analyse(made_up_record(2, false), options); });
  };
  CHECK(with({.dry_hours = 0}) == "bad-value at `dry_hours`");
  CHECK(with({.method = RahmanOptions{.f1 = kNan}}) == "bad-value at `f1`");
  CHECK(with({.method = RahmanOptions{.shortest_core_hours = 200}}) == "conflict at `shortest_core_hours`");
  CHECK(with({.method = RahmanOptions{.routing = "lag"}}) == "unknown at `routing`");
  CHECK(with({.method = IgnarOptions{.storm_above_mm = 900}}) == "too-few at record");
  CHECK(refusal([] { analyse(made_up_record(2, true)); }) == "missing at `area_km2`");
}

TEST_CASE("a folder of release 0.1 is replaced, unless it was edited") {
  const testing::Folder folder;
  const CaseFolder content{.document = CaseDocument().set("title", "new"), .files = {{"a.csv", "2\n"}}};
  const auto write_old = [&](const char* table) {
    std::ofstream(folder / "a.csv") << table;
    std::ofstream(folder / "case.toml") << "title = \"old\"\n\n# Checksums, so that no edit is overwritten:"
                                           " a.csv 6751fc53 case.toml 9a99d924\n";
  };
  write_old("1\n");
  int drafts = 0;
  save_case(content, folder / "", {.on_draft = [&](const std::filesystem::path&) { ++drafts; }});
  CHECK(drafts == 2);

  write_old("mine\n");
  CHECK(refusal([&] { save_case(content, folder / ""); }) == "unwritable at " + (folder / "a.csv").string());
  CHECK_NOTHROW(save_case(content, folder / "", {.force = true}));
  CHECK(folder.entries() == 2);
}

}  // namespace spate::record_test
