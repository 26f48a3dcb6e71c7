#include "spate/formats/parameter_sets_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "formats/table/data_table.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/formats/units.hh"
#include "spate/model/keys.hh"

namespace spate {
namespace {

/// Every dotted key, any of which marks the header.
std::vector<std::string_view> dotted_keys() {
  static const std::vector<std::string> kPaths = [] {
    std::vector<std::string> paths;
    for (const Key& key : all_keys()) {
      if (key.table.empty() || key.table == kDistributionTable) continue;
      for (const Applied applied : {Applied::in_place, Applied::factor, Applied::offset})
        paths.push_back(parameter_heading(dotted(key.table, key.name), applied));
    }
    return paths;
  }();
  return {kPaths.begin(), kPaths.end()};
}

/// A key has its own unit, and a file that states another must not be taken for it.
void require_own_unit(const ParameterColumn& column, std::string_view stated, const std::string& place) {
  const Key* key = find_path(column.key);
  if (key == nullptr || (column_key(stated).empty() && stated.find('%') == std::string_view::npos)) return;
  if (key->unit.empty() && find_path(parent_of(column.key)) != nullptr) key = find_path(parent_of(column.key));
  const std::string_view own = column.applied == Applied::factor || key->unit.empty() ? "1" : key->unit;
  const std::optional<FileUnit> unit = parse_unit(stated);
  if (column_key(stated) == column_key(own) || (unit && unit == parse_unit(own == "1" ? "fraction" : own))) return;
  throw InputError(fault::kBadValue, place,
                   fmt::format("found the unit \"{}\"; give {} {}", excerpt(stated), column.key,
                               own == "1" ? "as a plain number" : fmt::format("in {}, as a case does", own)));
}

ParameterColumn parameter_column(const table::Column& column) {
  const std::string& heading = column.heading().text;
  const std::size_t bracket = std::min(heading.find_first_of("(["), heading.size());
  std::string key(table::trim(std::string_view(heading).substr(0, bracket)));
  std::ranges::transform(key, key.begin(), [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  ParameterColumn found{.place = column.statements.front().place};
  for (const auto& [applied, word] : kAppliedWords) {
    if (const std::string start = parameter_heading("", applied); key.starts_with(start)) {
      found.applied = applied;
      key.erase(0, start.size());
      break;
    }
  }
  std::ranges::replace(key, ' ', '_');
  found.key = std::move(key);
  require_own_unit(found, std::string_view(heading).substr(bracket), found.place);
  for (const table::Statement& units : std::span(column.statements).subspan(1))
    require_own_unit(found, units.heading.text, units.place);
  return found;
}

/// As pandas and R write them.
bool numbers_rows(const table::Column& column) {
  const std::string name = column_key(column.heading().text);
  if (column.index > 0 || !(name.empty() || name == "unnamed0") || column.samples.empty()) return false;
  std::size_t next = column.sample() == "0" ? 0 : 1;
  return std::ranges::all_of(column.samples, [&](const std::string& cell) { return cell == std::to_string(next++); });
}

}  // namespace

std::string parameter_heading(std::string_view key, Applied applied) {
  for (const auto& [each, word] : kAppliedWords) {
    if (each == applied) return fmt::format("{} on {}", word, key);
  }
  return std::string(key);
}

ParameterSetsFile read_parameter_sets_file(const std::filesystem::path& path) {
  table::DataTable table(path, dotted_keys());
  const table::Places used = table.free([](const table::Column& column) {
    return !numbers_rows(column) && !(column.heading().text.empty() && column.samples.empty());
  });
  const auto is_unnamed = [&](std::size_t place) { return table[place].heading().text.empty(); };
  if (const auto unnamed = std::ranges::find_if(used, is_unnamed); used.empty() || unnamed != used.end()) {
    throw InputError(fault::kMissing, used.empty() ? table.where() : table.where(*unnamed),
                     "found a column without a heading; head it with a dotted key, such as loss.curve_number, or "
                     "delete it if it only names the rows");
  }
  ParameterSetsFile file;
  std::vector<std::size_t> known;
  for (const std::size_t place : used) {
    if (find_path(file.columns.emplace_back(parameter_column(table[place])).key) != nullptr)
      known.push_back(file.columns.size() - 1);
  }
  while (table.next()) {
    if (file.places.size() == kMostParameterSets) {
      throw InputError(fault::kTooLarge, table.where(),
                       fmt::format("found more than {}; keep a sample of them", counted(kMostParameterSets, "set")));
    }
    file.places.push_back(table.where());
    for (const std::size_t i : known) file.columns[i].values.push_back(table.number(used[i]).value_or(0));
  }
  file.sha256 = table.sha256();
  file.warnings = table.warnings();
  Reading& reading = file.readings.emplace_back(table.reading());
  reading.column = "sets of " + counted(static_cast<double>(used.size()), "key");
  reading.rows_used = file.places.size();
  return file;
}

}  // namespace spate
