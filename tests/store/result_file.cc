#include "spate/store/result_file.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <tuple>

#include "spate/core/error.hh"
#include "spate/store/warnings.hh"
#include "store/result_support.hh"
#include "support/catch.hh"

namespace spate::result_test {
namespace {

constexpr std::uint64_t kManyEvents = 1'000'000'000'000;

ScenarioResult made_up(const Case& input, std::size_t scenario) {
  const double x = static_cast<double>(scenario) + 0.123456789;
  const std::vector<double> curve(curve_aep(input.study.simulation).size(), x);
  const CurveFit good{{Family::gumbel, Estimator::moments, {x, 2}}, {x + 3, x + 4}, 0.99, -1.5};
  const CurveFit failed{{.family = Family::pearson3, .failure = "no luck"}, {kNan, kNan}};
  return {.events = kManyEvents,
          .peak_m3s = {{x, x + 1}, {kNan, x}, {kNan, x + 2}},
          .volume_m3 = {{10 * x, 1}, {9 * x, 1}, {11 * x, 1}},
          .peak_event = {-1, 5},
          .curve_peak_m3s = curve,
          .curve_volume_m3 = curve,
          .fits = {good, failed},
          .samples = {{0}, {Quantity::peak}, {{1.5F}}},
          .warnings = {"everywhere"}};
}

std::vector<std::size_t> shuffled(std::size_t count, unsigned seed) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::mt19937(seed));
  return order;
}

void write_all(const std::filesystem::path& path, const Case& input) {
  ResultWriter writer(path, input);
  for (const std::size_t i : shuffled(scenario_count(input.study), 1)) writer.add(i, made_up(input, i));
  writer.finish({3, 1.5, "AVX2", 1e6});
}

std::string refusal(const std::filesystem::path& path) {
  try {
    ResultReader(path).each_scenario([](const StoredScenario&) {});
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST_CASE("scenarios written in any order read back in their own") {
  const Folder folder;
  const Case input = swept_case(1100);  // more than one batch
  write_all(folder / "r.h5", input);

  const ResultReader reader(folder / "r.h5");
  CHECK(reader.header().title == "Wisła");
  CHECK(reader.header().seed == 7);
  CHECK(reader.header().aep == std::vector{0.01, 0.5});
  CHECK(reader.header().warnings == std::vector<std::string>{"everywhere"});
  CHECK(reader.header().run.ranks == 3);
  std::size_t next = 0;
  reader.each_scenario([&](const StoredScenario& stored) {
    const ScenarioResult written = made_up(input, next);
    REQUIRE(stored.label == label(input.study, next));
    REQUIRE(stored.swept.at(0).number == static_cast<double>(++next));
    REQUIRE(stored.events == kManyEvents);
    REQUIRE(stored.peak_m3s.value == written.peak_m3s.value);
    REQUIRE(std::isnan(stored.peak_m3s.lower[0]));
    REQUIRE(stored.volume_m3.upper == written.volume_m3.upper);
    REQUIRE(stored.peak_event == written.peak_event);
    REQUIRE(stored.fits.at(0).parameters == written.fits[0].fit.parameters);
    REQUIRE(stored.fits.at(0).quantiles == written.fits[0].quantiles);
    REQUIRE(stored.fits.at(1).failure == "no luck");
    REQUIRE(std::isnan(stored.fits.at(1).plot_correlation));
  });
  CHECK(next == 1100);
}

TEST_CASE("a result gives its warnings back with their codes, and its outputs by label") {
  const Folder folder;
  Case input = swept_case(2);
  input.warnings.add("assumed-encoding", "rain.csv", "read as Latin-1");
  write_all(folder / "r.h5", input);

  const ResultReader reader(folder / "r.h5");
  const std::vector<Diagnostic> warnings = reader.header().warnings.values();
  REQUIRE(warnings.size() == 2);
  CHECK(warnings[0].code() == "assumed-encoding");
  CHECK(warnings[0].line() == "rain.csv: read as Latin-1");
  CHECK(warnings[1].code() == kUncoded);
  CHECK(reader.header().outputs.size() == declared_outputs().size());
  const StoredScenario stored = reader.scenario(1);
  CHECK(&output_estimates(stored, "volume") == &stored.volume_m3);
  CHECK_THROWS_WITH(reader.scenario(2), "`scenario`: found 2; expected a number from 0 to 1");
}

// A program of release 0.1 may unpack these into the members that they had then.
static_assert(std::tuple_size_v<ScenarioResult> == 14);
static_assert(std::tuple_size_v<ResultHeader> == 13);
static_assert(std::tuple_size_v<StoredScenario> == 10);

TEST_CASE("a result takes each scenario exactly once") {
  const Folder folder;
  const Case input = swept_case(2);
  ResultWriter writer(folder / "r.h5", input);
  writer.add(1, made_up(input, 1));
  CHECK_THROWS_AS(writer.add(1, made_up(input, 1)), std::logic_error);
  CHECK_THROWS_AS(writer.finish({}), std::logic_error);
}

TEST_CASE("one flipped bit in a flood is an error, not another flood") {
  const Folder folder;
  const Case input = swept_case(1);
  write_all(folder / "r.h5", input);
  REQUIRE(refusal(folder / "r.h5").empty());

  std::string bytes = bytes_of(folder / "r.h5");
  const std::vector<double> peaks = made_up(input, 0).peak_m3s.value;
  const std::size_t at = bytes.find(reinterpret_cast<const char*>(peaks.data()), 0, 2 * sizeof(double));
  REQUIRE(at != std::string::npos);
  bytes[at + 5] ^= 1;
  put(folder / "r.h5", bytes);
  CHECK(refusal(folder / "r.h5").find("is damaged") != std::string::npos);
}

TEST_CASE("merged warnings are few, name their scenarios, and do not depend on the order") {
  Case input = swept_case(1000);
  input.warnings = {"of the case"};
  const auto merged = [&](unsigned seed) {
    WarningList list;
    for (const std::size_t i : shuffled(1000, seed)) {
      std::vector<std::string> warnings{"all", "all", "depth " + std::to_string(100 + i / 2)};
      if (i % 100 == 7) warnings.emplace_back("some");
      list.add(i, warnings);
    }
    return list.merged(input);
  };
  const std::vector<std::string> lines = merged(1);
  CHECK(lines == merged(2));
  REQUIRE(lines.size() == 9);
  CHECK(lines[0] == "of the case");
  CHECK(lines[1] == "all");
  CHECK(lines[2] == R"(depth 100 (in 2 of 1000 scenarios: "ł0", "ł1"))");
  CHECK(lines[7] == "and 990 more like the last, with other numbers");
  CHECK(lines[8] == R"(some (in 10 of 1000 scenarios: "ł7", "ł107", "ł207", ...))");
}

}  // namespace
}  // namespace spate::result_test
