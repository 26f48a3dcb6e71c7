#include <algorithm>
#include <iterator>
#include <stdexcept>

#include "store/result/parts.hh"
#include "spate/store/result_file.hh"
#include "spate/store/warnings.hh"

namespace spate {
namespace {

template <class Step>
void writing(const Step& step) {
  try {
    step();
  } catch (const h5::Error& error) {
    throw std::runtime_error(std::string("cannot write the result: ") + error.what());
  }
}

}  // namespace

struct ResultWriter::State {
  const Case* input;
  result::Frame frame;
  std::vector<bool> added;
  SensitivityTable sensitivity;
  std::vector<result::PartWriter> parts;
  WarningList warnings;
  bool started = false;
};

ResultWriter::ResultWriter(const std::filesystem::path& path, const Case& input) {
  writing([&] {
    const Study& study = input.study;
    const result::Frame frame = result::write_header(h5::create_file(path), input);
    result::write_sweeps(frame, study);
    state_ =
        std::make_unique<State>(State{&input, frame, std::vector<bool>(run_count(study)), SensitivityTable(study)});
    state_->parts = {result::floods_writer(frame, study.simulation.series),
                     result::curve_writer(frame, study.simulation), result::samples_writer(frame, study)};
    if (input.observed) state_->parts.push_back(result::observed_writer(frame, *input.observed));
    if (study.acceptance.records > 0) state_->parts.push_back(result::acceptance_writer(frame, study));
    h5::flush(frame.root);  // a disk that is full already shows now, not after the simulation
  });
}

ResultWriter::~ResultWriter() = default;

void ResultWriter::add(std::size_t run, const ScenarioResult& result) {
  if (state_->added.at(run)) throw std::logic_error("a scenario was added to the result twice");
  state_->added[run] = true;
  state_->sensitivity.add(run, result);
  if (run >= scenario_count(state_->input->study)) return;
  writing([&] {
    if (!state_->started && !result.fits.empty()) {
      state_->parts.push_back(result::fits_writer(state_->frame, result.fits, state_->input->study.simulation));
    }
    state_->started = true;
    for (const result::PartWriter& part : state_->parts) part(run, result);
  });
  state_->warnings.add(run, result.warnings);
}

void ResultWriter::finish(const RunRecord& run) {
  if (std::find(state_->added.begin(), state_->added.end(), false) != state_->added.end()) {
    throw std::logic_error("a scenario is missing from the result");
  }
  writing([&] {
    const Study& study = state_->input->study;
    Warnings warnings = state_->warnings.merged(*state_->input);
    std::ranges::move(result::write_envelope(state_->frame, study), std::back_inserter(warnings));
    result::write_sensitivity(state_->frame, study, state_->sensitivity);
    std::ranges::move(state_->sensitivity.warnings(), std::back_inserter(warnings));
    result::write_ending(state_->frame.root, warnings, run);
    h5::flush(state_->frame.root);
  });
  state_.reset();
}

}  // namespace spate
