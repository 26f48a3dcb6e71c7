#include "formats/record/columns.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>

#include "formats/dates/stamp.hh"
#include "formats/peaks/columns.hh"
#include "formats/rain/heading.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/units.hh"

namespace spate::record {
namespace {

using Places = std::vector<std::size_t>;

constexpr std::string_view kUsgsRainInches = "00045", kUsgsFlowCfs = "00060";

/// As in 02_00060, or 02_00060_00003 for a daily mean. A name that ends in _cd has the value's qualifiers.
bool has_parameter(std::string_view name, std::string_view code) {
  return code.size() == 5 && table::starts_like_number(code) && !name.ends_with("_cd") &&
         fmt::format("_{}_", name).find(fmt::format("_{}_", code)) != std::string::npos;
}

class Finder {
 public:
  Finder(TableReader& table, const RecordOptions& options)
      : table_(&table), options_(&options), where_(table.where()), names_(table.header()), taken_(table.width()) {
    names_.resize(table.width());
    for (const std::string& name : names_) {
      headings_.push_back(rain::read_heading(name));
      flow_units_.push_back(parse_flow_unit(peaks::flow_unit(name)));
    }
    if (!table.next() || (take_units() && !table.next()))
      throw InputError(fault::kTooFew, where_, "found no rows of rain");
  }

  Columns find() {
    Columns columns;
    for (const std::string& name : options_->rain) columns.rain.push_back(rain_series(named(name, "the rain")));
    if (options_->flow) columns.flow = flow_series(named(*options_->flow, "the flow"));
    find_times(columns);
    columns.zone = take_called({"tzcd", "tz", "timezone"});
    columns.station = take_called({"siteno", "station", "stationid"});
    if (columns.rain.empty()) columns.rain.push_back(rain_series(only_rain()));
    return columns;
  }

 private:
  template <class Test>
  [[nodiscard]] Places all(const Test& test) const {
    Places found;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (test(i)) found.push_back(i);
    }
    return found;
  }

  template <class Test>
  std::optional<std::size_t> take(const Test& test) {
    const Places found = all([&](std::size_t i) { return !taken_[i] && test(i); });
    if (found.empty()) return std::nullopt;
    taken_[found[0]] = true;
    return found[0];
  }

  std::optional<std::size_t> take_called(std::initializer_list<std::string_view> keys) {
    return take([&](std::size_t i) { return std::ranges::count(keys, column_key(names_[i])) > 0; });
  }

  [[nodiscard]] std::string listed() const {
    if (table_->header().empty())
      return fmt::format("the file has no header, so give a number from 1 to {}", names_.size());
    return fmt::format("the columns are {:.400}", fmt::format("\"{}\"", fmt::join(names_, "\", \"")));
  }

  /// Whether the current row describes the columns, as RDB's formats or a row of units do.
  bool take_units() {
    const bool numbers = !all([&](std::size_t i) { return table::starts_like_number(table_->cell(i)); }).empty();
    const bool depths = !all([&](std::size_t i) { return parse_rain_unit(table_->cell(i)).has_value(); }).empty();
    if (!peaks::describes_columns(*table_) && (numbers || !depths)) return false;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (const auto unit = parse_rain_unit(table_->cell(i))) {
        headings_[i].rain_unit = unit;
      } else if (!flow_units_[i]) {
        flow_units_[i] = parse_flow_unit(table_->cell(i));
      }
    }
    return true;
  }

  std::size_t named(const std::string& name, std::string_view role) {
    const std::string key = column_key(name);
    Places found = all([&](std::size_t i) { return !key.empty() && column_key(names_[i]) == key; });
    if (found.empty()) found = all([&](std::size_t i) { return headings_[i].rain_unit && headings_[i].name == key; });
    if (found.empty()) found = all([&](std::size_t i) { return has_parameter(names_[i], name); });
    if (found.empty()) found = all([&](std::size_t i) { return std::to_string(i + 1) == name; });
    if (found.empty())
      throw InputError(fault::kUnknown, where_,
                       fmt::format("found no column \"{:.40}\" for {}; {}", name, role, listed()));
    if (found.size() > 1) {
      throw InputError(
          fault::kAmbiguous, where_,
          fmt::format("\"{:.40}\" could be column {} or {}; give its number", name, found[0] + 1, found[1] + 1));
    }
    if (taken_[found[0]])
      throw InputError(fault::kConflict, where_,
                       fmt::format("column \"{:.40}\" is given twice; each series needs its own", name));
    taken_[found[0]] = true;
    return found[0];
  }

  void find_times(Columns& columns) {
    const auto stamp = [&](std::size_t i) { return dates::parse_stamp(table_->cell(i)); };
    const auto is_date = [&](std::size_t i) {
      const auto date = stamp(i);
      return date && (!table::parse_number(table_->cell(i)) || resolve(*date, DateOrder::ymd));
    };
    columns.date = take([&](std::size_t i) { return headings_[i].names_time && is_date(i); });
    if (!columns.date) columns.date = take(is_date);
    if (!columns.date) columns.date = take([&](std::size_t i) { return headings_[i].names_date; });
    if (columns.date) {
      // Spreadsheets give a bare date the time 00:00.
      const auto clock = stamp(*columns.date).value_or(dates::Stamp{}).clock;
      if (clock && clock->seconds != 0) return;
      columns.clock = take([&](std::size_t i) {
        const std::string_view cell = table_->cell(i);
        return dates::parse_clock(cell) &&
               (cell.find(':') != std::string_view::npos || (!clock && headings_[i].names_time));
      });
      return;
    }
    for (const auto part :
         {take_called({"year", "yr", "yyyy"}), take_called({"month", "mon", "mo"}), take_called({"day", "dy", "dd"}),
          take_called({"hour", "hr", "hh"}), take_called({"minute", "min"})}) {
      if (!part) break;
      columns.calendar.push_back(*part);
    }
    if (columns.calendar.size() >= 3) return;
    throw InputError(fault::kMissing, table_->where(),
                     "found no date in this row; a record needs a column of times such as "
                     "2024-01-31 13:00, or columns named year, month, day and hour");
  }

  [[nodiscard]] std::size_t only_rain() const {
    Places found = all([&](std::size_t i) {
      return !taken_[i] && (headings_[i].names_rain || has_parameter(names_[i], kUsgsRainInches));
    });
    if (found.empty())
      found =
          all([&](std::size_t i) { return !taken_[i] && !flow_units_[i] && !has_parameter(names_[i], kUsgsFlowCfs); });
    if (found.size() == 1) return found[0];
    throw InputError(
        fault::kAmbiguous, where_,
        fmt::format("cannot tell which column is the rain; choose with {}: {}", option_name("rain"), listed()));
  }

  [[nodiscard]] Series series(std::size_t i) const {
    return {.column = i, .name = names_[i].empty() ? fmt::format("column {}", i + 1) : names_[i]};
  }

  [[nodiscard]] InputError other_unit(std::size_t i, std::string_view option) const {
    return {fault::kConflict, where_,
            fmt::format("the heading \"{:.40}\" names another unit than {}; mend one of them", names_[i],
                        option_name(option))};
  }

  [[nodiscard]] Series rain_series(std::size_t i) const {
    const auto named = has_parameter(names_[i], kUsgsRainInches) ? parse_rain_unit("in") : headings_[i].rain_unit;
    if (named && options_->rain_unit && named != options_->rain_unit) throw other_unit(i, "rain_unit");
    Series rain = series(i);
    rain.depth = named.value_or(options_->rain_unit.value_or(RainUnit{}));
    rain.unit_is_guessed = !named && !options_->rain_unit;
    return rain;
  }

  [[nodiscard]] Series flow_series(std::size_t i) const {
    std::optional<FlowUnit> unit = has_parameter(names_[i], kUsgsFlowCfs) ? FlowUnit::cfs : flow_units_[i];
    if (!unit && headings_[i].rain_unit) unit = FlowUnit::mm;
    if (unit && options_->flow_unit && unit != options_->flow_unit) throw other_unit(i, "flow_unit");
    if (!unit) unit = options_->flow_unit;
    Series flow = series(i);
    if (!unit) {
      throw InputError(fault::kMissing, where_,
                       fmt::format("\"{:.40}\" does not name the flow's unit; give {} m3/s, l/s, cfs or mm", flow.name,
                                   option_name("flow_unit")));
    }
    if (unit == FlowUnit::mm) flow.depth = headings_[i].rain_unit.value_or(RainUnit{});
    if (unit == FlowUnit::cfs) flow.m3s = kM3sPerCfs;
    if (unit == FlowUnit::litres_s) flow.m3s = 0.001;
    return flow;
  }

  TableReader* table_;
  const RecordOptions* options_;
  std::string where_;
  std::vector<std::string> names_;
  std::vector<bool> taken_;
  std::vector<rain::Heading> headings_;
  std::vector<std::optional<FlowUnit>> flow_units_;
};

}  // namespace

Columns find_columns(TableReader& table, const RecordOptions& options) { return Finder(table, options).find(); }

}  // namespace spate::record
