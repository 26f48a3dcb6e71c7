#include "spate/formats/rain_file.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formats/rain/flags.hh"
#include "formats/rain/storm_depths.hh"
#include "formats/rain/storm_times.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"

namespace spate {
namespace {

class StormReader {
 public:
  StormReader(const std::filesystem::path& path, const RainOptions& options)
      : options_(&options),
        table_(path, known_columns()),
        names_(options.column ? std::vector{*options.column} : options.gauges),
        named_(take_named()),
        times_(table_, options, std::ranges::none_of(named_, &std::optional<std::size_t>::has_value)) {
    find_series();
    for (const table::Series& series : series_) {
      rain::refuse_overlapping_reports(table_, series.column());
      flags_.emplace_back(table_, series.column(), table::Term::rain);
    }
  }

  RainFile read() {
    std::vector<rain::Rows> rows = read_rows();
    file_.warnings.add_all(table_.warnings());
    file_.warnings.add_all(times_.warnings());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      series_[i].finish();
      file_.warnings.add_all(flags_[i].warnings());
      const bool same_times = rows[i].time_h == rows[0].time_h && rows[i].rain.size() == rows[0].rain.size();
      if (!same_times && !times_.lists_wet_steps()) {
        throw InputError(fault::kConflict, rows[i].where(0),
                         fmt::format("{:.40} has other times than {:.40}; give every gauge the same", series_[i].name(),
                                     series_[0].name()));
      }
    }
    file_.rain.step_h = times_.lists_wet_steps() ? times_.wet_step_h(rows) : times_.step_h(rows[0]);
    for (std::size_t i = 0; i < rows.size(); ++i) add_depths(rows[i], series_[i], *options_, file_);
    drop_start(rows[0]);
    if (times_.lists_wet_steps()) add_dry_steps(rows, file_);
    if (const double length_h = file_.rain.step_h * static_cast<double>(file_.rain.depth_mm[0].size());
        length_h > kLongestRainH) {
      throw InputError(fault::kTooLarge, rows[0].where(rows[0].lines.size() - 1),
                       fmt::format("the rain lasts {:g} h up to here, and the limit for one event is {:g} h; "
                                   "cut the storm out of the record",
                                   length_h, kLongestRainH));
    }
    return std::move(file_);
  }

 private:
  [[nodiscard]] std::vector<std::string_view> known_columns() const {
    std::vector<std::string_view> known(options_->gauges.begin(), options_->gauges.end());
    known.emplace_back(options_->column ? std::string_view(*options_->column) : "rain_mm");
    return known;
  }

  [[nodiscard]] table::Wanted wanted(std::optional<std::string> name) const {
    return {.name = std::move(name),
            .name_option = option_name("rain_column"),
            .unit_option = option_name("rain_unit"),
            .or_number = options_->column.has_value()};
  }

  std::vector<std::optional<std::size_t>> take_named() {
    std::vector<std::optional<std::size_t>> columns;
    columns.reserve(names_.size());
    for (const std::string& name : names_) columns.push_back(table::take_named(table_, wanted(name)));
    return columns;
  }

  void find_series() {
    const table::Labels labels(table_, options_->rows);
    std::vector<std::string_view> absent;
    for (std::size_t i = 0; i < names_.size() && !options_->column; ++i) {
      if (!named_[i]) absent.emplace_back(names_[i]);
    }
    const auto varies = [&](const table::Labels::Label& label) {
      return std::ranges::count(table_[label.column].samples, table_[label.column].sample()) <
             std::ssize(table_[label.column].samples);
    };
    // In a long table, a gauge's name may label its rows.
    const bool may_label_rows =
        absent.size() == names_.size() && !options_->rows.station && std::ranges::any_of(labels.columns, varies);
    if (!absent.empty() && !may_label_rows) {
      const table::Places rain = likeliest_columns(table_, wanted({}));
      if (absent.size() < names_.size() || rain.size() != 1) {
        throw InputError(fault::kMissing, table_.header_place(),
                         fmt::format("found no column for \"{}\" of routing.gauges; {}. Give each gauge a column of "
                                     "its name, or use {} for one rain on all zones",
                                     fmt::join(absent, "\", \""), table_.listed(), option_name("rain_column")));
      }
      file_.warnings.add("one-rain-for-all-zones", table_[rain[0]].statements[0].place,
                         "no column is named as one of routing.gauges, so this rain falls on every zone alike");
      names_.clear();
    }
    for (std::size_t i = 0; i < names_.size(); ++i) series_.emplace_back(table_, labels, wanted(names_[i]), named_[i]);
    if (names_.empty()) series_.emplace_back(table_, labels, wanted({}), std::nullopt);
  }

  /// NaN for an empty first value, which marks the start, as HEC-HMS writes it.
  double read_value(const table::Series& series, rain::Flag flag, bool may_mark_start) {
    const std::size_t column = series.column().index;
    const std::string_view cell = table_.cell(column);
    if (flag.voids()) {
      table_.report(fault::kMissing, table_.where(column),
                    fmt::format("found \"{:.40}\", which is {}; a storm needs the rain of every step, so fill it in "
                                "without the flag, or choose another storm",
                                cell, flag.reason()));
      return 0;
    }
    if (flag.kind == rain::Flag::Kind::trace && !table::starts_like_number(cell)) return 0;
    if (cell.empty() && may_mark_start && !times_.lists_wet_steps()) return kNan;
    if (!table::starts_like_number(cell)) {
      table_.report(fault::kMissing, table_.where(column),
                    fmt::format("found {}; missing rain is not taken for dry weather, so give a depth, or 0",
                                cell.empty() ? "an empty cell" : fmt::format("\"{:.40}\"", cell)));
      return 0;
    }
    const double rain = table_.number(column).value_or(0);
    if (series.is_trace(rain)) return 0;
    if (rain < 0)
      table_.report(fault::kBadValue, table_.where(column),
                    fmt::format("found {}; rain must be 0 or more, and a missing value must be filled in", rain));
    return rain;
  }

  std::vector<rain::Rows> read_rows() {
    std::vector<rain::Rows> rows(series_.size(), {table_.path(), times_.are_numbers()});
    std::vector<std::vector<std::size_t>> places(series_.size());  // among the times
    for (std::size_t count = 0; table_.next();) {
      bool taken = false;
      for (std::size_t i = 0; i < series_.size(); ++i) {
        if (!series_[i].takes()) continue;
        if (places[i].size() == kMostRainSteps) {
          throw InputError(
              fault::kTooLarge, table_.where(),
              fmt::format("the limit for one event is {} rows; cut the storm out of the record", kMostRainSteps));
        }
        rows[i].rain.push_back(read_value(series_[i], flags_[i].read(), places[i].empty()));
        rows[i].lines.push_back(table_.line());
        places[i].push_back(count);
        taken = true;
      }
      if (taken) times_.read();
      count += taken ? 1 : 0;
    }
    const std::vector<double> hours = times_.hours();
    for (std::size_t i = 0; i < rows.size() && !hours.empty(); ++i) {
      for (const std::size_t place : places[i]) rows[i].time_h.push_back(hours[place]);
    }
    return rows;
  }

  /// A first row that is empty, or dry at time 0, only marks the start.
  void drop_start(const rain::Rows& rows) {
    std::vector<std::vector<double>>& depths = file_.rain.depth_mm;
    const auto empty = std::ranges::count_if(depths, [](const auto& mm) { return std::isnan(mm[0]); });
    const bool dry = std::ranges::none_of(depths, [](const auto& mm) { return mm[0] > 0; });
    if (empty > 0 && (!dry || rows.time_h.size() < 2)) {
      throw InputError(fault::kMissing, rows.where(0),
                       "found an empty cell; missing rain is not taken for dry weather, so give a depth, or 0");
    }
    if (empty == 0 && !(dry && rows.start_at_zero())) return;
    if (empty > 0)
      file_.warnings.add("empty-start", rows.where(0),
                         "this row has no rain, and is taken to mark the start; if its rain is missing, fill it in");
    for (std::size_t i = 0; i < depths.size(); ++i) {
      depths[i].erase(depths[i].begin());
      --file_.readings[i].rows_used;
      file_.readings[i].leave_out("it only marks the start", rows.lines[0]);
    }
  }

  const RainOptions* options_;
  table::DataTable table_;
  std::vector<std::string> names_;
  std::vector<std::optional<std::size_t>> named_;
  rain::StormTimes times_;
  std::vector<table::Series> series_;
  std::vector<rain::Flags> flags_;
  RainFile file_;
};

}  // namespace

RainFile read_rain_file(const std::filesystem::path& path, const RainOptions& options) {
  return StormReader(path, options).read();
}

}  // namespace spate
