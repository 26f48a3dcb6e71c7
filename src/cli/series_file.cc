#include "series_file.hh"

#include <fmt/format.h>

#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include "interrupt.hh"
#include "spate/store/output_file.hh"

namespace spate::cli {

void write_series(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs,
                  const TimeSeries& series) {
  std::optional<RemoveOnSignal> interrupt;  // before the output, so that it outlives the draft
  OutputFile output(path, inputs);
  interrupt.emplace(output.draft());
  std::ofstream file(output.draft(), std::ios::binary);
  file << "time_h";
  for (const SeriesColumn& column : series.columns) file << ',' << column.name;
  file << '\n';
  for (std::size_t row = 0; row < series.rows && file; ++row) {
    file << fmt::format("{:.10g}", static_cast<double>(row) * series.step_h);
    for (const SeriesColumn& column : series.columns) file << fmt::format(",{:.{}g}", column.value(row), series.digits);
    file << '\n';
  }
  file.close();
  if (!file) throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
  output.commit();
}

}  // namespace spate::cli
