// The annual maxima of the UK's National River Flow Archive, as WINFAP reads them: sections from a line such as
// [AM Values] to [END]. A value is a date, a flow in m³/s and a stage. A year is named after that in which it starts.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "formats/dates/stamp.hh"
#include "formats/peaks/codes.hh"
#include "formats/peaks/record.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

constexpr int kWaterDayStartS = 9 * 3600;  ///< the UK's water day, and so its water year, starts at 09:00

class WinfapReader {
 public:
  explicit WinfapReader(const std::string& path)
      : record_{.reading = {.file = path, .column = "[AM Values]"},
                .unit = {parse_unit("m3/s"), "the format"},
                .names_years = true,
                .has_codes = true} {}

  Record read(table::Rows& file, const PeakOptions& options) {
    std::string section;
    while (file.next(line_)) {
      table::split(line_.text, line_.text.find('\t') == std::string::npos ? ',' : '\t', cells_);
      cells_.resize(table::filled_width(cells_));
      if (cells_.empty()) continue;
      if (cells_[0].starts_with('[')) {
        section = column_key(cells_[0]);
      } else {
        read_line(section);
      }
    }
    if (section != "end") refuse("the file breaks off here, before [END]; download it again");
    if (record_.rows.empty()) throw InputError(fault::kTooFew, file.path(), "found no peaks under [AM Values]");
    check_options(options);
    give_years();
    record_.file.sha256 = file.file().sha256();
    record_.file.warnings.add_all(file.file().warnings());
    return std::move(record_);
  }

 private:
  [[noreturn]] void refuse(std::string_view advice) const {
    throw InputError(fault::kMalformed, record_.place(line_.number),
                     fmt::format("found \"{:.40}\"; {}", table::trim(line_.text), advice));
  }

  void read_line(const std::string& section) {
    if (section == "stationnumber") {
      if (!record_.file.station.empty()) refuse("it is a second station, and a file may hold one");
      record_.file.station = cells_[0];
    } else if (section == "amdetails" && column_key(cells_[0]) == "yeartype") {
      const auto first = dates::parse_stamp(fmt::format("1 {} 2000", cells_.back()));
      if (!first || !first->settled) refuse("it needs the year's first month, as in Year Type,Water Year,Oct");
      start_month_ = first->fields[1];
    } else if (section == "amrejected") {
      read_rejected();
    } else if (section == "amvalues") {
      read_value();
    } else if (section == "end") {
      refuse("it is outside any section, so move or remove it");
    }
  }

  void read_rejected() {
    const auto year = [&](std::size_t i) {
      return i < cells_.size() && cells_[i].size() == 4 ? table::parse_number(cells_[i]) : std::nullopt;
    };
    for (std::size_t i = 0; i < cells_.size(); i += 2) {
      const auto first = year(i), last = year(i + 1);
      if (!first || !last || first->value < 0 || first->value > last->value || last->value >= kYears)
        refuse("it needs the first and the last of the rejected years, as in 2002,2003");
      std::fill(rejected_.begin() + static_cast<int>(first->value),
                rejected_.begin() + static_cast<int>(last->value) + 1, true);
    }
  }

  void read_value() {
    const auto stamp = dates::parse_stamp(cells_[0]);
    const auto flow = cells_.size() > 1 ? table::parse_number(cells_[1]) : std::nullopt;
    if (!stamp || !resolve(*stamp, DateOrder::dmy) || !flow || flow->mark == ',' || cells_.size() > 3)
      refuse("it needs a date, a flow and perhaps a stage, as in 12 Jan 1969, 34.995, 1.040");
    record_.add({.line = line_.number, .peak = flow->value < 0 ? std::nullopt : std::optional(flow->value)});
    stamps_.push_back(*stamp);
  }

  void check_options(const PeakOptions& options) const {
    if (options.station && !table::same_label(*options.station, record_.file.station)) {
      throw InputError(
          fault::kUnknown, record_.reading.file,
          fmt::format("found no station \"{:.40}\"; the file has \"{:.40}\"", *options.station, record_.file.station));
    }
    if (options.year_start_month.value_or(start_month_) != start_month_) {
      throw InputError(
          fault::kConflict, record_.reading.file,
          fmt::format("its years start in month {}; leave out {}", start_month_, options.names.year_start_month));
    }
  }

  [[nodiscard]] bool is_rejected(int year) const { return year >= 0 && year < kYears && rejected_[year]; }

  /// A peak of the year's first day belongs to the year before if it came before 09:00. Where the file gives no time,
  /// the next row shows that by being in the same year.
  void give_years() {
    std::vector<Row>& rows = record_.rows;
    for (std::size_t i = rows.size(); i-- > 0;) {
      const auto day = dates::Stamp{std::nullopt, stamps_[i].fields, stamps_[i].settled};
      const std::chrono::year_month_day date(
          std::chrono::floor<std::chrono::days>(resolve(day, DateOrder::dmy).value_or(std::chrono::sys_seconds())));
      const auto month = static_cast<int>(unsigned{date.month()});
      int year = int{date.year()} - int{month < start_month_};
      if (month == start_month_ && date.day() == std::chrono::day(1)) {
        const int seconds = stamps_[i].clock.value_or(dates::Clock{}).seconds;
        const bool is_early = seconds > 0 ? seconds < kWaterDayStartS : i + 1 < rows.size() && rows[i + 1].year == year;
        if (!is_early && seconds == 0 && is_rejected(year) != is_rejected(year - 1)) {
          record_.file.warnings.add("assumed-year", record_.place(rows[i].line),
                                    fmt::format("taken as the peak of {}; before 09:00 it would be that of {}, and one "
                                                "of the two years is rejected",
                                                year, year - 1));
        }
        year -= int{is_early};
      }
      rows[i].year = year;
      rows[i].day = date;
      if (is_rejected(year)) rows[i].codes.emplace_back(kRejectedCode);
    }
  }

  static constexpr int kYears = 10'000;  ///< of four digits

  Record record_;
  table::Line line_;
  table::Cells cells_;
  int start_month_ = 10;
  std::vector<bool> rejected_ = std::vector<bool>(kYears);
  std::vector<dates::Stamp> stamps_;  ///< one per row
};

}  // namespace

bool is_winfap(std::span<const std::string_view> start) {
  return std::ranges::any_of(start, [](std::string_view line) {
    return line.starts_with('[') && column_key(line.substr(0, line.find(']'))) == "amvalues";
  });
}

Record read_winfap(table::Rows file, const PeakOptions& options) {
  return WinfapReader(file.path()).read(file, options);
}

}  // namespace spate::peaks
