// Clark routing in a case: its time-area curve, its zones and their rain.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/case_support.hh"

using namespace spate;
using namespace spate::case_test;
using Numbers = std::vector<double>;

namespace {

/// Its lines are 23 to 31.
const std::string kClark = R"(method = "clark"
concentration_h = 3
storage_h = 2
time_area = { time = [0, 0.4, 0.6, 1], area = [0, 0.3, 0.3, 1] }
gauges = ["Low", "Mid", "Top"]
zone_weights = [
  [0.33, 0.33, 0.33],
  [0, 0.25, 0.75],
]
)";

std::string zoned() { return edited("method = \"wackermann\"\nregression = \"ignar-1993\"\n", kClark); }

void zones_refused(const std::string& from, const std::string& to, const std::string& where, const std::string& says) {
  check_refused(edited(from, to, zoned()), {}, "case.toml:" + where, says);
}

}  // namespace

TEST_CASE("kolar holds the published Clark model") {
  const Scenario scenario = read_case(input("kolar")).study.scenario(0);
  const auto& clark = std::get<ClarkRouting>(scenario.routing);
  CHECK((clark.concentration_h == Distribution(6.0) && clark.storage_h == Distribution(2.48)));
  CHECK((clark.time.empty() && clark.gauges.empty() && clark.zone_weights.empty()));
  CHECK(std::get<PhiIndexLoss>(scenario.loss).rate_mm_h == Distribution(Lognormal{0.9, 0.4}));
}

TEST_CASE("zones are read, and rounded weights rescaled") {
  const Scenario scenario = first(zoned(), {R"(storm.gauge_factors=[1, {distribution="uniform", min=1, max=2}, 0])"});
  const auto& clark = std::get<ClarkRouting>(scenario.routing);
  CHECK(clark.time == Numbers{0, 0.4, 0.6, 1});
  CHECK(clark.area == Numbers{0, 0.3, 0.3, 1});
  CHECK(clark.gauges == std::vector<std::string>{"Low", "Mid", "Top"});
  CHECK(clark.zone_weights.at(0).at(1) == Approx(1.0 / 3).epsilon(1e-12));
  CHECK(clark.zone_weights.at(1) == Numbers{0, 0.25, 0.75});
  CHECK(scenario.storm.gauge_factors == std::vector<Distribution>{1.0, Uniform{{1, 2}}, 0.0});
}

TEST_CASE("zones can be set and swept") {
  const Case set = read(zoned(), {"routing.time_area.area=[0, 0.1, 0.2, 1]"});
  CHECK(std::get<ClarkRouting>(first(set.text).routing).area == Numbers{0, 0.1, 0.2, 1});
  const Case swept = read(zoned(), {R"(sweep=[{key="storm.gauge_factors", values=[[], [1, 2, 3]]}])"});
  CHECK(swept.study.scenario(0).storm.gauge_factors.empty());
  CHECK(swept.study.scenario(1).storm.gauge_factors == std::vector<Distribution>{1.0, 2.0, 3.0});
  const Case methods =
      read(zoned(), {R"(sweep=[{key="routing.method", values=["clark", "scs"]}])", "routing.shape=curvilinear"});
  CHECK(std::get<ScsRouting>(methods.study.scenario(1).routing).concentration_h == Distribution(3.0));
}

TEST_CASE("bad time-area curves") {
  zones_refused("0.3, 0.3", "0.3, 0.2", "26: routing.time_area.area", "found 0.2 after 0.3");
  zones_refused("0.3, 1]", "0.3, 0.9]", "26: routing.time_area.area", "end at 1");
  zones_refused("0.3, 1]", "0.3, 875]", "26: routing.time_area.area", "from 0 to 1");
  zones_refused("[0, 0.4", "[0.1, 0.4", "26: routing.time_area.time", "start at 0");
  zones_refused("0.4, 0.6", "0.6, 0.4", "26: routing.time_area.time", "above the one before");
  zones_refused("0.3, 0.3", "0.3", "26: routing.time_area.area", "one for each time");
  zones_refused("area = [", "aera = [", "26: routing.time_area.aera", "did you mean area?");
}

TEST_CASE("bad gauges and weights") {
  zones_refused("0.25, 0.75", "0.25, 0.73", "30: routing.zone_weights", "zone 2 sum to 0.98");
  zones_refused("0.25, 0.75", "0, 0", "30: routing.zone_weights", "zone 2 sum to 0;");
  zones_refused("0, 0.25, 0.75", "0.25, 0.75", "30: routing.zone_weights", "zone 2 has 2 weights; expected 3");
  zones_refused("0, 0.25, 0.75", "-0.5, 0.75, 0.75", "30: routing.zone_weights", "found -0.5");
  zones_refused("\"Top\"", "\"low \"", "27: routing.gauges", "twice");
  zones_refused("\"Top\"", "\"\"", "27: routing.gauges", "gauge 3 has no name");
  zones_refused("gauges =", "gages =", "27: routing.gages", "did you mean gauges?");
  check_refused(zoned(), {"routing.gauges=[]"}, "28: routing.zone_weights", "needs routing.gauges");
  check_refused(zoned(), {"routing.zone_weights=[]"}, "27: routing.gauges", "needs routing.zone_weights");
  CHECK(read(zoned(), {"routing.zone_weights=[[0.5, 0, 0.5]]"}).warnings.at(0).find("\"Mid\"") != std::string::npos);
}

TEST_CASE("the limits on gauges and zones") {
  const auto repeated = [](const std::string& key, const std::string& item, std::size_t count) {
    return fmt::format("routing.{}=[{}]", key, fmt::join(std::vector(count, item), ","));
  };
  CHECK(problems(zoned(), {repeated("zone_weights", "[1, 0, 0]", kMostZones)}).empty());
  check_refused(zoned(), {repeated("zone_weights", "[1, 0, 0]", kMostZones + 1)}, "zone_weights", "the limit is 64");
  check_refused(zoned(), {repeated("gauges", "'a'", kMostGauges + 1)}, "gauges", "the limit is 32");
}

TEST_CASE("bad gauge factors") {
  check_refused(zoned(), {"storm.gauge_factors=[1, 1]"}, "storm.gauge_factors", "found 2 factors; expected 3");
  check_refused(zoned(), {"storm.gauge_factors=[1, -1, 1]"}, "storm.gauge_factors", "found -1");
  check_refused(zoned(), {"storm.gauge_factors=1.2"}, "storm.gauge_factors", "a list");
  check_refused(zoned(), {R"(storm.gauge_factors=[1, {distribution="normal", mean=1, sd=0.2}, 1])"},
                "storm.gauge_factors[2]", "below 0");
  check_refused(kSmall, {"storm.gauge_factors=[1]"}, "storm.gauge_factors", "needs a clark routing");
}
