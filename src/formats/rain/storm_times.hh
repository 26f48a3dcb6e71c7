// The times of a storm's rows, which may be dates, times of day, numbers, or absent.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/columns/times.hh"
#include "formats/rain/form.hh"
#include "spate/formats/rain_file.hh"

namespace spate::rain {

/// The rows of one series.
struct Rows {
  std::string path;
  bool count_from_start = false;  ///< the times are numbers, and not dates or times of day
  std::vector<std::size_t> lines;
  std::vector<double> time_h;  ///< empty if the file has no times
  std::vector<double> rain;

  [[nodiscard]] bool start_at_zero() const { return count_from_start && lines.size() > 1 && time_h[0] == 0; }
  [[nodiscard]] std::string where(std::size_t row) const { return path + ":" + std::to_string(lines[row]); }
};

/// Puts a dry step into the file's rain for each that has no row in `series`. Throws InputError if they are too many.
void add_dry_steps(std::span<const Rows> series, RainFile& file);

class StormTimes {
 public:
  /// Takes the columns of time. `rain_is_free` if a column of rain is still to be found.
  StormTimes(table::DataTable& table, const RainOptions& options, bool rain_is_free);

  /// Takes the table's current row, or reports its problem to the table.
  void read();

  /// One for each row that was read; none if the file has no times.
  [[nodiscard]] std::vector<double> hours() const;

  /// Throws InputError if the rows' steps are uneven, or not known.
  [[nodiscard]] double step_h(const Rows& rows) const;

  /// Whether the file's form is to leave out the rows of dry steps.
  [[nodiscard]] bool lists_wet_steps() const { return form_.lists_wet_steps; }

  /// The step of such a file: the longest on which all its rows lie, unless it is known. Throws InputError.
  [[nodiscard]] double wet_step_h(std::span<const Rows> series) const;

  /// Whether the times are numbers, which count from the storm's start.
  [[nodiscard]] bool are_numbers() const { return number_.has_value(); }

  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  void take_numbers(bool rain_is_free);

  table::DataTable* table_;
  const RainOptions* options_;
  table::TimeColumns columns_;
  Form form_;
  table::Dates dates_;
  std::optional<std::size_t> number_;
  std::optional<double> unit_h_;  ///< of the numbers; hours if nothing says
  std::vector<double> hours_;
  Warnings warnings_;
};

}  // namespace spate::rain
