#include "spate/workflows/fit_peaks.hh"
#include "spate/workflows/regress.hh"
#include "support/catch.hh"
#include "workflows/made_up_record.hh"

namespace spate::record_test {

TEST_CASE("peaks in memory are fitted, ranked and plotted") {
  const std::vector<double> peaks{31, 18, 25, 44, 22, 27, 61, 20, 35, 29, 24, 39};
  PeakFitOptions options{
      .distributions = {Family::normal, Family::gumbel}, .methods = {Estimator::l_moments}, .aep = {0.01}};
  const PeakFits result = fit_peaks(peaks, options);
  REQUIRE(result.fits.size() == 2);
  CHECK(result.fits[0].fit.family == Family::gumbel);
  CHECK(result.fits[0].quantiles == std::vector{flood(fit(Family::gumbel, Estimator::l_moments, peaks), 0.01)});
  CHECK(result.plotted.front().peak == 61);

  CHECK(refusal([&] { fit_peaks({1, 2, 3}, options); }) == "too-few at peaks");
  CHECK(fit_peaks(std::vector(12, 5.0), options).fits[0].quantiles.empty());
  options.confidence = 90;
  CHECK(refusal([&] { fit_peaks(peaks, options); }) == "bad-value at `confidence`");
}

TEST_CASE("a regression of values in memory gives a table to add to a case") {
  std::vector<CalibratedParameter> parameters{{"k", {1, 4, 9}, {3, 6, 9}}};
  CHECK(regress(parameters, {.predictor = "area_km2"}).document.text() ==
        "[routing.regression]\npredictor = \"area_km2\"\nfitted_range = [1, 9]\nk = { a = 3, b = 0.5 }\n");
  CHECK(refusal([&] { regress(parameters, {.predictor = "height"}); }) == "unknown at `predictor`");
  parameters[0].values[1] = 0;
  CHECK(refusal([&] { regress(parameters); }) == "bad-value at catchments: k");
  parameters[0].key = "lag";
  CHECK(refusal([&] { regress(parameters); }) == "unknown at catchments: lag");
}

}  // namespace spate::record_test
