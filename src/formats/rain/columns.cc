#include "formats/rain/columns.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/dates/stamp.hh"
#include "formats/rain/heading.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::rain {
namespace {

using Places = std::vector<std::size_t>;

class Finder {
 public:
  Finder(TableReader& table, const RainOptions& options)
      : table_(&table), options_(&options), where_(table.where()), names_(table.header()) {
    names_.resize(table.width());
    for (std::size_t column = 0; column < names_.size(); ++column) {
      headings_.push_back(read_heading(names_[column]));
      places_.push_back(table.where(column));
      free_.push_back(column);
    }
    if (!table.next() || (take_units() && !table.next()))
      throw InputError(fault::kTooFew, where_, "found no rows of rain");
  }

  Columns find() {
    // Named series come first, so that a gauge called "Hours" is still a gauge.
    Places series = options_->column ? named_column(*options_->column) : gauge_columns();
    std::erase_if(free_, [&](std::size_t column) { return std::ranges::count(series, column) > 0; });
    find_times(series.empty());
    if (series.empty()) series = {only_rain()};
    for (const std::size_t column : series) columns_.series.push_back({column, unit_of(column)});
    return columns_;
  }

 private:
  template <class Test>
  [[nodiscard]] Places free_where(const Test& test) const {
    Places found = free_;
    std::erase_if(found, [&](std::size_t column) { return !test(column); });
    return found;
  }

  template <class Test>
  std::optional<std::size_t> take_first(const Test& test) {
    const Places found = free_where(test);
    if (found.empty()) return std::nullopt;
    std::erase(free_, found.front());
    return found.front();
  }

  [[nodiscard]] std::string listed() const {
    if (table_->header().empty()) return "the file has no header";
    return fmt::format("the columns are {:.400}", fmt::format("\"{}\"", fmt::join(names_, "\", \"")));
  }

  [[nodiscard]] InputError other_unit(std::size_t column, std::string_view option) const {
    return {fault::kConflict, places_[column],
            fmt::format("this heading names another unit than {}; mend one of them", option_name(option))};
  }

  /// Whether the current row gives the units of the headings above it.
  bool take_units() {
    if (!free_where([&](std::size_t i) { return table::starts_like_number(table_->cell(i)); }).empty() ||
        free_where([&](std::size_t i) { return parse_rain_unit(table_->cell(i)); }).empty()) {
      return false;
    }
    for (const std::size_t i : free_) {
      if (const auto unit = parse_rain_unit(table_->cell(i))) headings_[i].rain_unit = unit;
      if (const auto unit = parse_time_unit(table_->cell(i))) headings_[i].time_unit_h = unit;
    }
    return true;
  }

  /// One column or none.
  [[nodiscard]] Places called(const std::string& name) const {
    const std::string key = column_key(name);
    Places found = free_where([&](std::size_t i) { return column_key(names_[i]) == key; });
    if (found.empty())
      found = free_where([&](std::size_t i) { return headings_[i].rain_unit && headings_[i].name == key; });
    if (found.size() > 1)
      throw InputError(fault::kAmbiguous, places_[found[1]],
                       fmt::format("column {} has this name too; keep one", found[0] + 1));
    return found;
  }

  [[nodiscard]] Places named_column(const std::string& name) const {
    Places found = called(name);
    if (found.empty())
      throw InputError(
          fault::kUnknown, where_,
          fmt::format("found no column \"{:.40}\" for {}; {}", name, option_name("rain_column"), listed()));
    return found;
  }

  /// Empty if one series is to fall everywhere.
  Places gauge_columns() {
    Places found;
    std::vector<std::string_view> missing;
    for (const std::string& gauge : options_->gauges) {
      const Places column = called(gauge);
      column.empty() ? missing.push_back(gauge) : found.push_back(column.front());
    }
    if (missing.empty()) return found;
    const Places rain = free_where([&](std::size_t i) { return headings_[i].names_rain; });
    if (found.empty() && rain.size() == 1) {
      columns_.warnings.add("one-rain-for-all-zones", places_[rain[0]],
                            "no column is named as one of routing.gauges, so this rain falls on every zone alike");
      return {};
    }
    throw InputError(
        fault::kMissing, where_,
        fmt::format("found no column for \"{}\" of routing.gauges; {}. Give each gauge a column of its name, or "
                    "use {} for one rain on all zones",
                    fmt::join(missing, "\", \""), listed(), option_name("rain_column")));
  }

  [[nodiscard]] bool holds_date(std::size_t column) const {
    const Heading& heading = headings_[column];
    if (heading.names_date && !heading.time_unit_h) return true;
    const auto stamp = dates::parse_stamp(table_->cell(column));
    if (!stamp || !table::parse_number(table_->cell(column))) return stamp.has_value();
    return !heading.time_unit_h && !options_->time_unit_h && (heading.names_time || column == 0) &&
           resolve(*stamp, DateOrder::ymd);
  }

  void find_times(bool rain_is_free) {
    const auto is_time = [&](std::size_t i) { return headings_[i].names_time; };
    columns_.date = take_first([&](std::size_t i) { return holds_date(i); });
    if (columns_.date) {
      // Spreadsheets give a bare date the time 00:00.
      const auto stamp = dates::parse_stamp(table_->cell(*columns_.date));
      if (stamp && stamp->clock && stamp->clock->seconds != 0) return;
    }
    columns_.clock = take_first([&](std::size_t i) {
      return table_->cell(i).find(':') != std::string_view::npos && dates::parse_clock(table_->cell(i));
    });
    if (columns_.date && !columns_.clock &&
        !dates::parse_stamp(table_->cell(*columns_.date)).value_or(dates::Stamp{}).clock) {
      columns_.clock = take_first([&](std::size_t i) { return is_time(i) && dates::parse_clock(table_->cell(i)); });
    }
    if (columns_.date || columns_.clock) return;

    columns_.number = take_first(is_time);
    if (!columns_.number && !options_->step_h && free_.size() == (rain_is_free ? 2U : 1U)) {
      columns_.number =
          take_first([&](std::size_t i) { return i == 0 && !headings_[i].names_rain && !headings_[i].rain_unit; });
    }
    if (!columns_.number) return;
    const std::optional<double> named = headings_[*columns_.number].time_unit_h;
    if (named && options_->time_unit_h && named != options_->time_unit_h) {
      throw other_unit(*columns_.number, "time_unit");
    }
    columns_.number_unit_h = named.value_or(options_->time_unit_h.value_or(1));
    if (named || options_->time_unit_h) return;
    columns_.warnings.add(
        "assumed-unit", places_[*columns_.number],
        "taken as the time in hours; name it time_h or time_min, or give " + option_name("time_unit"));
  }

  std::size_t only_rain() {
    const Places rain = free_where([&](std::size_t i) { return headings_[i].names_rain; });
    if (rain.size() == 1) return rain.front();
    if (free_.empty())
      throw InputError(fault::kMissing, where_,
                       fmt::format("found times but no rain; {}. Add a column rain_mm", listed()));
    if (free_.size() > 1) {
      throw InputError(fault::kAmbiguous, where_,
                       fmt::format("cannot tell which column is the rain; {}. {}", listed(),
                                   table_->header().empty() ? "Add one, such as time_h,rain_mm"
                                                            : "Choose one with " + option_name("rain_column")));
    }
    if (!headings_[free_[0]].rain_unit && !options_->unit) {
      columns_.warnings.add("assumed-unit", places_[free_[0]],
                            "taken as the rain in mm; name it rain_mm, or give " + option_name("rain_unit"));
    }
    return free_[0];
  }

  [[nodiscard]] RainUnit unit_of(std::size_t column) const {
    const std::optional<RainUnit>& named = headings_[column].rain_unit;
    if (named && options_->unit && named != options_->unit) {
      throw other_unit(column, "rain_unit");
    }
    return named.value_or(options_->unit.value_or(RainUnit{}));
  }

  TableReader* table_;
  const RainOptions* options_;
  std::string where_;
  std::vector<std::string> names_, places_;
  std::vector<Heading> headings_;
  Places free_;  ///< the columns that have no role yet
  Columns columns_;
};

}  // namespace

Columns find_columns(TableReader& table, const RainOptions& options) { return Finder(table, options).find(); }

}  // namespace spate::rain
