// Finds the column of a series, and says what was read from it.
#include "formats/columns/series.hh"

#include <fmt/format.h>

#include <algorithm>

#include "formats/columns/notes.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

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
  const bool is_number = !unit && said.has(Term::identifier) && said.has_only({Term::flow, Term::identifier});
  if (!column.numeric || said.has(Term::flag) || is_number) return 0;
  if (said.quantity() != Term::flow && said.quantity()) return in_flow_unit && said.has(Term::flow) ? 1 : 0;
  if (!said.quantity() && !in_flow_unit) return said.has(Term::maximum) && !unit ? 2 : 0;
  const bool is_greatest = said.has(Term::maximum) || said.has_word("peak* *peak qmax amax hq");
  const bool is_other = said.has(Term::cumulative) || is_least(said) || (said.has(Term::mean) && !is_greatest);
  return is_other || (unit && !in_flow_unit) ? 1 : 3;
}

/// In rising order: rain that is named as something else, what is derived from the quantity, and the quantity itself.
int likelihood_of(Term quantity, const Column& column) {
  const Heading& said = column.meaning();
  const auto unit = column.unit();
  if (!column.numeric || said.has(Term::flag)) return 0;
  // "Rain height" is rain, but "Peak stage" is no flow.
  if (column.quantity() != quantity) return quantity == Term::rain && said.has(Term::rain) ? 1 : 0;
  if (quantity == Term::temperature) return is_other_temperature(said) ? 2 : 3;
  if (said.has(Term::intensity)) return quantity == Term::flow ? 3 : 2;
  const bool is_extreme = said.has(Term::minimum) || said.has(Term::maximum);
  const bool is_derived = said.has(Term::cumulative) || is_extreme || (unit && unit->per_h) || (column.legend && !unit);
  return is_derived ? 2 : 3;
}

}  // namespace

std::optional<std::size_t> take_named(DataTable& table, const Wanted& wanted) {
  const auto column = wanted.name ? table.find(*wanted.name, wanted.or_number) : std::nullopt;
  return column ? std::optional(table.take(*column)) : std::nullopt;
}

Places likeliest_columns(const DataTable& table, const Wanted& wanted) {
  const auto likelihood = [&](const Column& column) {
    return wanted.peaks ? likelihood_of_peaks(column) : likelihood_of(wanted.quantity, column);
  };
  int best = 1;
  for (const Column& column : table.columns()) best = column.taken ? best : std::max(best, likelihood(column));
  return table.free([&](const Column& column) { return likelihood(column) == best; });
}

Series::Series(DataTable& table, Labels labels, Wanted wanted, std::optional<std::size_t> column)
    : table_(&table), wanted_(std::move(wanted)) {
  // The name of rows may be in any column of text.
  const bool by_label = wanted_.name && !column;
  for (const std::size_t text : table.free([&](const Column& each) { return by_label && !each.numeric; })) {
    if (!table[text].heading().has(Term::flag) &&
        std::ranges::count(table[text].samples, column_key(*wanted_.name), column_key) > 0)
      labels.columns.push_back({text, Labels::Role::parameter});
  }
  column_ = column ? *column : take_only_column(table, !labels.columns.empty());
  rows_.emplace(table, std::move(labels), wanted_, column_, by_label);
}

std::size_t Series::take_only_column(DataTable& table, bool has_labels) {
  Places found = likeliest_columns(table, wanted_);
  if (found.empty())
    found = table.free([](const Column& column) { return holds_values(column) && column.heading().has(Term::value); });
  if (found.empty())
    found = table.free([&](const Column& column) {
      return holds_values(column) && !column.samples.empty() && (!column.unit() || wanted_.suits(*column.unit()));
    });
  if (wanted_.name && (!has_labels || found.size() != 1)) {
    throw InputError(
        fault::kUnknown, table.header_place(),
        fmt::format("found no column \"{:.40}\" for {}; {}", *wanted_.name, wanted_.name_option, table.listed()));
  }
  if (found.size() != 1) {
    throw InputError(found.empty() ? fault::kMissing : fault::kAmbiguous, table.header_place(),
                     fmt::format("{} the {}; {}. Choose one with {}",
                                 found.empty() ? "found no column for" : "cannot tell which column has",
                                 wanted_.peaks ? "peaks" : wanted_.noun(), table.listed(), wanted_.name_option));
  }
  is_guessed_ = likeliest_columns(table, wanted_).empty();
  // The series of a long table share their column.
  return has_labels ? found[0] : table.take(found[0]);
}

bool Series::takes() {
  ++counts_.rows_used;
  if (rows_->takes()) return true;
  leave_out("other series", table_->line());
  return false;
}

void Series::leave_out(std::string_view reason, std::size_t line) {
  --counts_.rows_used;
  counts_.leave_out(reason, line);
}

bool Series::is_trace(double value) const {
  if (value != -1 || !column().legend) return false;
  const std::string& legend = column().legend->heading.text;
  return legend.find("-1 ") != std::string::npos && legend.find('<') != std::string::npos;
}

void Series::finish() {
  picked_ = rows_->finish();
  statements_ = column().statements;
  if (column().legend) statements_.push_back(*column().legend);
  statements_.insert(statements_.end(), picked_.statements.begin(), picked_.statements.end());
  is_guessed_ = is_guessed_ && !picked_.by_label && said(wanted_.quantity) == nullptr;
  notes_ = notes_on(wanted_, *table_);
}

std::string Series::name() const {
  return picked_.label.empty() ? column().name : fmt::format("{} of {}", column().name, picked_.label);
}

Reading Series::reading(const FoundUnit& unit) const {
  Reading all = table_->reading();
  const bool needs_station = !station().empty() && station() != picked_.label;
  all.column = needs_station ? fmt::format("{} at {}", name(), station()) : name();
  all.unit = unit.unit ? unit_name(*unit.unit) : "";
  all.unit_source = unit.source;
  all.rows_used = counts_.rows_used;
  all.left_out.insert(all.left_out.end(), counts_.left_out.begin(), counts_.left_out.end());
  return all;
}

}  // namespace spate::table
