#include "spate/workflows/run.hh"

#include <fstream>
#include <iterator>

#include "spate/core/error.hh"
#include "spate/formats/sha256.hh"
#include "spate/kernels/targets.hh"
#include "spate/store/checkpoint.hh"
#include "support/catch.hh"
#include "support/folder.hh"

namespace spate::run_test {
namespace {

namespace fs = std::filesystem;

/// Two scenarios, so that a checkpoint can hold a finished run beside an unfinished one.
CaseDocument two_scenarios() {
  return CaseDocument::from_file(SPATE_SOURCE_DIR "/inputs/wisla.toml")
      .set("simulation.events", 40'000)
      .append("sweep", {{"key", "loss.curve_number"}, {"values", std::vector{70, 80}}});
}

RunOutcome stop_at_once(const CaseDocument& document, const fs::path& output) {
  return run_case(World(), document, {.output = output, .resume = true}, {.should_stop = [] { return true; }});
}

RunOutcome run_to_end(const CaseDocument& document, const fs::path& output) {
  return run_case(World(), document, {.output = output, .resume = true});
}

/// Overwrites a text in the head of a checkpoint with zeros, and mends the hash at its end.
void alter(const fs::path& checkpoint, const std::string& text) {
  std::ifstream in(checkpoint, std::ios::binary);
  std::string body(std::istreambuf_iterator<char>(in), {});
  body.resize(body.size() - Sha256::kDigits);
  body.replace(body.find(text), text.size(), text.size(), '0');
  std::ofstream(checkpoint, std::ios::binary) << body << sha256_of(body);
}

template <class Step>
Diagnostic fault_of(const Step& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.faults().front();
  }
  return {"no fault", "", ""};
}

TEST_CASE("a run that is stopped again and again ends with the floods of an unbroken one") {
  const testing::Folder folder;
  const RunOutcome unbroken = run_to_end(two_scenarios(), folder / "unbroken.h5");
  RunOutcome outcome = stop_at_once(two_scenarios(), folder / "out.h5");
  REQUIRE(outcome.stopped);
  CHECK(outcome.cause == StopCause::request);
  CHECK(!fs::exists(folder / "out.h5"));
  for (double share_done = 0; outcome.stopped; outcome = stop_at_once(two_scenarios(), folder / "out.h5")) {
    REQUIRE(outcome.saved.share_done > share_done);
    share_done = outcome.saved.share_done;
    CHECK(fs::exists(outcome.saved.checkpoint));
    CHECK(outcome.warnings.empty());
  }
  for (const std::size_t scenario : {0, 1}) {
    CHECK(outcome.result->scenario(scenario).peak_m3s.value == unbroken.result->scenario(scenario).peak_m3s.value);
  }
  CHECK(folder.entries() == 2);
}

TEST_CASE("a time limit stops a run, and the callbacks tell of the draft and of the resume") {
  const testing::Folder folder;
  const RunOutcome stopped = run_case(World(), two_scenarios(), {.output = folder / "out.h5", .time_limit_s = 1e-6});
  CHECK(stopped.cause == StopCause::time_limit);

  fs::path draft;
  double resumed_at = 0;
  RunCallbacks callbacks;
  callbacks.opened = [&](const fs::path& path, bool can_stop) { draft = can_stop && fs::exists(path) ? path : ""; };
  callbacks.started = [&](const Study&, const std::optional<SavedRun>& saved) {
    resumed_at = saved.value().share_done;
  };
  CHECK(run_case(World(), two_scenarios(), {.output = folder / "out.h5", .resume = true}, callbacks).result);
  CHECK(resumed_at == stopped.saved.share_done);
  CHECK(!draft.empty());
  CHECK(!fs::exists(draft));
}

TEST_CASE("work with other bits is kept, with a warning at every resume; another version alone is no matter") {
  const testing::Folder folder;
  const Case input = two_scenarios().validate();
  const Origin origin = origin_of(input, supported_targets());
  const SavedRun first = stop_at_once(two_scenarios(), folder / "out.h5").saved;
  const auto altered = GENERATE(&Origin::spate_version, &Origin::vector_target, &Origin::arithmetic_sha256);
  const bool other_bits = altered != &Origin::spate_version;
  alter(first.checkpoint, origin.*altered);
  const auto demand_same_bits = [&] {
    return CheckpointReader(first.checkpoint).target_for(input, supported_targets());
  };
  CHECK((fault_of(demand_same_bits).code() == fault::kConflict) == other_bits);

  const RunOutcome second = stop_at_once(two_scenarios(), folder / "out.h5");
  CHECK(second.saved.share_done > first.share_done);
  CHECK(second.warnings.has("other-bits") == other_bits);
  const RunOutcome last = run_to_end(two_scenarios(), folder / "out.h5");
  REQUIRE(last.warnings.has("other-bits") == other_bits);
  if (other_bits) CHECK(last.result->header().warnings.front() == last.warnings.front());
}

TEST_CASE("a callback that throws on one rank ends the run on all", "[ranks]") {
  const World world;
  const testing::Folder folder;
  const auto refuse = []() -> bool { throw InputError(fault::kConflict, "", "refused"); };
  const CaseDocument document = two_scenarios().set("simulation.events", 1'000'000'000);
  const std::vector<RunCallbacks> failing{
      {.started = [&](const Study&, const std::optional<SavedRun>&) { refuse(); }},
      {.progress = [&](double) { refuse(); }},
      {.should_stop = [&] { return world.rank() == world.size() - 1 && refuse(); }}};
  for (const RunCallbacks& callbacks : failing) {
    CHECK(fault_of([&] { run_case(world, document, {.output = folder / "out.h5"}, callbacks); }).text() == "refused");
  }
}

TEST_CASE("a run's faults name its options as the library does") {
  const testing::Folder folder;
  const Diagnostic limit =
      fault_of([&] { run_case(World(), two_scenarios(), {.output = folder / "out.h5", .time_limit_s = 0}); });
  CHECK(limit.line() == "`time_limit`: found \"0\"; expected a number of seconds above 0, such as 3600");

  stop_at_once(two_scenarios(), folder / "out.h5");
  const Diagnostic changed =
      fault_of([&] { run_to_end(two_scenarios().set("simulation.seed", 2), folder / "out.h5"); });
  CHECK(changed.code() == fault::kConflict);
  CHECK(changed.text().ends_with("leave out `resume` to start afresh"));
}

}  // namespace
}  // namespace spate::run_test
