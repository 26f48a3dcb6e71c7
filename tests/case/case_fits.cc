#include "case/case_support.hh"

using namespace spate;
using namespace spate::case_test;

namespace {

std::vector<std::string> fits(const Settings& settings) {
  std::vector<std::string> names;
  for (const FitChoice& each : read(kSmall, settings).study.fits) {
    names.push_back(std::string(name(each.family)) + " " + std::string(name(each.estimator)));
  }
  return names;
}

}  // namespace

TEST_CASE("each list of [fit] has its own default") {
  using Names = std::vector<std::string>;
  CHECK(fits({}) == Names{"gumbel moments", "pearson3 moments", "log-pearson3 moments"});
  CHECK(fits({R"(fit.methods=["ml"])"}) == Names{"gumbel ml", "pearson3 ml", "log-pearson3 ml"});
  CHECK(fits({R"(fit.distributions=["gev"])"}) == Names{"gev moments"});
  CHECK(fits({"simulation.series=conditional"}).empty());
}

TEST_CASE("[fit] and [observed] are shared by all scenarios") {
  check_refused(kSmall, {R"(sweep=[{key="fit.methods", values=[["ml"], []]}])"}, "fit.methods", "cannot be swept");
  check_refused(kSmall, {"observed.confidence=0.8"}, "observed.file", "missing");
}
