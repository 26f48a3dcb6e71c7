// Finds the column of a series, and the columns that label a long table's rows.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/columns/series.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

using Role = Labels::Role;

bool has_only(const Heading& heading, std::initializer_list<Term> terms) {
  return std::ranges::all_of(heading.words, [&](const Word& word) {
    return std::ranges::count(terms, term_of(word.text).value_or(Term::count)) > 0 ||
           is_among(word.text, "of measure measurement");
  });
}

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
  if (heading.has(Term::station) && !heading.unit && has_only(heading, {Term::station, Term::identifier, Term::flag})) {
    if (coded || !column.numeric || !heading.has_word("gauge gage")) return Role::station;
  }
  if (heading.name() == "id" && column.repeats()) return Role::station;
  if (heading.has(Term::unit) && !column.numeric) return Role::unit;
  if (heading.has(Term::parameter) && has_only(heading, {Term::parameter, Term::identifier, Term::flag, Term::value}) &&
      (!column.numeric || !heading.has_word("series")))
    return Role::parameter;
  if (heading.has(Term::statistic) && (coded || !column.numeric)) return Role::statistic;
  if (any_sample(column, [](const Heading& cell) { return cell.name() == "max" || cell.name() == "maximum"; }) &&
      any_sample(column, [](const Heading& cell) { return cell.has_word("minimum") || cell.time_unit_h; })) {
    return Role::statistic;
  }
  if (!has_bare_values || heading.has(Term::flag) || heading.has(Term::time) ||
      heading.has_word("remark* comment* note notes"))
    return std::nullopt;
  if (any_sample(column, [](const Heading& cell) { return cell.quantity() >= Term::temperature; }))
    return Role::parameter;
  return std::nullopt;
}

bool holds_values(const Column& column) {
  const Heading& heading = column.meaning();
  // "Type II (in)" holds a depth, whatever else its words suggest.
  return column.numeric && (!heading.quantity() || (heading.unit && heading.quantity() < Term::temperature)) &&
         (heading.unit || !(heading.has(Term::identifier) || heading.has(Term::parameter)));
}

/// In rising order: a flow that is named as something else, a bare "MAX", any other flow, and the USGS's peak_va.
int likelihood_of_peaks(const Column& column) {
  const Heading& said = column.meaning();
  const auto unit = column.unit();
  const bool in_flow_unit = unit && unit->kind == FileUnit::Kind::flow;
  if (said.name() == "peakva") return 4;
  const bool is_number = !unit && said.has(Term::identifier) && has_only(said, {Term::flow, Term::identifier});
  if (!column.numeric || said.has(Term::flag) || is_number) return 0;
  if (said.quantity() != Term::flow && said.quantity()) return in_flow_unit && said.has(Term::flow) ? 1 : 0;
  if (!said.quantity() && !in_flow_unit) return said.has(Term::maximum) && !unit ? 2 : 0;
  const bool is_greatest = said.has(Term::maximum) || said.has_word("peak* *peak qmax amax hq");
  const bool is_other = said.has(Term::cumulative) || is_least(said) || (said.has(Term::mean) && !is_greatest);
  return is_other || (unit && !in_flow_unit) ? 1 : 3;
}

}  // namespace

Labels::Labels(DataTable& table, RowChoice rows) : choice(std::move(rows)) {
  const bool has_bare_values = std::ranges::none_of(table.columns(), [](const Column& column) {
    return column.numeric && column.meaning().quantity() >= Term::rain;
  });
  for (const Column& column : table.columns()) {
    auto role = column.taken ? std::nullopt : role_of(column, has_bare_values);
    // Without a header, a station's name may stand before the date.
    if (table.header().empty() && !column.taken && column.index == 0 && table.width() > 2 && table[1].taken &&
        column.repeats())
      role = role.value_or(Role::station);
    if (role == Role::station && std::ranges::count(columns, Role::station, &Label::role) > 0)
      role = Role::station_name;
    if (role) columns.push_back({table.take(column.index), *role});
  }
  for (const std::string& condition : choice.where) {
    const std::size_t equals = condition.find('=');
    const auto column =
        equals == std::string::npos ? std::nullopt : table.find(trim(std::string_view(condition).substr(0, equals)));
    if (!column)
      throw InputError(fault::kUnknown, table.header_place(),
                       fmt::format("found \"{:.40}\" for {}, which needs COLUMN=VALUE; {}", condition,
                                   choice.where_name, table.listed()));
    auto label = std::ranges::find(columns, *column, &Label::column);
    if (label == columns.end()) label = columns.insert(label, {table.take(*column)});
    label->wanted = trim(std::string_view(condition).substr(equals + 1));
  }
  if (choice.station && std::ranges::count(columns, Role::station, &Label::role) == 0) {
    throw InputError(fault::kUnknown, table.header_place(),
                     fmt::format("found no station \"{:.40}\", since no column is named like station or site_no; leave "
                                 "out {}, or give {} COLUMN=VALUE",
                                 *choice.station, choice.station_name, choice.where_name));
  }
}

std::optional<std::size_t> take_named(DataTable& table, const Wanted& wanted) {
  const auto column = wanted.name ? table.find(*wanted.name, wanted.or_number) : std::nullopt;
  return column ? std::optional(table.take(*column)) : std::nullopt;
}

Places likeliest_columns(const DataTable& table, const Wanted& wanted) {
  const auto likelihood = [&](const Column& column) {
    const Heading& said = column.meaning();
    const auto unit = column.unit();
    const bool is_flow = unit && unit->kind == FileUnit::Kind::flow;
    if (wanted.peaks) return likelihood_of_peaks(column);
    if (!column.numeric || said.has(Term::flag)) return 0;
    if (said.quantity() != wanted.quantity && !(wanted.quantity == Term::flow && is_flow && !said.quantity())) {
      // "Rain height" is rain, but "Peak stage" is no flow.
      return wanted.quantity == Term::rain && said.has(Term::rain) ? 1 : 0;
    }
    const bool derived = said.has(Term::cumulative) || said.has(Term::intensity) || (unit && unit->per_h) ||
                         said.has(Term::minimum) || said.has(Term::maximum) || (column.legend && !unit);
    return derived && !(wanted.quantity == Term::flow && said.has(Term::intensity)) ? 2 : 3;
  };
  int best = 1;
  for (const Column& column : table.columns()) best = column.taken ? best : std::max(best, likelihood(column));
  return table.free([&](const Column& column) { return likelihood(column) == best; });
}

Series::Series(DataTable& table, const Labels& labels, Wanted wanted, std::optional<std::size_t> column)
    : table_(&table),
      wanted_(std::move(wanted)),
      choice_(labels.choice),
      labels_(labels.columns),
      by_label_(wanted_.name && !column) {
  // The name of rows may be in any column of text.
  for (const std::size_t text : table.free([&](const Column& each) { return by_label_ && !each.numeric; })) {
    if (!table[text].heading().has(Term::flag) &&
        std::ranges::count(table[text].samples, column_key(*wanted_.name), column_key) > 0)
      labels_.push_back({text, Role::parameter});
  }
  column_ = column ? *column : take_only_column();
  // Of several columns of units, a column's own is the next, or else one that names its quantity.
  const auto units = std::ranges::count(labels_, Role::unit, &Labels::Label::role);
  std::erase_if(labels_, [&](const Labels::Label& label) {
    const auto quantity = table[label.column].heading().quantity();
    return label.role == Role::unit && !label.wanted &&
           (quantity ? quantity != wanted_.quantity : units > 1 && label.column != column_ + 1);
  });
  const std::optional<Statement>& legend = table[column_].legend;
  minus_one_is_trace_ = legend && legend->heading.text.find("-1 ") != std::string::npos &&
                        legend->heading.text.find('<') != std::string::npos;
  if (!labels_.empty()) first_notes_ = table.notes();
}

std::size_t Series::take_only_column() {
  DataTable& table = *table_;
  const std::string_view noun = wanted_.peaks ? "peaks" : wanted_.quantity == Term::rain ? "rain" : "flow";
  Places found = likeliest_columns(table, wanted_);
  if (found.empty())
    found = table.free([](const Column& column) { return holds_values(column) && column.heading().has(Term::value); });
  if (found.empty())
    found = table.free([&](const Column& column) {
      return holds_values(column) && !column.samples.empty() && (!column.unit() || suits(*column.unit()));
    });
  if (by_label_ && (labels_.empty() || found.size() != 1)) {
    throw InputError(
        fault::kUnknown, table.header_place(),
        fmt::format("found no column \"{:.40}\" for {}; {}", *wanted_.name, wanted_.name_option, table.listed()));
  }
  if (found.size() != 1) {
    throw InputError(found.empty() ? fault::kMissing : fault::kAmbiguous, table.header_place(),
                     fmt::format("{} the {}; {}. Choose one with {}",
                                 found.empty() ? "found no column for" : "cannot tell which column has", noun,
                                 table.listed(), wanted_.name_option));
  }
  is_guessed_ = likeliest_columns(table, wanted_).empty();
  // The series of a long table share their column.
  return labels_.empty() ? table.take(found[0]) : found[0];
}

}  // namespace spate::table
