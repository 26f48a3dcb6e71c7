#include <algorithm>
#include <array>
#include <string>

#include "spate/core/bytes.hh"
#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/core/numerics.hh"
#include "spate/core/units.hh"
#include "support/catch.hh"

using namespace spate;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

TEST_CASE("an input error has a line for each problem") {
  const InputError error(std::vector<Problem>{{"a.toml:3", "too steep"}, {"", "no storm"}});
  CHECK(std::string(error.what()) == "a.toml:3: too steep\nno storm");
  CHECK(InputError("here", "wrong").problems() == std::vector<Problem>{{"here", "wrong"}});
}

TEST_CASE("interpolation is straight between points and continues the end segments") {
  const std::array xs{1.0, 2.0, 4.0};
  const std::array ys{10.0, 20.0, 22.0};
  for (const auto& [x, y] : {std::pair{0.0, 0.0}, {1, 10}, {1.5, 15}, {2, 20}, {3, 21}, {4, 22}, {8, 26}}) {
    CHECK(interpolate(xs, ys, x) == y);
  }
  CHECK(interpolate(std::array{1.0}, std::array{5.0}, 9) == 5);
}

TEST_CASE("an hour of flow carries the volume of its rain") {
  CHECK(m3s_per_mm_h(3.6) == 1);
  CHECK_THAT(3600 * m3s_per_mm_h(54), WithinRel(m3_per_mm(54), 1e-15));
}

TEST_CASE("AEP and ARI convert both ways without losing rare events") {
  CHECK_THAT(aep_from_ari(1), WithinAbs(0.6321, 5e-5));
  CHECK_THAT(ari_from_aep(0.5), WithinAbs(1.4427, 5e-5));
  CHECK_THAT(ari_from_aep(1e-9), WithinRel(1e9 - 0.5, 1e-14));
  for (const double aep : {1e-9, 0.01, 0.999}) CHECK_THAT(aep_from_ari(ari_from_aep(aep)), WithinRel(aep, 1e-14));
}

TEST_CASE("a diagnostic names options as its front end does") {
  const Diagnostic doubt("two-ways", option_name("date_order"), "give " + option_name("unit") + " mm");
  const auto as_key = [](std::string_view option) { return "observed." + std::string(option); };
  CHECK(doubt.line() == "`date_order`: give `unit` mm");
  CHECK(doubt.followed_by("!").spelled(as_key).line() == "observed.date_order: give observed.unit mm!");
  CHECK(InputError(std::vector{doubt, doubt.at("")}).spelled(as_key).what() ==
        std::string("observed.date_order: give observed.unit mm\ngive observed.unit mm"));

  const std::string latin_1 = "\xFEing/\xFF.csv";
  CHECK(Diagnostic("any", latin_1 + " " + option_name("f1"), "").place() == latin_1 + " `f1`");

  ByteWriter out;
  doubt.write(out);
  const Bytes bytes = out.take();
  ByteReader in(bytes);
  CHECK(Diagnostic::read(in) == doubt);
}

TEST_CASE("warnings keep their codes when a program treats them as lines") {
  Warnings warnings;
  warnings.add("second", "b.csv:2", "late");
  warnings.add("first", "a.csv", "early");
  warnings.emplace_back("c");
  std::ranges::sort(warnings);
  CHECK(warnings == std::vector<std::string>{"a.csv: early", "b.csv:2: late", "c"});
  CHECK(warnings.values() ==
        std::vector<Diagnostic>{{"first", "a.csv", "early"}, {"second", "b.csv:2", "late"}, {kUncoded, "", "c"}});
  warnings.erase(warnings.begin());
  CHECK((warnings.has("second") && !warnings.has("first")));
}

TEST_CASE("a precondition is evaluated in debug builds alone") {
  int evaluated = 0;
#ifdef NDEBUG
  SPATE_EXPECT(++evaluated < 0);
  CHECK(evaluated == 0);
#else
  CHECK_THROWS_AS(SPATE_EXPECT(++evaluated < 0), std::logic_error);
  CHECK(evaluated == 1);
#endif
}
