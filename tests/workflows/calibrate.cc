#include "spate/workflows/calibrate.hh"

#include "spate/workflows/starter_case.hh"
#include "support/catch.hh"
#include "workflows/made_up_record.hh"

namespace spate::record_test {
namespace {

CaseDocument linear_store_case() {
  return starter_case({.area_km2 = kAreaKm2})
      .document.set("routing.method", "nonlinear-storage")
      .set("routing.k", 20)
      .set("routing.m", 1);
}

}  // namespace

TEST_CASE("the starter case is valid, and lists what is made up") {
  const StarterCase starter = starter_case();
  CHECK(starter.placeholders ==
        std::vector<std::string>{"catchment.area_km2", "storm.depth", "storm.pattern", "loss", "routing"});
  CHECK(scenario_count(CaseDocument::from_text(starter.document.text()).validate().study) == starter.duration_h.size());
  CHECK(refusal([] { starter_case({.area_km2 = 0}); }) == "bad-value at `area_km2`");
  CHECK(refusal([] { starter_case({.data_hub = "no such file"}); }) == "unreadable at `data_hub`");
}

TEST_CASE("calibrate finds the store that made a record, and puts it in the case") {
  const RoutingCalibration result =
      calibrate(linear_store_case(), made_up_record(1, true), {.events = 3, .output = "calibrated.toml"});
  CHECK(std::abs(result.parameters[0].value / kStorageH - 1) < 0.1);
  CHECK(result.calibration.floods == 2);
  CHECK(result.validation.floods == 1);
  CHECK(result.validation.scores.efficiency > 0.95);
  CHECK(result.warnings.has("few-floods"));
  REQUIRE(result.document);
  const Routing written = result.document->validate().study.scenario(0).routing;
  CHECK(std::abs(parameters_of(written)[0].value / result.parameters[0].value - 1) < 1e-5);
}

TEST_CASE("calibrate reports a fault at its option") {
  const auto with = [](const CalibrateOptions& options, bool with_flow = true) {
    return refusal([&] { calibrate(linear_store_case(), made_up_record(1, with_flow), options); });
  };
  CHECK(with({}, false) == "missing at `flow`");
  CHECK(with({.events = 0}) == "bad-value at `events`");
  CHECK(with({.validate = 1}) == "bad-value at `validate`");
  CHECK(with({.fit = std::vector<std::string>{"split"}}) == "unknown at `fit`");
}

}  // namespace spate::record_test
