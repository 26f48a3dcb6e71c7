#include "case/peak_options.hh"

namespace spate::case_file {
namespace {

PeakOptions read_options(const Section& section) {
  PeakOptions options{.keep_codes = section.texts("keep_codes").value_or(std::vector<std::string>()),
                      .exclude_codes = section.texts("exclude_codes").value_or(std::vector<std::string>()),
                      .where = section.texts("where").value_or(std::vector<std::string>())};
  options.names = {.column = "observed.column",
                   .station = "observed.station",
                   .date_order = "observed.date_order",
                   .year_start_month = "observed.year_start_month",
                   .keep_codes = "observed.keep_codes",
                   .exclude_codes = "observed.exclude_codes",
                   .unit = "observed.unit",
                   .where = "observed.where"};
  options.column = section.name_or_number("column");
  if (section.has("station")) options.station = section.text("station");
  if (section.has("unit")) options.unit = parse_unit(section.word("unit").value_or(""));
  if (section.has("date_order")) options.date_order = parse_date_order(section.word("date_order").value_or(""));
  if (section.has("year_start_month")) options.year_start_month = section.whole("year_start_month");
  return options;
}

}  // namespace

PeakFile read_peaks_with(const Section& section, const std::filesystem::path& path) {
  return read_peak_file(path, read_options(section));
}

}  // namespace spate::case_file
