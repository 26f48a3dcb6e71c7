#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "spate/case/stored_area.hh"
#include "spate/core/error.hh"
#include "spate/core/version.hh"
#include "spate/store/result_file.hh"
#include "store/result/parts.hh"

namespace spate {
namespace {

template <class Step>
void reading(const std::string& path, const Step& step) {
  try {
    step();
  } catch (const h5::Error& error) {
    throw InputError(fault::kMalformed, path,
                     fmt::format("is damaged ({}); copy it again, or run its case again", error.what()));
  }
}

void require_scenario(std::size_t number, const ResultHeader& header) {
  if (number < header.scenarios) return;
  throw InputError(fault::kUnknown, option_name("scenario"),
                   fmt::format("found {}; expected a number from 0 to {}", number, header.scenarios - 1));
}

h5::Group open_result(const std::string& path) {
  constexpr std::string_view kRemedy = "name a result that `spate run` wrote";
  if (access(path.c_str(), R_OK) != 0) {
    const std::string why = std::generic_category().message(errno);
    throw InputError(fault::kUnreadable, path, fmt::format("cannot be read ({}); {}", why, kRemedy));
  }
  if (!std::filesystem::is_regular_file(path) || !h5::is_hdf5(path)) {
    throw InputError(fault::kMalformed, path, fmt::format("is not an HDF5 file; {}", kRemedy));
  }
  h5::Group root = h5::open_file(path);
  if (!root.has_attribute("spate_version")) {
    throw InputError(fault::kMalformed, path, fmt::format("is another program's HDF5 file; {}", kRemedy));
  }
  if (const auto format = root.get<std::int64_t>("format_version"); format > kResultFormatVersion) {
    throw InputError(fault::kMalformed, path,
                     fmt::format("has format_version {}, and spate {} reads up to {}; use a newer spate", format,
                                 version(), kResultFormatVersion));
  }
  return root;
}

}  // namespace

struct ResultReader::State {
  std::string path;
  h5::Group root;
  ResultHeader header;
  std::vector<result::PartReader> parts;
};

ResultReader::ResultReader(const std::filesystem::path& path) {
  reading(path.string(), [&] {
    const h5::Group root = open_result(path.string());
    state_ = std::make_unique<State>(State{path.string(), root});
    state_->header = result::read_header(root);
    state_->parts = {result::floods_reader(root, header()), result::sweeps_reader(root, header())};
    if (root.has("observed")) {
      state_->header.observed = result::read_observed(root, header());
      state_->parts.push_back(result::outside_reader(root, header()));
    }
    if (root.has("averaging_h")) state_->parts.push_back(result::averaging_reader(root, header()));
    if (root.has("uncertainty")) state_->parts.push_back(result::bands_reader(root, header()));
    if (root.has("fits")) state_->parts.push_back(result::fits_reader(root, header()));
  });
}

ResultReader::~ResultReader() = default;

const ResultHeader& ResultReader::header() const { return state_->header; }

void ResultReader::each_scenario(const std::function<void(const StoredScenario&)>& visit) const {
  for (std::size_t first = 0; first < header().scenarios; first += result::kBatch) {
    std::vector<StoredScenario> batch(std::min(result::kBatch, header().scenarios - first));
    reading(state_->path, [&] {
      for (const result::PartReader& part : state_->parts) part(first, batch);
    });
    for (const StoredScenario& scenario : batch) visit(scenario);
  }
}

void ResultReader::each_envelope(const std::function<void(const Envelope&)>& visit) const {
  for (std::size_t first = 0; first < header().envelopes; first += result::kBatch) {
    std::vector<Envelope> batch;
    reading(state_->path, [&] { batch = result::read_envelopes(state_->root, header(), first); });
    for (const Envelope& envelope : batch) visit(envelope);
  }
}

std::optional<Band> ResultReader::envelope_band(std::size_t number) const {
  std::optional<Band> band;
  if (header().uncertainty.realisations > 0)
    reading(state_->path, [&] { band = result::read_envelope_band(state_->root, header(), number); });
  return band;
}

StoredSensitivity ResultReader::sensitivity() const {
  StoredSensitivity stored;
  reading(state_->path, [&] { stored = result::read_sensitivity(state_->root, header()); });
  return stored;
}

StoredAcceptance ResultReader::acceptance() const {
  StoredAcceptance stored;
  reading(state_->path, [&] { stored = result::read_acceptance(state_->root); });
  return stored;
}

StoredScenario ResultReader::scenario(std::size_t number) const {
  require_scenario(number, header());
  StoredScenario scenario;
  reading(state_->path, [&] {
    for (const result::PartReader& part : state_->parts) part(number, {&scenario, 1});
  });
  return scenario;
}

StoredCurve ResultReader::curve(std::size_t number) const {
  require_scenario(number, header());
  StoredCurve curve;
  reading(state_->path, [&] { curve = result::read_curve(state_->root, header(), number); });
  return curve;
}

double ResultReader::area_km2(std::size_t number) const {
  require_scenario(number, header());
  std::string text;
  reading(state_->path, [&] { text = state_->root.get<std::string>("case"); });
  return case_file::stored_area_km2(text, number, state_->path);
}

}  // namespace spate
