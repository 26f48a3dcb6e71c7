#include <stdexcept>

#include "spate/ensemble/design.hh"
#include "spate/store/result_file.hh"
#include "store/result/parts.hh"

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
  result::EnvelopeWriter envelopes;
  ResultSet runs;
  std::vector<result::PartWriter> parts;
  bool started = false;
};

ResultWriter::ResultWriter(const std::filesystem::path& path, const Case& input) {
  writing([&] {
    const Study& study = input.study;
    result::Frame frame = result::write_header(h5::create_file(path), input);
    result::write_sweeps(frame, study);
    result::write_averaging(frame, study);
    if (input.continuous)
      result::write_continuous(frame, study.scenario(kBaseRun).continuous.value(), *input.continuous);
    state_ = std::make_unique<State>(State{&input, frame, result::envelope_writer(frame, study),
                                           ResultSet(study, result::band_writers(frame, study))});
    state_->parts = {result::floods_writer(frame, study.simulation.series),
                     result::curve_writer(frame, study.simulation), result::samples_writer(frame, study)};
    if (input.observed) state_->parts.push_back(result::observed_writer(frame, *input.observed));
    if (study.acceptance.records > 0) state_->parts.push_back(result::acceptance_writer(frame, study));
    h5::flush(frame.root);  // a disk that is full already shows now, not after the simulation
  });
}

ResultWriter::~ResultWriter() = default;

void ResultWriter::add(std::size_t run, const ScenarioResult& result) {
  writing([&] {
    state_->runs.add(run, result);
    if (design_of(state_->input->study, run).kind != Design::Kind::sweep) return;  // only scenarios have rows
    if (!state_->started && !result.fits.empty()) {
      state_->parts.push_back(result::fits_writer(state_->frame, result.fits, state_->input->study.simulation));
    }
    state_->started = true;
    for (const result::PartWriter& part : state_->parts) part(run, result);
  });
}

void ResultWriter::finish(const RunRecord& run) {
  state_->runs.require_all();
  writing([&] {
    const Study& study = state_->input->study;
    const result::Frame& frame = state_->frame;
    const StudySummary summary = state_->runs.summarise(result::written_peaks(frame), state_->envelopes);
    result::write_sensitivity(frame, study, summary);
    result::write_pooled_acceptance(frame, summary.acceptance);
    Warnings warnings = state_->input->warnings;
    warnings.add_all(summary.warnings);
    result::write_ending(frame.root, warnings, run);
    h5::flush(frame.root);
  });
  state_.reset();
}

}  // namespace spate
