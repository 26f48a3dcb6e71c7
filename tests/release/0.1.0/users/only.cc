// Calls into one library, to be linked with that library's target alone. Taking an address is enough to need the code.
template <class... Functions>
bool linked(Functions*... functions) {
  return (... && (functions != nullptr));
}

#if defined(ONLY_CORE)
#include <spate/core/error.hh>
#include <spate/core/numerics.hh>
#include <spate/core/version.hh>
int main() {
  return linked(spate::version, spate::interpolate) && spate::InputError("a", "b").problems().size() == 1 ? 0 : 1;
}

#elif defined(ONLY_STATS)
#include <spate/core/version.hh>
#include <spate/stats/beta_curve.hh>
#include <spate/stats/distribution.hh>
#include <spate/stats/goodness.hh>
#include <spate/stats/power_law.hh>
#include <spate/stats/rosenbrock.hh>
int main() {
  using namespace spate;
  return linked(version, fit_beta_curve, kept_probability, confidence_limits, fit_power_law, rosenbrock_search) ? 0 : 1;
}

#elif defined(ONLY_MODEL)
#include <spate/model/flood_wave.hh>
#include <spate/model/keys.hh>
#include <spate/model/nrcs_pattern.hh>
#include <spate/model/quantity.hh>
int main() {
  using namespace spate;
  return linked(flood_wave, all_keys, find_path, nrcs_pattern, variables, kirpich_h, arr_2019_region, kept_probability)
             ? 0
             : 1;
}

#elif defined(ONLY_KERNELS)
#include <spate/kernels/simulator.hh>
int main() {
  return linked(
             spate::target_name, spate::variables, +[](spate::Simulator& simulator) { simulator.route(); })
             ? 0
             : 1;
}

#elif defined(ONLY_ENSEMBLE)
#include <spate/ensemble/account.hh>
#include <spate/ensemble/envelope.hh>
#include <spate/ensemble/event.hh>
#include <spate/ensemble/ledger.hh>
#include <spate/ensemble/observed.hh>
#include <spate/ensemble/result_bytes.hh>
#include <spate/ensemble/trial.hh>
int main() {
  using namespace spate;
  const auto settle = +[](Ledger& ledger) { ledger.settle(0); };
  return linked(records_of, envelope_count, design_event, outside_limits, write_result, try_study, settle) ? 0 : 1;
}

#elif defined(ONLY_RECORDS)
#include <spate/records/flood_selection.hh>
#include <spate/records/ignar.hh>
#include <spate/records/responses.hh>
#include <spate/records/storms.hh>
int main() {
  using namespace spate;
  return linked(select_floods, calibrate_ignar, balance_storms, find_cores, find_suspects, is_whole, design_event) ? 0
                                                                                                                   : 1;
}

#elif defined(ONLY_PARALLEL)
#include <spate/parallel/mpi_library.hh>
#include <spate/parallel/run.hh>
int main() {
  using namespace spate;
  const auto run_all = +[](const World& world, const Study& study) { run(world, study, {}); };
  return linked(mpi_library, launcher_rank, run_count, run_all) ? 0 : 1;
}

#elif defined(ONLY_IO)
#include <spate/io/case_edit.hh>
#include <spate/io/catchment_file.hh>
#include <spate/io/checkpoint.hh>
#include <spate/io/data_hub_file.hh>
#include <spate/io/output_file.hh>
#include <spate/io/pattern_file.hh>
#include <spate/io/peak_file.hh>
#include <spate/io/rainfall_file.hh>
#include <spate/io/record_file.hh>
#include <spate/io/result_size.hh>
#include <spate/io/text.hh>
#include <spate/records/quality.hh>
int main() {
  using namespace spate;
  const bool readers = linked(
      read_catchment_file, read_data_hub_file, read_pattern_file, read_rainfall_file, read_text,
      +[] { read_peak_file(""); }, +[] { read_rain_file(""); }, +[] { read_record_file("", {}); });
  return readers && linked(
                        edited_case, origin_of, hidden_stem, foresee_result, split_years, +[] { read_case(""); })
             ? 0
             : 1;
}
#endif
