// libFuzzer targets for the parsers; SPATE_FUZZ_TARGET names one. Any input must be read or refused with an InputError.
// Another exception, a sanitizer's report or a broken promise of a reader's header is a finding.
#include <zip.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "case/node.hh"
#include "formats/table/cells.hh"
#include "spate/case/case_file.hh"
#include "spate/core/error.hh"
#include "spate/formats/catchment_file.hh"
#include "spate/formats/data_hub_file.hh"
#include "spate/formats/date_column.hh"
#include "spate/formats/parameter_sets_file.hh"
#include "spate/formats/pattern_file.hh"
#include "spate/formats/peak_file.hh"
#include "spate/formats/rain_file.hh"
#include "spate/formats/rainfall_file.hh"
#include "spate/formats/record_file.hh"
#include "spate/formats/table.hh"
#include "spate/formats/text.hh"

namespace {

using namespace spate;
namespace fs = std::filesystem;

/// A new temporary folder. The parsers see no file outside it.
class Folder {
 public:
  Folder() : path_((fs::temp_directory_path() / "spate-fuzz-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { fs::remove_all(path_); }

  [[nodiscard]] fs::path write(std::string_view name, std::string_view bytes) const {
    fs::path file = fs::path(path_) / name;
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
  }

 private:
  std::string path_;
};

fs::path saved(std::string_view bytes, std::string_view name = "data.csv") {
  static const Folder folder;
  return folder.write(name, bytes);
}

void require(bool kept, const char* promise) {
  if (!kept) throw std::logic_error(promise);
}

void require_amounts(const std::vector<double>& values) {
  require(std::ranges::all_of(values, [](double x) { return std::isfinite(x) && x >= 0; }), "finite and not negative");
}

void fuzz_text(std::string_view bytes) {
  const std::string text = read_text(saved(bytes), kCaseFileLimit).text;
  require(text.find('\r') == std::string::npos && (text.empty() || text.back() == '\n'), "lines end in LF");
}

void fuzz_table(std::string_view bytes) {
  TableReader table(saved(bytes));
  while (table.next()) {
    for (std::size_t i = 0; i < table.width(); ++i) require(std::isfinite(table.number(i).value_or(0)), "finite");
  }
}

/// For gzip files and zips, whose seeds alone differ. The second reading chooses by number.
void fuzz_packed(std::string_view bytes) {
  fuzz_table(bytes);
  read_text(saved(bytes).string() + "#1", kDataFileLimit);
}

/// The bytes are a workbook's parts, with a | between them. They are zipped here, so that their checksums are right.
void fuzz_sheet(std::string_view bytes) {
  constexpr std::array kParts{"xl/1.xml",    "xl/strings.xml", "xl/styles.xml", "xl/book.xml", "xl/_rels/book.xml.rels",
                              "_rels/.rels", "xl/2.xml"};
  const fs::path path = saved("", "data.xlsx");
  zip_t* const archive = zip_open(path.c_str(), ZIP_TRUNCATE, nullptr);
  require(archive != nullptr, "the workbook can be made");
  for (const char* name : kParts) {
    const std::string_view part = bytes.substr(0, bytes.find('|'));
    bytes.remove_prefix(std::min(part.size() + 1, bytes.size()));
    const zip_int64_t entry = zip_file_add(archive, name, zip_source_buffer(archive, part.data(), part.size(), 0), 0);
    zip_set_file_compression(archive, entry, ZIP_CM_STORE, 0);
  }
  require(zip_close(archive) == 0, "the workbook can be saved");

  LineReader lines(path, kDataFileLimit);
  table::Cells cells;
  for (std::string line; lines.next(line);) require(table::split(line, '\t', cells), "a row is one line");
  require(lines.line_number() <= 1'048'576, "a line for each row");
  for (TableReader table(path); table.next();) {
  }
}

void fuzz_dates(std::string_view bytes) {
  TableReader table(saved(bytes));
  if (table.width() == 0) return;
  DateColumn dates(table, 0, table.width() > 2 ? std::optional<std::size_t>(1) : std::nullopt, std::nullopt);
  std::size_t rows = 0;
  for (; table.next(); ++rows) dates.read();
  require(dates.elapsed().size() == rows && dates.times().size() == rows, "a time for each row");
}

void fuzz_toml(std::string_view bytes) {
  case_file::parse_toml(read_text(saved(bytes), kCaseFileLimit).text, "case.toml");
}

/// A case names other files. Without slashes or escapes it can name none outside the folder; `toml` covers escapes.
void fuzz_case(std::string_view bytes) {
  std::string text(bytes);
  std::ranges::replace_if(
      text, [](char c) { return c == '/' || c == '\\'; }, '_');
  saved("duration_h,part_1,part_2\n2,1,3\n8,2,1\n18,1,1\n48,4,1\n", "storm-core-patterns.csv");
  read_case(saved(text, "case.toml"));
}

void fuzz_patterns(std::string_view bytes) {
  for (const RecordedStorm& storm : read_pattern_file(saved(bytes)).storms) require_amounts(storm.pattern.parts);
}

void fuzz_rain(std::string_view bytes) { read_rain_file(saved(bytes)); }

void fuzz_rainfall(std::string_view bytes) { read_rainfall_file(saved(bytes)); }

void fuzz_hub(std::string_view bytes) { read_data_hub_file(saved(bytes)); }

void fuzz_peaks(std::string_view bytes) { require_amounts(read_peak_file(saved(bytes)).peaks); }

/// A form feed parts the files of a record.
void fuzz_record(std::string_view bytes) {
  constexpr std::size_t kMostFiles = 4;
  RecordOptions options{.area_km2 = 10, .time_zone = "UTC"};
  if (bytes.find("flow_m3s") != std::string_view::npos) options.flow = "flow_m3s";
  std::vector<fs::path> paths;
  for (std::size_t first = 0, end = 0; first <= bytes.size() && paths.size() < kMostFiles; first = end + 1) {
    end = std::min(bytes.find('\f', first), bytes.size());
    paths.push_back(saved(bytes.substr(first, end - first), std::to_string(paths.size()) + ".csv"));
  }
  const Record record = read_record_files(paths, options).record;
  require(record.flow_m3s.empty() || record.flow_m3s.size() == length(record), "series of one length");
}

void fuzz_sets(std::string_view bytes) { read_parameter_sets_file(saved(bytes)); }

void fuzz_catchments(std::string_view bytes) {
  for (const CalibratedParameter& parameter : read_catchment_file(saved(bytes), "length-slope").parameters) {
    require_amounts(parameter.x);
    require_amounts(parameter.values);
  }
}

using Target = void (*)(std::string_view);

Target chosen_target() {
  const std::map<std::string_view, Target> targets{
      {"text", fuzz_text}, {"table", fuzz_table},       {"dates", fuzz_dates},   {"toml", fuzz_toml},
      {"case", fuzz_case}, {"patterns", fuzz_patterns}, {"rain", fuzz_rain},     {"rainfall", fuzz_rainfall},
      {"hub", fuzz_hub},   {"peaks", fuzz_peaks},       {"record", fuzz_record}, {"catchments", fuzz_catchments},
      {"sets", fuzz_sets}, {"gzip", fuzz_packed},       {"zip", fuzz_packed},    {"sheet", fuzz_sheet}};
  const char* const name = std::getenv("SPATE_FUZZ_TARGET");
  const auto found = targets.find(name != nullptr ? name : "");
  if (found == targets.end()) throw std::invalid_argument("SPATE_FUZZ_TARGET names no target");
  return found->second;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Target target = chosen_target();
  try {
    target({reinterpret_cast<const char*>(data), size});
  } catch (const InputError& error) {
    require(!error.faults().empty(), "a refusal gives its reason");
    require(std::ranges::count(error.faults(), kUncoded, &Diagnostic::code) == 0, "every fault has a code");
  }
  return 0;
}
