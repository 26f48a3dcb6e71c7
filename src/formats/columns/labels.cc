// Finds the columns that label a long table's rows.
#include <fmt/format.h>

#include <algorithm>

#include "formats/columns/row_picker.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

using Role = Labels::Role;

template <class Test>
bool any_sample(const Column& column, const Test& test) {
  constexpr std::size_t kLongestLabel = 80;
  const std::string* before = nullptr;
  return !column.numeric && std::ranges::any_of(column.samples, [&](const std::string& cell) {
    const bool is_new = before == nullptr || *before != cell;
    before = &cell;
    return is_new && cell.size() <= kLongestLabel && test(read_heading(cell));
  });
}

std::optional<Role> role_of(const Column& column, bool has_bare_values) {
  const Heading& heading = column.heading();
  const bool coded = heading.has(Term::identifier) || heading.has(Term::flag);
  // A column of numbers called "gauge" has the gauge's rain.
  if (heading.has(Term::station) && !heading.unit && heading.has_only({Term::station, Term::identifier, Term::flag})) {
    if (coded || !column.numeric || !heading.has_word("gauge gage")) return Role::station;
  }
  if (heading.name() == "id" && column.repeats()) return Role::station;
  if (heading.has(Term::unit) && !column.numeric) return Role::unit;
  const bool names_parameter =
      heading.has(Term::parameter) && heading.has_only({Term::parameter, Term::identifier, Term::flag, Term::value});
  if (names_parameter && !(column.numeric && heading.has_word("series"))) return Role::parameter;
  if (heading.has(Term::statistic) && (coded || !column.numeric)) return Role::statistic;
  if (any_sample(column, [](const Heading& cell) { return cell.name() == "max" || cell.name() == "maximum"; }) &&
      any_sample(column, [](const Heading& cell) { return cell.has_word("minimum") || cell.time_unit_h; })) {
    return Role::statistic;
  }
  if (!has_bare_values || heading.has(Term::flag) || heading.has(Term::time) || heading.has_word(kRemarkWords))
    return std::nullopt;
  if (any_sample(column, [](const Heading& cell) { return cell.quantity() >= Term::temperature; }))
    return Role::parameter;
  return std::nullopt;
}

}  // namespace

Labels::Labels(DataTable& table, RowChoice rows) : choice(std::move(rows)) {
  const bool has_bare_values = std::ranges::none_of(table.columns(), [](const Column& column) {
    return column.numeric && column.meaning().quantity() >= Term::rain;
  });
  for (const Column& column : table.columns()) {
    auto role = column.taken ? std::nullopt : role_of(column, has_bare_values);
    // Without a header, a station's name may stand before the date.
    const bool before_date = column.index == 0 && !column.taken && table.width() > 2 && table[1].taken;
    if (table.header().empty() && before_date && column.repeats()) role = role.value_or(Role::station);
    if (role == Role::station && std::ranges::count(columns, Role::station, &Label::role) > 0)
      role = Role::station_name;
    if (role) columns.push_back({table.take(column.index), *role});
  }
  for (const std::string& condition : choice.where) {
    const auto column = table.find_in(condition);
    if (!column)
      throw InputError(fault::kUnknown, table.header_place(),
                       fmt::format("found \"{:.40}\" for {}, which needs COLUMN=VALUE; {}", condition,
                                   choice.where_name, table.listed()));
    auto label = std::ranges::find(columns, *column, &Label::column);
    if (label == columns.end()) label = columns.insert(label, {table.take(*column)});
    label->wanted = trim(std::string_view(condition).substr(condition.find('=') + 1));
  }
  if (choice.station && std::ranges::count(columns, Role::station, &Label::role) == 0) {
    throw InputError(fault::kUnknown, table.header_place(),
                     fmt::format("found no station \"{:.40}\", since no column is named like station or site_no; leave "
                                 "out {}, or give {} COLUMN=VALUE",
                                 *choice.station, choice.station_name, choice.where_name));
  }
}

}  // namespace spate::table
