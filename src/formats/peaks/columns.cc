#include "formats/peaks/columns.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "formats/dates/stamp.hh"
#include "formats/table/cells.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::peaks {
namespace {

using Words = std::initializer_list<std::string_view>;
using Places = std::vector<std::size_t>;

bool is_any(std::string_view key, Words words) { return std::ranges::count(words, key) > 0; }

bool has_any(std::string_view key, Words words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return key.find(word) != std::string_view::npos; });
}

bool names_year(std::string_view key) {
  return is_any(key, {"year", "years", "yr", "wy", "wateryear", "wateryr", "hydrologicalyear", "hydrologicyear",
                      "hydroyear", "calendaryear", "peakyear", "rok", "jahr"});
}

bool names_date(std::string_view key) {
  return is_any(key, {"peakdt", "datum"}) || key.starts_with("date") || key.ends_with("date");
}

bool names_station(std::string_view key) {
  return is_any(key, {"site", "siteno", "siteid", "station", "stationid", "stationno", "stationnumber", "stationname",
                      "gaugeid", "gageid"});
}

bool names_flow(std::string_view key) {
  return (is_any(key, {"q", "hq"}) || has_any(key, {"peak", "flow", "discharge", "flood", "qmax", "amax"})) &&
         !has_any(key, {"stage", "level", "height", "time", "date", "code", "flag", "rank", "rain", "volume"});
}

class Finder {
 public:
  explicit Finder(TableReader& table) : table_(&table), where_(table.where()), names_(table.header()) {
    names_.resize(table.width());
    for (std::size_t i = 0; i < names_.size(); ++i) {
      keys_.push_back(column_key(names_[i]));
      units_.push_back(flow_unit(names_[i]));
      places_.push_back(table.where(i));
      free_.push_back(i);
    }
    bool has_row = table.next();
    if (has_row && describes_columns(table)) {
      for (const std::size_t i : free_) {
        if (units_[i].empty()) units_[i] = flow_unit(table.cell(i));
      }
      has_row = table.next();
    }
    if (!has_row) throw InputError(fault::kTooFew, where_, "found no rows of peaks");
  }

  Columns find(const std::optional<std::string>& wanted, const std::string& option) {
    std::optional<std::size_t> peak = wanted ? named(*wanted) : take([&](auto i) { return keys_[i] == "peakva"; });
    Columns columns{.usgs = peak && keys_[*peak] == "peakva"};
    columns.station = take([&](auto i) { return names_station(keys_[i]); });
    columns.codes = take([&](auto i) { return keys_[i] == "peakcd"; });
    columns.year = take([&](auto i) { return names_year(keys_[i]); });
    columns.date = take([&](auto i) { return names_date(keys_[i]); });
    if (!columns.date) columns.date = take([&](auto i) { return holds_date(i); });
    if (!columns.year && !columns.date && free_.size() > (peak ? 0U : 1U)) {
      columns.year =
          take([&](auto i) { return i == 0 && !is_flow(i) && is_recent(parse_year(table_->cell(i)).value_or(0)); });
      columns.year_is_guessed = columns.year.has_value();
      if (columns.year) columns.warnings.add("assumed-column", places_[0], "taken as the years; name it year");
    }
    columns.peak = peak ? *peak : only_flow(option, columns.warnings);
    columns.unit = columns.usgs ? "cfs" : units_[columns.peak];
    return columns;
  }

 private:
  template <class Test>
  std::optional<std::size_t> take(const Test& test) {
    const auto found = std::ranges::find_if(free_, test);
    if (found == free_.end()) return std::nullopt;
    const std::size_t column = *found;
    free_.erase(found);
    return column;
  }

  [[nodiscard]] bool is_flow(std::size_t i) const { return names_flow(keys_[i]) || !units_[i].empty(); }

  [[nodiscard]] bool holds_date(std::size_t i) const {
    return !is_flow(i) && !table::parse_number(table_->cell(i)) && dates::parse_stamp(table_->cell(i));
  }

  [[nodiscard]] std::string listed() const {
    if (table_->header().empty()) return fmt::format("the file has no header, and columns 1 to {}", names_.size());
    return fmt::format("the columns are {:.400}", fmt::format("\"{}\"", fmt::join(names_, "\", \"")));
  }

  std::optional<std::size_t> named(const std::string& name) {
    const std::string_view view = name;
    const std::optional<std::size_t> headed = table_->find_column({&view, 1});
    const auto found = take([&](auto i) { return headed ? i == *headed : std::to_string(i + 1) == name; });
    if (!found)
      throw InputError(fault::kUnknown, where_, fmt::format("found no column \"{:.40}\"; {}", name, listed()));
    return found;
  }

  std::size_t only_flow(const std::string& option, Warnings& warnings) const {
    Places flows = free_;
    std::erase_if(flows, [&](std::size_t i) { return !is_flow(i); });
    if (flows.size() == 1) return flows.front();
    if (free_.empty()) throw InputError(fault::kMissing, where_, fmt::format("found no column of peaks; {}", listed()));
    if (free_.size() > 1) {
      throw InputError(fault::kAmbiguous, where_,
                       fmt::format("cannot tell which column has the peaks; {}. Choose one with {}", listed(), option));
    }
    if (!table_->header().empty())
      warnings.add("assumed-column", places_[free_[0]], "taken as the peaks; name it peak");
    return free_[0];
  }

  TableReader* table_;
  std::string where_;
  std::vector<std::string> names_, keys_, units_, places_;
  Places free_;  ///< the columns that have no role yet
};

}  // namespace

Columns find_columns(TableReader& table, const PeakOptions& options) {
  return Finder(table).find(options.column, options.names.column);
}

bool describes_columns(const TableReader& table) {
  bool formats = table.width() > 1;
  bool unit = false;
  bool number = false;
  for (std::size_t i = 0; i < table.width(); ++i) {
    const std::string_view cell = table.cell(i);
    formats = formats && table::is_rdb_format(cell);
    unit = unit || !flow_unit(cell).empty();
    number = number || table::starts_like_number(cell);
  }
  return formats || (unit && !number);
}

std::string flow_unit(std::string_view heading) {
  const std::string key = column_key(heading);
  // Thousands of a unit are another unit. The heading is searched for kcfs, since the key of peak_cfs ends so too.
  if (has_any(key, {"1000", "1,000", "thousand", "10^", "10³"}) ||
      (has_any(heading, {"kcfs", "KCFS", "Kcfs"}) && !has_any(heading, {"eakcfs", "EAKCFS"}))) {
    return "";
  }
  const auto ends = [&](Words words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return key.ends_with(word); });
  };
  if (ends({"cfs", "ft3/s", "ft³/s", "ft^3/s", "ft3s", "cusecs"})) return "cfs";
  if (ends({"m3s", "m3/s", "m³/s", "m^3/s", "m3s1", "m3/sec", "cms", "cumec", "cumecs"}) && !ends({"dm3/s", "dm³/s"})) {
    return "m3/s";
  }
  return ends({"l/s", "dm3/s", "dm³/s"}) && !ends({"ml/s", "gal/s"}) ? "l/s" : "";
}

std::optional<int> parse_year(std::string_view cell) {
  const auto whole = [](std::string_view text) -> std::optional<int> {
    const auto number = table::parse_number(text);
    if (!number || number->ambiguous || number->value < 0 || number->value > kMostPeaks ||
        number->value != std::floor(number->value)) {
      return std::nullopt;
    }
    return static_cast<int>(number->value);
  };
  if (cell.size() < 6 || (cell[4] != '/' && cell[4] != '-')) return whole(cell) == 0 ? std::nullopt : whole(cell);
  const int last = whole(cell.substr(0, 4)).value_or(-1) + 1;
  const std::optional<int> second = whole(cell.substr(5));
  return last > 0 && (second == last || second == last % 100) ? std::optional(last) : std::nullopt;
}

}  // namespace spate::peaks
