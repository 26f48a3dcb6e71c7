// Uses the library as a user of 0.1.0 could have. It runs among the inputs of tests/release/, and exits with 0.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <spate/core/error.hh>
#include <spate/core/units.hh>
#include <spate/core/version.hh>
#include <spate/ensemble/ledger.hh>
#include <spate/ensemble/record_tester.hh>
#include <spate/ensemble/result_bytes.hh>
#include <spate/io/case_edit.hh>
#include <spate/io/catchment_file.hh>
#include <spate/io/checkpoint.hh>
#include <spate/io/data_hub_file.hh>
#include <spate/io/output_file.hh>
#include <spate/io/output_lock.hh>
#include <spate/io/pattern_file.hh>
#include <spate/io/peak_file.hh>
#include <spate/io/rainfall_file.hh>
#include <spate/io/record_file.hh>
#include <spate/io/result_file.hh>
#include <spate/io/result_size.hh>
#include <spate/io/text.hh>
#include <spate/io/warnings.hh>
#include <spate/model/flood_wave.hh>
#include <spate/model/keys.hh>
#include <spate/model/nrcs_pattern.hh>
#include <spate/model/predictor.hh>
#include <spate/parallel/mpi_library.hh>
#include <spate/parallel/run.hh>
#include <spate/records/cores.hh>
#include <spate/records/flood_selection.hh>
#include <spate/records/ignar.hh>
#include <spate/records/storms.hh>
#include <spate/stats/correlation.hh>
#include <spate/stats/power_law.hh>
#include <spate/stats/rosenbrock.hh>

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)

namespace {

using namespace spate;
using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

int failures = 0;

void check(bool holds, const char* what, int line) {
  if (holds) return;
  std::cerr << "api.cc:" << line << ": " << what << '\n';
  ++failures;
}

bool near(double found, double wanted, double share = 1e-3) {
  return std::abs(found - wanted) <= share * std::abs(wanted);
}

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

/// Whether a message names the option. Its spelling may change with the rest of a message's words.
bool names(std::string text, const std::string& option) {
  std::ranges::replace(text, '_', '-');
  return has(text, option);
}

/// What the InputError says, or nothing if there is none.
std::string refusal(const std::function<void()>& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

void errors_and_bytes() {
  const Problem problem{"case.toml:3", "is wrong"};
  const auto& [where, message] = problem;
  CHECK(problem == Problem{.where = where, .message = message});
  const InputError error(std::vector<Problem>{problem, {"other.csv", "too"}});
  const std::runtime_error& base = error;
  CHECK(error.problems().size() == 2 && has(base.what(), "case.toml:3: is wrong"));
  CHECK(InputError("a", "b").problems()[0].message == "b");
  try {
    read_case("brook.toml", {"routing.m=7"});
    CHECK(false);
  } catch (const InputError& found) {
    const std::string& place = found.problems().at(0).where;
    CHECK(has(place, "routing.m"));
  }

  ByteWriter out;
  out.put(2.5);
  out.put_text("text");
  const Bytes bytes = out.take();
  ByteReader in(bytes);
  CHECK(in.get<double>() == 2.5 && in.get_text() == "text");
  CHECK(!version().empty() && !mpi_library().empty() && launcher_rank() == 0);
  CHECK(near(aep_from_ari(ari_from_aep(0.01)), 0.01) && m3s_per_mm_h(3.6) == 1 && m3_per_mm(1) == 1000);
  CHECK(interpolate(Numbers{0, 2}, Numbers{1, 5}, 1) == 3);
}

void statistics() {
  const Distribution normal = Normal{10, 2, {0, kInfinity}};
  const auto [least, greatest] = support(Beta{.mean = 3, .sd = 1, .bounds = {1, 9}});
  CHECK(near(median(normal), 10) && quantile(normal, 0.1, Tail::upper) > 12 && least == 1 && greatest == 9);
  CHECK(std::visit(Overloaded{[](const Normal& n) { return n.sd; }, [](const auto&) { return kNan; }}, normal) == 2);

  const Numbers peaks = read_peak_file("peaks.csv").peaks;
  const Fit gumbel = fit(*family_named("gumbel"), Estimator::l_moments, peaks);
  const auto& [family, estimator, parameters, zero_probability, failure] = gumbel;
  CHECK(name(family) == "gumbel" && name(estimator) == "l-moments" && failure.empty() && zero_probability == 0);
  CHECK(parameters.size() == parameter_names(family).size() && near(exceedance(gumbel, flood(gumbel, 0.01)), 0.01));
  const Goodness tests = goodness(gumbel, peaks);
  const auto [statistic, p_value, critical, accepted] = tests.kolmogorov_smirnov;
  CHECK(accepted && p_value > 0.05 && statistic < critical && !tests.aic);
  const Limits limits = confidence_limits(gumbel, peaks.size(), Numbers{0.01}, 0.9);
  CHECK(limits.failure.empty() && limits.lower[0] < flood(gumbel, 0.01) && plotting_positions(5).size() == 5);
  CHECK(near(fit_power_law(Numbers{1, 2, 4}, Numbers{3, 12, 48}).b, 2) && near(correlation(peaks, peaks), 1));
  const auto cost = [](std::span<const double> x) { return (x[0] - 2) * (x[0] - 2); };
  const auto [point, value] = rosenbrock_search(cost, {0}, {.first = 0.5, .last = 1e-5});
  CHECK(near(point[0], 2) && value < 1e-6);
}

Scenario by_hand() {
  return {.simulation = {.series = Series::annual, .events = 4096, .seed = 2, .aep = {0.1}, .keep_events = 4},
          .catchment = {36, 9.0, std::nullopt},
          .storm = {.duration_h = Uniform{{2, 8}},
                    .depth = TableDepth{{1, 24}, {2, 100}, {{20, 50}, {60, 150}}},
                    .pattern = BetaPattern{2.0, 3.0}},
          .loss = InitialContinuingLoss{5.0, 1.0, false},
          .routing = WackermannRouting{.split = 0.5, .k1_h = 1.0, .k2_h = 3.0},
          .baseflow = {1.0, 0.0}};
}

void model_and_events() {
  const Key* key = find_path("loss.curve_number");
  CHECK(key != nullptr && key->kind == KeyKind::parameter && key->range.max == 100 && applies(*key, "curve-number"));
  CHECK(dotted(key->table, key->name) == "loss.curve_number" && leaf_of("a.b") == "b" && words("a b").size() == 2);
  CHECK(find_key(keys_of("loss"), "method") == method_key(keys_of("loss")) && all_keys().size() > 100);
  CHECK(nrcs_pattern("II") && arr_2019_region("tasmania") && predictor_keys(kLengthSlope).size() == 2);
  const FloodWave wave = flood_wave(54, 120, 25, WaveVariant::central);
  CHECK(near(wave_flow_m3s(wave, wave.time_to_peak_h), 120) && shape_flow(ScsShape::triangular, 1) == 1);

  const Overloaded place_of_loss{[](const CurveNumberLoss&) { return 0; },
                                 [](const InitialContinuingLoss&) { return 1; }, [](const PhiIndexLoss&) { return 2; }};
  CHECK(std::visit(place_of_loss, Loss(InitialContinuingLoss{})) == 1);

  const Scenario scenario = by_hand();
  Simulator simulator(scenario, each_target(supported_targets()).front());
  simulator.draw(0);
  simulator.route();
  const float peak = simulator.block()[Quantity::peak][5];
  const Event event = replayed_event(scenario, 5);
  CHECK(peak > 1 && near(value_of(event, Quantity::peak), peak) && info(Quantity::peak).name == "peak");
  const auto [step_h, flow_m3s, rain_mm, excess_mm] = simulator.hydrograph(5, 0.25);
  CHECK(step_h == 0.25 && flow_m3s.size() == rain_mm.size() && excess_mm[0] == 0);
  for (const auto& [quantity, coordinate, distribution] : variables(scenario)) {
    if (quantity == Quantity::duration_h) CHECK(coordinate != kRarityCoordinate && near(median(distribution), 5));
  }
  CHECK(design_event(scenario, 0.01, 0.5).hydrograph.step_h == 0.5);
  const RecordedRain rain{1, {{5, 11, 21}}};
  CHECK(near(recorded_event(scenario, rain).volume_m3, 30 * m3_per_mm(36)));
  EventRouter router(scenario, rain);
  router.set(Quantity::continuing_mm_h, 0.0);
  router.route();
  CHECK(near(router.excess_mm(), 32));
}

void simulate(const Task& task, const Study& study, Tally& tally) {
  const auto [scenario, first_block, blocks] = task;
  Simulator simulator(study.scenario(scenario));
  for (std::uint64_t block = first_block; block < first_block + blocks; ++block) tally.simulate(simulator, block);
}

/// A tally, an account, a ledger and `run` all give the same floods.
void ways_to_run(const World& world) {
  const Scenario scenario = by_hand();
  const Study study{.title = "By hand",
                    .simulation = scenario.simulation,
                    .fits = {{Family::gumbel, Estimator::moments}},
                    .scenario = [&](std::size_t) { return scenario; }};
  Tally tally(scenario);
  simulate({0, 0, block_count(scenario.simulation)}, study, tally);
  const ScenarioResult wanted = tally.result(study.fits);
  const auto& [value, lower, upper] = wanted.peak_m3s;
  CHECK(tally.events() == 4096 && lower[0] < value[0] && value[0] < upper[0] && wanted.samples.event.size() == 4);
  CHECK(wanted.fits.at(0).fit.failure.empty() && label(study, 0) == "base");

  Account first(study, 0);
  simulate(*first.claim(1), study, first.tally());
  const std::vector<Task> lent{*first.claim(1)};
  CHECK(!first.settle() && first.unclaimed_blocks() == 2);
  ByteWriter out;
  first.save(out, lent);
  write_result(out, wanted);
  const Bytes bytes = out.take();
  ByteReader in(bytes);
  Account second(study, 0, in);
  while (const std::optional<Task> task = second.claim(8)) simulate(*task, study, second.tally());
  CHECK(second.settle() && second.result().peak_m3s.value == value && read_result(in).peak_m3s.value == value);

  Numbers found;
  const auto keep = [&](std::size_t, const ScenarioResult& result) { found.push_back(result.peak_m3s.value[0]); };
  Ledger ledger(study, keep);
  while (const std::optional<Task> task = ledger.next(3)) {
    simulate(*task, study, ledger.tally(task->scenario));
    ledger.settle(task->scenario);
  }
  CHECK(ledger.done() && ledger.events_routed() == 4096);
  const auto [target, events, stopped, share_done] = run(world, study, {keep, [](double) {}});
  CHECK(target == target_name(supported_targets()) && events == 4096 && !stopped && share_done == 1);
  CHECK(found == Numbers(2, value[0]));
  CHECK(world.first_failure(Failure{2, "bad"})->status == 2 && world.all_same("a") && world.size() == 1);

  RecordTester tester({1, 20, {Family::gumbel}, {Estimator::moments}}, supported_targets());
  CHECK(tester.test(scenario, 0, 0).accepted.size() == kRecordedQuantities.size() * kAcceptanceTests.size());
  Histogram histogram;
  histogram.add(0, std::vector<float>(kBlockEvents, 8), std::vector<float>(kBlockEvents, 1), 0);
  CHECK(near(FrequencyCurve(histogram).estimate(0.5).value, 8, 0.01));
}

void cases_and_warnings() {
  const Case input = read_case("brook.toml", {R"(storm.pattern={file="library-bare.csv"})", "simulation.aep=[1e-4]"});
  const auto& [study, text, files, warnings, observed] = input;
  const Texts& as_texts = input.warnings;
  CHECK(study.title == "Brook" && has(text, "library-bare.csv") && !observed && as_texts == warnings);
  CHECK(!warnings.empty() && warnings[0].starts_with("library-bare.csv"));
  const auto& [path, sha256] = files.at(0);
  CHECK(path == "brook.toml" && sha256 == read_text("brook.toml", kCaseFileLimit).sha256);

  ScenarioResult result{.events = 1, .peak_m3s = {{2}, {1}, {3}}, .warnings = foreseen_warnings(study.scenario(0))};
  result.warnings.emplace_back("a user's own");
  WarningList list;
  list.add(0, result.warnings);
  const Texts merged = list.merged(input);
  CHECK(merged.size() == warnings.size() + 2 && std::ranges::count(merged, "a user's own") == 1);

  const std::filesystem::path here = std::filesystem::current_path();
  const std::string edited =
      edited_case(read_text("brook.toml", kCaseFileLimit).text, {"routing.k=9.5"}, here, here / "sub");
  CHECK(has(edited, "k = 9.5") && has(edited, "# at the gauge") && has(edited, "../depths.csv"));
  CHECK(case_string("a\"b").size() > 4);
  const Case hub = read_case("brook.toml", {"data_hub=hub.txt", R"(loss={method="initial-continuing"})"});
  const auto [key, value, note] = supplied_by_data_hub("brook.toml", hub).at(0);
  CHECK(key == "loss.initial_mm" && std::stod(value) == 17);
}

void stored_results() {
  const ResultReader envelope("stored-envelope.h5");
  const ResultHeader& header = envelope.header();
  CHECK(header.spate_version == "0.1.0" && header.scenarios == 6 && header.warnings.at(0).size() > 10);
  const StoredScenario stored = envelope.scenario(1);
  CHECK(stored.swept.at(1).number == 6 && stored.fits.at(1).distribution == "gev" && envelope.area_km2(1) == 54);
  CHECK(outside_limits(stored.peak_m3s.value, header.observed->quantiles_m3s) == stored.outside_m3s);
  const auto [aep, peak_m3s] = envelope.curve(1);
  CHECK(aep.size() == peak_m3s.size());
  Texts labels;
  envelope.each_envelope([&](const Envelope& each) { labels.push_back(each.label); });
  CHECK(labels == Texts{"forest", "cleared"} && ResultReader("stored-acceptance.h5").acceptance().records == 20);
  CHECK(!refusal([] { ResultReader("peaks.csv"); }).empty());
}

/// Stops a run, takes it up from its checkpoint, and writes its result.
void checkpoints_and_results(const World& world) {
  const Case input = read_case("conditional.toml");
  const Study& study = input.study;
  {
    ResultSpool spool("api.checkpoint");
    bool any_finished = false;
    const RunObserver observer{.finished =
                                   [&](std::size_t run, const ScenarioResult& result) {
                                     spool.add(run, result);
                                     any_finished = true;
                                   },
                               .progress = [](double) {}};
    const auto save = [&](const UnfinishedRuns& unfinished) {
      write_checkpoint("api.checkpoint", origin_of(input, supported_targets()),
                       Snapshot{Spent{7, 5}, spool.flush(), unfinished}, spool);
    };
    CHECK(run(world, study, observer, {.should_stop = [&] { return any_finished; }, .save = save}).stopped);
  }

  const OutputLock lock("api.h5", "wait");
  OutputFile output("api.h5", {"conditional.toml"});
  ResultWriter writer(output.draft(), input);
  SensitivityTable table(study);
  const auto add = [&](std::size_t run, const ScenarioResult& result) {
    writer.add(run, result);
    table.add(run, result);
  };
  CheckpointReader reader("api.checkpoint");
  RunControl control{.targets = reader.target_for(input, supported_targets()),
                     .finished = std::vector<bool>(run_count(study)),
                     .unfinished = reader.unfinished()};
  reader.each_finished([&](std::size_t run, const ScenarioResult& result) {
    add(run, result);
    control.finished[run] = true;
  });
  CHECK(reader.spent().wall_time_s == 7 && control.finished[0] && !lock.was_stale());
  CHECK(!refusal([&] { (void)reader.target_for(read_case("brook.toml"), supported_targets()); }).empty());
  const RunSummary summary = run(world, study, {add, [](double) {}}, control);
  writer.finish(RunRecord{1, 2.5, summary.vector_target, 100});
  output.commit();

  const ResultReader result("api.h5"), released("stored-conditional.h5");
  result.each_scenario([&, number = 0](const StoredScenario& each) mutable {
    CHECK(near(each.peak_m3s.value[1], released.scenario(number++).peak_m3s.value[1]));
  });
  const Response response = table.response(study.sensitivity.variations[0][0]);
  const Texts warnings = table.warnings();
  CHECK(result.header().run.wall_time_s == 2.5 &&
        result.sensitivity().variations[0].response.peak_m3s == response.peak_m3s);
  CHECK(warnings.empty() && !study.sensitivity.variations[1][1].out_of_range.empty());

  Census census;
  for (std::size_t each = 0; each < scenario_count(study); ++each) census.add(study.scenario(each));
  const Trial trial = try_study(study, census);
  CHECK(trial.most.events >= census.events && foresee_result(input, census, trial.specimen).file_bytes > 0);
}

void files() {
  const auto [text, sha256, warnings] = read_text("peaks-1252.csv", FileLimit{"table", 10'000});
  const std::string& warning = warnings.at(0);
  CHECK(has(text, "Rivière") && sha256.size() == 64 && warning.starts_with("peaks-1252.csv"));
  LineReader lines("storm-utf16.csv", kDataFileLimit);
  std::string line;
  CHECK(lines.next(line) && line == "time_h,rain_mm" && lines.line_number() == 1);

  TableReader table("storm-dates.csv");
  DateColumn dates(table, 0, std::nullopt, parse_date_order("dmy"));
  double total = 0;
  for (; table.next(); dates.read()) total += table.number(1).value_or(kNan);
  const Texts table_warnings = table.warnings();
  CHECK(total == 111 && dates.elapsed().back() == std::chrono::hours(48) && table_warnings.empty());
  CHECK(column_key("Duration (h)") == "durationh" && table.header() == Texts{"date", "rain_mm"});
  const auto undated = [](auto... order_name) {
    TableReader ambiguous("storm-dates.csv");
    DateColumn column(ambiguous, 0, std::nullopt, std::nullopt, order_name...);
    while (ambiguous.next()) column.read();
    (void)column.times();
  };
  CHECK(names(refusal([&] { undated(); }), "date-order") && has(refusal([&] { undated("my order"); }), "my order"));

  const PeakFile usgs = read_peak_file("peaks-usgs.txt", {.keep_codes = {"7"}, .exclude_codes = {"C"}});
  const auto& [at_line, year, peak, reason] = usgs.left_out.at(0);
  CHECK(usgs.unit == "cfs" && usgs.peaks.size() == 28 && year == 1995 && at_line > 0 && peak && !reason.empty());
  CHECK(usgs.warnings.at(0).starts_with("peaks-usgs.txt") && names(PeakOptionNames{}.column, "column"));
  CHECK(read_peak_file("peaks-dates.csv", {"peak", std::nullopt, DateOrder::dmy, 10}).years.size() == 30);
  CHECK(names(refusal([] { read_peak_file("peaks-columns.csv"); }), "column"));
  CHECK(has(refusal([] { read_peak_file("peaks-columns.csv", {.names = {.column = "my column"}}); }), "my column"));
  PeakOptions options;
  options.names = PeakOptionNames{"c", "my station", "d", "y", "k", "e"};
  CHECK(has(refusal([&] { read_peak_file("peaks-stations.csv", options); }), "my station"));

  const auto [rain, columns, doubts] = read_rain_file("storm-bare.csv", {.unit = parse_rain_unit("in"), .step_h = 0.5});
  CHECK(rain.step_h == 0.5 && near(rain.depth_mm[0][0], 5.08) && columns == Texts{"rain"} && doubts == Texts{});
  CHECK(names(refusal([] { read_rain_file("storm-bare.csv"); }), "rain-step-h") &&
        RainUnit{1, 1.0} == parse_rain_unit("mm/h"));
  const RainfallFile depths = read_rainfall_file("depths.csv");
  CHECK(depths.table.depth_mm[2][2] == 150 && depths.warnings == Texts{});
  const PatternFile plain = read_pattern_file("library.csv"), arr = read_pattern_file("increments.csv");
  CHECK(plain.format == PatternFormat::plain && plain.storms.at(2).pattern.row == 3 && plain.warnings == Texts{});
  CHECK(arr.format == PatternFormat::arr && std::holds_alternative<LibraryPattern>(arr.sets.at(0).pattern));
  const DataHubFile hub = read_data_hub_file("hub.txt");
  CHECK(hub.initial_mm == 17 && hub.pathways.at(1).name == "SSP5-8.5" && hub.warnings == Texts{});
  const auto [parameters, unused_columns, notes] = read_catchment_file("catchments.csv", kLengthSlope);
  CHECK(parameters.at(0).key == "split" && unused_columns.back() == "remark" && has(notes.at(0), "catchments.csv"));
}

void records() {
  const RecordOptions options{.rain = {"P"},
                              .flow = "Q",
                              .rain_unit = RainUnit{25.4},
                              .flow_unit = FlowUnit::mm,
                              .area_km2 = 20,
                              .absent_rows = AbsentRows::gap};
  const auto [record, flow_column, sha256, warnings] = read_record_file("record-units.csv", options);
  CHECK(flow_column == "Q" && warnings == Texts{} && length(record) == 3 * 8760 && record.flow_is_mean);
  CHECK(names(refusal([] { read_record_file("record-units.csv", {{"P"}, "Q"}); }), "flow-unit"));
  CHECK(time_text(end_of(record, 0)) == "2001-01-01 01:00" && find_suspects(record, 20).empty());
  const auto [rain_mm, runoff_mm] = water_balance(record, 20);
  const std::vector<Year> years = split_years(record, {.start_month = 1});
  const Texts left_out = years_left_out(record, years);
  CHECK(runoff_mm < rain_mm && annual_flow_maxima(record, years).size() == 3 && left_out.empty());

  const Numbers& rain = record.rain_mm[0];
  const auto [first, end] = complete_storms(rain, 1, 6).at(0);
  CHECK(first == 30 && storm_depth_mm(rain, Stretch{first, end}) > 0);
  const CoreRule rule{.per_year = 4};
  const auto [storms, significant, kept] = find_cores(rain, 3, two_year_depths(rain, 1, 3, rule), rule);
  CHECK(storms > significant && kept.size() == 12 && find_beta_storms(record, StormRule{20, 4}).at(0).curve);

  const Scenario scenario = for_floods(read_case("brook.toml").study.scenario(0));
  const auto [floods, passed_over] = select_floods(scenario, record, 1);
  const std::vector<FloodFit> fits{
      fit_flood(scenario, floods.at(0), parameters_of(scenario.routing), Comparison::separated)};
  const auto [quantity, key, value, free] = average_parameters(scenario.routing, fits).at(0);
  CHECK(quantity == Quantity::storage_k && key == "k" && value > 0 && free && fits[0].scores.efficiency > 0.8);
  CHECK(delleur_grade(score(floods[0].direct_m3s, floods[0].direct_m3s).delleur_rs) == 5);
}

}  // namespace

int main() {
  const World world;
  errors_and_bytes();
  statistics();
  model_and_events();
  ways_to_run(world);
  cases_and_warnings();
  stored_results();
  checkpoints_and_results(world);
  files();
  records();
  return failures == 0 ? 0 : 1;
}
