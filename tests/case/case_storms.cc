// Saf's synthetic storms in a case: derived times, pulses and the Gumbel depth.
#include "case/case_support.hh"
#include "spate/ensemble/result.hh"

using namespace spate;
using namespace spate::case_test;

namespace {

const std::string kGumbel = R"(storm.depth={method="gumbel-moments", mean_coefficients=[4.154, 1.1763, 1.0263],)"
                            R"( log_sd_coefficients=[-1.46047, 1.79839, -0.3155, 0.01944]})";
const std::string kScs = R"(routing={method="scs", shape="triangular", concentration_h="kirpich"})";
const std::string kEffective = "storm.duration_h=effective";

Scenario usak(const Settings& settings = {}) { return read_case(input("usak"), settings).study.scenario(0); }

void check_durations(const Scenario& scenario, double shortest_h) {
  const Bounds ends = std::get<Uniform>(scenario.storm.duration_h).bounds;
  CHECK(ends.min == Approx(shortest_h).margin(0.001));
  CHECK(ends.max == 2 * ends.min);
}

bool warns(const std::vector<std::string>& warnings, const std::string& says) {
  return warnings.size() == 1 && warnings[0].find(says) != std::string::npos;
}

}  // namespace

TEST_CASE("usak holds Saf's chain") {
  const Scenario scenario = usak();
  const auto& routing = std::get<ScsRouting>(scenario.routing);
  CHECK(routing.shape == ScsShape::triangular);
  CHECK(std::get<double>(routing.concentration_h) == Approx(3.253).margin(0.001));
  check_durations(scenario, 3.607);
  CHECK(scenario.storm.pulses == Distribution(Choice{{5, 6, 7}}));
  const auto& depth = std::get<GumbelMomentsDepth>(scenario.storm.depth);
  CHECK(std::vector{depth.a, depth.b, depth.c} == std::vector{4.154, 1.1763, 1.0263});
  CHECK(depth.log_sd_coefficients == std::vector{-1.46047, 1.79839, -0.3155, 0.01944});
  CHECK(std::get<ScsRouting>(usak({"routing.shape=curvilinear"}).routing).shape == ScsShape::curvilinear);
  CHECK_FALSE(first(kSmall).storm.pulses);
}

TEST_CASE("effective durations follow the routing, or else Kirpich") {
  check_durations(usak({"routing.concentration_h=2.25"}), 3);
  check_durations(usak({"routing.concentration_h=9"}), 9);
  check_durations(usak({R"(routing={method="nonlinear-storage", k=1, m=1})"}), 3.607);
  const Case swept = read_case(input("usak"), {R"(sweep=[{key="catchment.slope", values=[0.01, 0.001]}])"});
  check_durations(swept.study.scenario(1), 7.894);
}

TEST_CASE("derived times that cannot be had") {
  check_refused(kSmall, {kScs, kEffective, R"(routing.concentration_h={distribution="uniform", min=1, max=2})"},
                "storm.duration_h", "needs a fixed routing.concentration_h");
  check_refused(edited("slope = 0.04\n", ""), {kScs, kEffective}, "routing.concentration_h", "needs catchment.slope");
  check_refused(edited("slope = 0.04\n", ""), {kEffective, R"(routing={method="nonlinear-storage", k=1, m=1})"},
                "storm.duration_h", "needs catchment.slope");
  check_refused(kSmall, {kScs, "catchment.channel_length_km=0.001", "catchment.slope=1"}, "routing.concentration_h",
                "0.00032 h");
  check_refused(kSmall, {kScs, kEffective, "routing.concentration_h=5"}, "storm.duration_h", "are 5 to 10 h, outside");
  check_refused(kSmall, {kScs, kEffective, "routing.concentration_h=6000"}, "storm.duration_h", "reach 12000 h");
  check_refused(kSmall, {kScs, "routing.concentration_h=Kirpitch"}, "routing.concentration_h", "did you mean kirpich?");
  check_refused(kSmall, {"storm.duration_h=kirpich"}, "storm.duration_h", R"("effective" or a distribution)");
}

TEST_CASE("pulses are whole numbers") {
  CHECK(first(kSmall, {"storm.pulses=1000"}).storm.pulses == Distribution(1000.0));
  for (const std::string value : {"0", "1001", "2.5", "many"}) {
    check_refused(kSmall, {"storm.pulses=" + value}, "storm.pulses", "a whole number from 1 to 1000");
  }
  check_refused(kSmall, {R"(storm.pulses={distribution="choice", values=[5, 6.5]})"}, "storm.pulses", "6.5");
  check_refused(kSmall, {R"(storm.pulses={distribution="choice", values=[0, 6]})"}, "storm.pulses", "1 to 1000");
  check_refused(kSmall, {R"(storm.pulses={distribution="uniform", min=5, max=7})"}, "storm.pulses", "or a choice");
}

TEST_CASE("the Gumbel depth keeps to durations where it has a meaning") {
  check_refused(kSmall, {kGumbel, "storm.duration_h=0.0196"}, "storm.duration_h", "more than b = 1.1763 minutes");
  check_refused(kSmall, {kGumbel, R"(storm.duration_h={distribution="exponential", mean=6})"}, "storm.duration_h",
                "can last 0 h");
  check_refused(kSmall, {kGumbel, "storm.depth.mean_coefficients=[4, 1]"}, "mean_coefficients", "three values");
  check_refused(kSmall, {kGumbel, "storm.depth.mean_coefficients=[4, 0, 1]"}, "mean_coefficients", "above 0");
  check_refused(kSmall, {kGumbel, "storm.depth.log_sd_coefficients=[]"}, "log_sd_coefficients", "1 to 8");
  check_refused(kSmall, {kGumbel, "storm.depth.log_sd_coefficients=[0, 0, 2]"}, "log_sd_coefficients",
                "at most 100000 mm");
  CHECK(read(kSmall, {kGumbel, R"(storm.duration_h={distribution="uniform", min=0.1, max=72})"}).warnings.empty());
  CHECK(warns(read(kSmall, {kGumbel, "storm.duration_h=168"}).warnings, "AEP 0.5 falls with duration"));
  CHECK(warns(read(kSmall, {kGumbel, "storm.duration_h=400"}).warnings, "is above its mean"));
}

TEST_CASE("storms and pulses that are too long for the time of concentration are foreseen") {
  CHECK(foreseen_warnings(usak()).empty());
  CHECK(foreseen_warnings(usak({"storm.duration_h=12", "storm.pulses=4"})).empty());
  CHECK(warns(foreseen_warnings(usak({"storm.duration_h=12", "storm.pulses=3"})), "a pulse can last 4 h"));
  const auto kolar = [](const std::string& hours) {
    return foreseen_warnings(read_case(input("kolar"), {"routing.concentration_h=" + hours}).study.scenario(0));
  };
  CHECK(kolar("0.0025").empty());
  CHECK(warns(kolar("0.002"), "storms can last 24 h"));
}
