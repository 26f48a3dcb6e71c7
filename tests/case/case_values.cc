// What a valid case comes to.
#include "case/case_support.hh"
#include "spate/core/units.hh"
#include "spate/model/keys.hh"
#include "spate/model/quantity.hh"

using namespace spate;
using namespace spate::case_test;
using Numbers = std::vector<double>;

TEST_CASE("every case in inputs/ reads without a warning") {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(input("").parent_path())) {
    if (entry.path().extension() != ".toml") continue;
    INFO(entry.path());
    CHECK(read_case(entry.path()).warnings.empty());
    ++count;
  }
  CHECK(count >= 4);
}

TEST_CASE("wisla holds Ignar and Bogardi's chain") {
  const Case wisla = read_case(input("wisla"));
  const Scenario scenario = wisla.study.scenario(0);
  CHECK(wisla.study.title == "Wisła at Wisła");
  CHECK(scenario.storm.duration_h == Distribution(CubeRootNormal{2, 1.674, 0.502, {3, 72}}));
  CHECK(std::get<ReductionDepth>(scenario.storm.depth).ari_years[2] == Approx(99.499).margin(0.001));
  const auto& pattern = std::get<JointBetaPattern>(scenario.storm.pattern);
  CHECK(Numbers{pattern.log_mean_alpha, pattern.log_mean_beta, pattern.log_sd_alpha, pattern.log_sd_beta} ==
        Numbers{0.660, 0.891, 0.983, 0.822});
  CHECK(std::get<CurveNumberLoss>(scenario.loss).abstraction_ratio == Distribution(0.2));
  CHECK(median(std::get<WackermannRouting>(scenario.routing).k2_h) == Approx(4.021).margin(0.0005));
}

TEST_CASE("storm-core holds Rahman's chain") {
  const Case core = read_case(input("storm-core"));
  const Scenario scenario = core.study.scenario(0);
  CHECK(scenario.simulation.series == Series::partial);
  CHECK(scenario.simulation.events_per_year == 5);
  CHECK(std::get<TableDepth>(scenario.storm.depth).depth_mm[3][1] == Approx(24 * 4.11));
  CHECK(std::get<InitialContinuingLoss>(scenario.loss).initial_mm == Distribution(Beta{25, 16, {0, 100}}));
  CHECK(std::get<InitialContinuingLoss>(scenario.loss).storm_core);
  CHECK(scenario.baseflow.flow_m3s == Distribution(1.0));
  REQUIRE(core.files.size() == 2);
  CHECK(core.files[0].path == "storm-core.toml");
  CHECK(core.files[1].path == "storm-core-patterns.csv");
  CHECK(core.files[1].sha256.size() == 64);
}

TEST_CASE("a case's defaults") {
  const Case small = read(edited("[simulation]\naep = [0.1, 0.01]\n", ""));
  const Simulation& simulation = small.study.simulation;
  CHECK(simulation.series == Series::annual);
  CHECK(simulation.sampling == Sampling::sobol);
  CHECK(simulation.events == 1'000'000);
  CHECK(simulation.keep_events == 10'000);
  CHECK(simulation.aep.size() == 7);
  CHECK(small.study.scenario(0).storm.depth_factor == Distribution(1.0));
  CHECK(std::get<CurvePattern>(small.study.scenario(0).storm.pattern).cumulative == Numbers{0, 1});
}

TEST_CASE("the columns of a depth table may come in any order") {
  const Scenario scenario = first(kSmall, {"storm.depth.aep=[0.01, 0.5]", "storm.depth.depth_mm=[[30,10],[60,20]]"});
  const auto& table = std::get<TableDepth>(scenario.storm.depth);
  CHECK(table.ari_years == Numbers{ari_from_aep(0.5), ari_from_aep(0.01)});
  CHECK(table.depth_mm == std::vector<Numbers>{{10, 30}, {20, 60}});
}

TEST_CASE("a depth that falls with duration is a warning") {
  const Case shrinking = read(edited("[20, 60]", "[20, 25]"));
  REQUIRE(shrinking.warnings.size() == 1);
  CHECK(shrinking.warnings[0].find("case.toml:15: storm.depth.depth_mm: the depth falls") != std::string::npos);
}

TEST_CASE("the regression supplies only what is not given") {
  const auto routing = std::get<WackermannRouting>(first(kSmall, {"routing.split=0.4"}).routing);
  CHECK(routing.split == Distribution(0.4));
  CHECK(routing.k1_h == wackermann_ignar_1993(4, 0.04).k1_h);
}

TEST_CASE("a pattern on an edge belongs to the shorter group") {
  const Scenario scenario =
      first(kSmall, {R"(storm.pattern={method="library",file="patterns.csv",group_edges_h=[3]})"});
  const auto& groups = *std::get<LibraryPattern>(scenario.storm.pattern).groups;
  REQUIRE((groups.size() == 2 && groups[0].size() == 1 && groups[1].size() == 1));
  CHECK(groups[0][0].parts == Numbers{0.25, 0.75});
  CHECK(groups[1][0].row == 2);
}

TEST_CASE("every parameter takes every distribution") {
  const Settings formula{R"(storm.depth={method="formula", k=20, x=0.2, c=0.1, n=0.7})"};
  const Settings beta{"storm.pattern.alpha=1", "storm.pattern.beta=1"};
  const Settings joint{"storm.pattern.log_mean=[0, 0]", "storm.pattern.log_sd=[1, 1]"};
  const Settings others{"loss.initial_mm=1",
                        "loss.continuing_mm_h=1",
                        "routing.k=1",
                        "routing.m=1",
                        "loss.conductivity_mm_h=1",
                        "loss.suction_mm=1",
                        "loss.moisture_deficit=0",
                        "routing.concentration_h=1",
                        "routing.storage_h=1"};
  const Bounds ends{0.3, 0.9};
  const std::vector<std::pair<std::string, Distribution>> kinds{
      {R"("uniform", min=0.3, max=0.9)", Uniform{ends}},
      {R"("normal", mean=0.5, sd=0.1, min=0.3, max=0.9)", Normal{0.5, 0.1, ends}},
      {R"("lognormal", log_mean=-1, log_sd=0.2, min=0.3, max=0.9)", Lognormal{-1, 0.2, ends}},
      {R"("exponential", mean=0.5, min=0.3, max=0.9)", Exponential{0.5, ends}},
      {R"("cube-root-normal", shift=0.2, mean=0.5, sd=0.1, min=0.3, max=0.9)", CubeRootNormal{0.2, 0.5, 0.1, ends}},
      {R"("beta", mean=0.5, sd=0.1, min=0.3, max=0.9)", Beta{0.5, 0.1, ends}},
      {R"("choice", values=[0.9, 0.3])", Choice{{0.9, 0.3}}}};

  for (const Key& key : all_keys()) {
    if (key.kind != KeyKind::parameter || key.name == "pulses") continue;
    Settings settings = formula;
    const std::string method(key.methods.substr(0, key.methods.find(' ')));
    if (!method.empty()) settings.push_back(dotted(key.table, "method=") + method);
    for (const std::string& setting : key.name == "log_correlation" ? joint : key.methods == "beta" ? beta : others) {
      const Key& other = *find_path(setting.substr(0, setting.find('=')));
      if (lists(other.methods, method)) settings.push_back(setting);
    }
    settings.emplace_back();
    for (const auto& [text, distribution] : kinds) {
      settings.back() = dotted(key.table, key.name) + "={distribution=" + text + "}";
      INFO(settings.back());
      CHECK(std::ranges::count(variables(first(kSmall, settings)), distribution, &Variable::distribution) == 1);
    }
  }
}

TEST_CASE("an endless tail is accepted where it has a meaning") {
  CHECK(problems(kSmall, {R"(storm.depth={method="formula", k=20, x=0.2, c=0.1, n=0.7})",
                          R"(storm.duration_h={distribution="exponential", mean=14})",
                          R"(storm.pattern={method="beta", beta=2})",
                          R"(storm.pattern.alpha={distribution="lognormal", log_mean=0, log_sd=1.5})",
                          R"(routing.k1_h={distribution="lognormal", log_mean=1, log_sd=1})",
                          R"(loss.curve_number={distribution="uniform", min=0, max=100})"})
            .empty());
}

TEST_CASE("a case saved on Windows reads the same") {
  const std::string text = "title = \"Rhone\"\n" + kSmall;
  std::string crlf;
  for (const char c : text) crlf += c == '\n' ? "\r\n" : std::string(1, c);
  std::string utf16 = "\xFF\xFE";
  for (const char c : crlf) utf16 += std::string{c, '\0'};
  CHECK(read("\xEF\xBB\xBF" + crlf).text == text);
  CHECK(read(utf16).text == text);

  const Case code_page = read(edited("Rhone", "Rh\xF4ne", crlf));
  CHECK(code_page.study.title == "Rhône");
  CHECK(code_page.warnings.size() == 1);
}

TEST_CASE("each key is declared once, with help, beside the others of its table") {
  for (const Key& key : all_keys()) {
    INFO(dotted(key.table, key.name));
    CHECK(find_key(keys_of(key.table), key.name) == &key);
    CHECK(!key.help.empty());
    for (const auto method : words(key.methods)) CHECK(lists(method_key(keys_of(key.table))->choices, method));
    for (const auto rival : words(key.replaces)) CHECK(lists(find_key(keys_of(key.table), rival)->replaces, key.name));
  }
}

TEST_CASE("the manual names every key") {
  std::string text;
  for (const char* name : {"case-file.md", "continuous.md", "uncertainty.md"}) {
    std::ifstream page(std::filesystem::path(SPATE_SOURCE_DIR) / "docs" / name);
    text.append(std::istreambuf_iterator<char>(page), {});
  }
  for (const Key& key : all_keys()) {
    if (key.kind == KeyKind::table || key.kind == KeyKind::tables) continue;
    INFO(dotted(key.table, key.name));
    CHECK(text.find("`" + std::string(key.name) + "`") != std::string::npos);
  }
}
