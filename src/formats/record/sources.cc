#include "formats/record/sources.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::record {
namespace {

using table::Column;
using table::DataTable;
using table::Labels;
using table::Wanted;

bool is_flow_unit(const std::optional<FileUnit>& unit) { return unit && unit->kind == FileUnit::Kind::flow; }

bool is_in_depths(const Column& column) { return column.unit() && column.unit()->kind == FileUnit::Kind::depth; }

bool notes_flow_unit(const DataTable& table) {
  return std::ranges::any_of(table.notes(),
                             [](const table::Statement& note) { return is_flow_unit(note.heading.unit); });
}

/// What the notes say of a table whose headings say nothing. Those on a river may speak of its rain too.
std::optional<Term> noted_quantity(const DataTable& table, const Search& search) {
  if (notes_flow_unit(table)) return Term::flow;
  for (const table::Statement& note : table.notes()) {
    if (note.heading.quantity() >= Term::rain) return note.heading.quantity();
  }
  for (const table::Statement& note : table.notes()) {
    const auto quantity = note.heading.quantity();
    if (!note.heading.has(Term::rain) && std::ranges::count(search.series, quantity, &Wanted::quantity) > 0)
      return quantity;
  }
  return std::nullopt;
}

bool has_role(const Labels& labels, Labels::Role role) {
  return std::ranges::count(labels.columns, role, &Labels::Label::role) > 0;
}

class SourceFinder {
 public:
  SourceFinder(DataTable& table, Search& search) : table_(&table), search_(&search) {}

  Contents find(Warnings& warnings) {
    for (const Wanted& wanted : search_->series) named_.push_back(take_named(wanted));
    contents_.times = take_time_columns(*table_);
    if (!contents_.times.has_date()) refuse_without_dates();
    contents_.form = rain::form_of(*table_, contents_.times);
    contents_.zone =
        table_->take_first([](const Column& c) { return table::is_among(column_key(c.name), "tzcd tz timezone"); });
    const Labels labels = take_labels();
    for (std::size_t i = 0; i < named_.size(); ++i) {
      refuse_shared_column(i, labels);
      if (named_[i] || !search_->in_several_files) {
        add(i, labels, search_->series[i].name);
      } else {
        add_possible(i, labels, warnings);
      }
    }
    for (const Source& source : contents_.sources) rain::refuse_overlapping_reports(*table_, source.series.column());
    return std::move(contents_);
  }

 private:
  [[noreturn]] void refuse_without_dates() const {
    const table::Places times = table_->free([](const Column& column) { return column.heading().has(Term::time); });
    const Column& column = (*table_)[times.empty() ? 0 : times[0]];
    throw InputError(fault::kMissing, table_->header_place(),
                     fmt::format("found no dates, but \"{:.40}\" in {:.40}; a record needs a column of times such as "
                                 "2024-01-31 13:00, or columns named year, month, day and hour",
                                 column.sample(), column.name));
  }

  /// Among several files, a number or a name like "value" fits the column of another quantity too.
  std::optional<std::size_t> take_named(const Wanted& wanted) {
    const auto found = wanted.name ? table_->find(*wanted.name) : std::nullopt;
    if (!found) return std::nullopt;
    const Column& column = (*table_)[*found];
    // The weather often goes by a bare letter, such as T.
    const bool is_telling =
        column.heading().quantity() || (is_weather(wanted.quantity) && !column.heading().has(Term::value));
    const bool is_own_name = !table::starts_like_number(*wanted.name) && !column.legend && is_telling;
    if (search_->in_several_files && !column.meaning().has(wanted.quantity) && !is_own_name) {
      auto quantity = column.quantity();
      if (!quantity && !rain::find_key(*table_, "param* variable element"))
        quantity = noted_quantity(*table_, *search_);
      if (!column.numeric || quantity.value_or(wanted.quantity) != wanted.quantity) return std::nullopt;
    }
    return table_->take(*found);
  }

  /// Among several files, a choice of rows applies to those that have its column.
  Labels take_labels() {
    RowChoice choice = search_->options->rows;
    if (!search_->in_several_files) return {*table_, choice};
    std::erase_if(choice.where, [&](std::string_view condition) { return !table_->find_in(condition); });
    for (const std::string& condition : choice.where) search_->unused.erase(choice.where_name + " " + condition);
    Labels labels(*table_, {.where = choice.where});
    if (has_role(labels, Labels::Role::station)) {
      labels.choice.station = choice.station;
      search_->unused.erase(choice.station_name);
    }
    return labels;
  }

  void refuse_shared_column(std::size_t i, const Labels& labels) const {
    for (std::size_t other = 0; other < i && named_[i]; ++other) {
      const bool told_apart =
          search_->series[other].quantity != search_->series[i].quantity && has_role(labels, Labels::Role::parameter);
      if (named_[other] != named_[i] || told_apart) continue;
      throw InputError(fault::kConflict, table_->header_place(),
                       fmt::format("column \"{:.40}\" is given twice; each series needs its own, or a heading that "
                                   "says what it holds, such as rain_mm or flow_m3s. Among several files, a file's "
                                   "name will do for its column's",
                                   *search_->series[i].name));
    }
  }

  void add(std::size_t i, const Labels& labels, const std::optional<std::string>& name, bool is_stand_in = false) {
    Wanted wanted = search_->series[i];
    const bool is_rain = wanted.quantity == Term::rain;
    Part part{.series = i,
              .quantity = wanted.quantity,
              .name = named_[i] || is_stand_in ? "" : wanted.name.value_or(""),
              .is_stand_in = is_stand_in,
              .measure = is_rain ? Measure::total : Measure::reading_at_end};
    wanted.name = name;
    table::Series series(*table_, labels, wanted, named_[i]);
    rain::Flags flags(*table_, series.column(), wanted.quantity);
    contents_.sources.push_back({std::move(part), std::move(series), std::move(flags)});
  }

  /// It is an error only if no file has the series, or if this one has no other.
  void add_if_clear(std::size_t i, const Labels& labels, const std::optional<std::string>& name,
                    bool is_stand_in = false) {
    try {
      add(i, labels, name, is_stand_in);
    } catch (const InputError&) {
      return;
    }
  }

  [[nodiscard]] bool has_named_column() const {
    return std::ranges::any_of(named_, &std::optional<std::size_t>::has_value);
  }

  /// Without a heading that says what it is, a file's one column of numbers counts only `by_default`.
  [[nodiscard]] bool may_hold(const Wanted& wanted, const Labels& labels, bool by_default) const {
    if (!likeliest_columns(*table_, wanted).empty()) return true;
    const auto is_known = [](const Column& column) { return column.numeric && column.quantity() >= Term::temperature; };
    if (std::ranges::any_of(table_->columns(), is_known)) return false;
    if (has_role(labels, Labels::Role::parameter) || has_role(labels, Labels::Role::unit)) return true;
    if (has_named_column()) return false;
    const auto noted = noted_quantity(*table_, *search_);
    return noted ? noted == wanted.quantity : by_default;
  }

  /// A name that no column has may be that of rows, or of the file. Or else the file may spell it in another way.
  void add_possible(std::size_t i, const Labels& labels, Warnings& warnings) {
    const Wanted& wanted = search_->series[i];
    const std::filesystem::path path(table_->path());
    const auto has_file_name = [&](const Wanted& each) {
      return each.name == path.stem().string() || each.name == path.filename().string();
    };
    const bool names_file = has_file_name(wanted);
    const bool is_default = wanted.quantity == Term::rain && std::ranges::none_of(search_->series, has_file_name);
    if (wanted.name && !names_file) {
      add_if_clear(i, labels, wanted.name);
      const bool is_only_one = std::ranges::count(search_->series, wanted.quantity, &Wanted::quantity) == 1;
      if (is_only_one && may_hold(wanted, labels, is_default && !table_->free(is_in_depths).empty()))
        add_if_clear(i, labels, std::nullopt, true);
      return;
    }
    if (!may_hold(wanted, labels, names_file || is_default)) return;
    const table::Places columns = likeliest_columns(*table_, wanted);
    const bool is_unasked_flow = wanted.quantity == Term::flow && !search_->options->flow;
    if (is_unasked_flow && !columns.empty() && !contents_.sources.empty()) {
      warnings.add("unused-flow", table_->path(),
                   fmt::format("{:.40} is not used; to use it, name it with {}", (*table_)[columns[0]].name,
                               wanted.name_option));
    } else if (columns.empty() && has_named_column()) {
      add_if_clear(i, labels, std::nullopt);
    } else {
      add(i, labels, std::nullopt);
    }
  }

  DataTable* table_;
  Search* search_;
  std::vector<std::optional<std::size_t>> named_;
  Contents contents_;
};

std::string weather_advice(const DataTable& table) {
  const auto holds_weather = [](const table::Column& column) {
    return column.heading().has(Term::evaporation) || column.heading().has(Term::temperature);
  };
  if (std::ranges::none_of(table.columns(), holds_weather)) return "";
  return fmt::format(", or for the continuous method with {} or {}", option_name("evaporation"),
                     option_name("temperature"));
}

}  // namespace

Contents find_contents(DataTable& table, Search& search, Warnings& warnings) {
  return SourceFinder(table, search).find(warnings);
}

void keep_sources_found(std::vector<Source>& sources, const DataTable& table, const Search& search) {
  std::vector<Source> kept;
  for (Source& source : sources) {
    const bool of_weather = is_weather(source.part.quantity);
    const bool has_values =
        std::ranges::any_of(source.values, [&](double value) { return of_weather ? !std::isnan(value) : value >= 0; });
    const bool is_second = !kept.empty() && kept.back().part.series == source.part.series;
    if (search.in_several_files && (is_second || !has_values)) continue;
    source.series.finish();
    const std::optional<FileUnit> unit = source.series.find_unit({}).unit;
    const bool is_guessed = source.series.is_guessed() && source.part.name.empty();
    // A depth that nothing calls flow or evaporation is rain.
    const bool may_be_rain =
        is_guessed && sources.size() > 1 && unit.value_or(FileUnit{}).kind == FileUnit::Kind::depth;
    if (may_be_rain && !source.is_rain() && (search.in_several_files || of_weather)) continue;
    if (is_guessed && source.is_rain() && sources.size() == 1 && !unit && notes_flow_unit(table)) {
      throw InputError(
          fault::kMissing, table.path(),
          fmt::format("found no rain, since the notes give a unit of flow; give a file of rain beside it, or "
                      "name the column with {}",
                      option_name("rain")));
    }
    kept.push_back(std::move(source));
  }
  if (kept.empty()) {
    if (!sources.empty()) sources.front().series.finish();
    throw InputError(fault::kMissing, table.header_place(),
                     fmt::format("found no values of the record's rain or flow; {}. Name a column with {} or {}{}, or "
                                 "leave the file out",
                                 table.listed(), option_name("rain"), option_name("flow"), weather_advice(table)));
  }
  sources = std::move(kept);
}

}  // namespace spate::record
