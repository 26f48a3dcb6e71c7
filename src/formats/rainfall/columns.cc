#include "formats/rainfall/columns.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/core/text.hh"
#include "spate/core/units.hh"

namespace spate::rainfall {
namespace {

using table::Term;

enum class Across : std::uint8_t { rarities, durations, neither };

Across what_runs_across(const std::vector<Label>& labels) {
  const auto durations = std::ranges::count_if(labels, &Label::is_duration);
  const auto numbered = std::ranges::count_if(labels, [](const Label& label) { return !label.numbers.empty(); });
  if (numbered == 0 && std::ranges::any_of(labels, &Label::names_rarities)) return Across::neither;
  return 2 * durations > numbered ? Across::durations : Across::rarities;
}

Scale scale_of_table(const Header& header) {
  const std::string said = header.titles + header.labels.at(header.corner).words;
  const Scale series = series_scale(header.titles, *header.source), stated = scale_of(said);
  if (header.source == &kAtlas14 && series != Scale::unknown) return series;
  // Bare numbers under "Annual maximum rainfall" may be calendar years, so something must show them to be periods.
  const bool is_answer = (header.titles + ' ').starts_with(" annual maxima  ");  // as `unclear_rarity` asks
  const bool labelled = std::ranges::any_of(header.labels, [](const Label& label) {
    return label.names_rarities() || (label.in_years && !label.numbers.empty());
  });
  const bool periods = header.source != &kPlain || series == Scale::ari || is_answer || labelled ||
                       says(said, "return period|return periods");
  return stated == Scale::unknown && periods ? series : stated;
}

/// A column of text, such as "Duration class", has no numbers in it.
bool could_be_key(const Header& header, std::size_t column) {
  const Label& name = header.labels[column];
  return (name.names_durations() || name.names_rarities()) &&
         std::ranges::any_of(header.rows, [&](const table::Row& row) {
           return table::starts_like_number(cell_at(row, column)) || Label(cell_at(row, column)).is_duration() ||
                  Label(cell_at(row, column)).ari_years(Scale::unknown, header.layout, 0);
         });
}

/// KOSTRA's uncertainty, Environment Canada's length of record, a station, a mean, or the numbers of a script's rows.
bool is_beside_the_rain(const Label& label, std::size_t column, Across across) {
  if (says(label.words, "uc") || label.text.starts_with("#Years") || (column == 0 && label.text.empty())) return true;
  return label.numbers.empty() && (label.rest.has(Term::station) || label.rest.has(Term::identifier) ||
                                   (across != Across::neither && table::is_summary_label(label.text)));
}

bool names_rain(const Label& label) {
  const table::Heading& said = label.rest;
  return said.unit || said.has(Term::rain) || said.has(Term::depth) || said.has(Term::intensity) ||
         said.has(Term::value) || says(label.words, "hn|rn");
}

void add_rain(const Header& header, std::size_t i, Across across, Columns& columns) {
  const Label& label = header.labels[i];
  RainColumn column{i};
  if (across == Across::durations) {
    column.duration_h = label.duration_h(std::nullopt, header.layout);
    if (!column.duration_h) throw InputError(fault::kBadValue, header.place(i), unclear_duration(label, header.layout));
  } else if (across == Across::rarities) {
    const double before = columns.rain.empty() ? 0 : *columns.rain.back().ari_years;
    column.ari_years = label.ari_years(columns.scale, header.layout, before);
    if (!column.ari_years) throw InputError(fault::kAmbiguous, header.place(i), unclear_rarity(label, header.layout));
  } else if (!names_rain(label)) {
    throw InputError(fault::kAmbiguous, header.place(i),
                     fmt::format("found \"{:.40}\", which does not name durations, rarities or rain; rename the "
                                 "column, as \"Depth (mm)\", or remove it",
                                 label.text));
  }
  columns.rain.push_back(column);
}

/// Beside AEPs, which are rounded, years show what they are: HIRDS's "ARI" of 2 is an AEP of 0.5, not of 0.39.
void weigh_rarities(const Header& header, std::vector<RarityColumn>& rarities) {
  const auto is_aep = [](const RarityColumn& each) { return each.scale == Scale::aep || each.scale == Scale::percent; };
  std::ranges::stable_sort(rarities, {}, is_aep);
  if (rarities.empty() || is_aep(rarities.front()) || !is_aep(rarities.back()) || rarities[0].scale == Scale::per_year)
    return;
  double misfit = 0;  // as ARIs, less that as return periods of annual maxima
  for (const table::Row& row : header.rows) {
    const auto years = Label(cell_at(row, rarities[0].index)).ari_years(Scale::ari, header.layout, 0);
    const auto ari = Label(cell_at(row, rarities.back().index)).ari_years(rarities.back().scale, header.layout, 0);
    if (!years || !ari) continue;
    misfit += std::abs(aep_from_ari(*years) - aep_from_ari(*ari)) - std::abs(1 / *years - aep_from_ari(*ari));
  }
  rarities[0].scale = misfit > 0 ? Scale::one_in : Scale::ari;
}

/// A corner like "ARI \ Duration (h)" over bare numbers both ways does not say which runs down.
void refuse_open_corner(const Header& header) {
  const Label& corner = header.labels[header.corner];
  const std::size_t at = corner.words.find(" duration");
  if (at == std::string::npos || scale_of(corner.words.substr(0, at + 1)) == Scale::unknown) return;
  if (!table::parse_number(header.labels.back().text) || !table::parse_number(cell_at(header.rows[0], header.corner)))
    return;
  throw InputError(fault::kAmbiguous, header.place(header.corner),
                   fmt::format("found \"{:.40}\", and durations could run down or across; write each with its unit, "
                               "as in \"30 min\"",
                               corner.text));
}

}  // namespace

std::string describe_rain(const Header& header, const Columns& columns, std::size_t durations) {
  std::string text = fmt::format("{}rain of {} below line {}", header.source == &kHirds ? "the historical " : "",
                                 counted(static_cast<double>(durations), "duration"), header.row.line);
  if (header.source != &kPlain) text += fmt::format(", laid out as by {}", header.source->name);
  const Scale scale = columns.rarities.empty() ? columns.scale : columns.rarities[0].scale;
  if (scale == Scale::one_in) return text + ", with return periods of annual maxima";
  return scale == Scale::ari ? text + ", with years as ARIs" : text;
}

std::string unclear_duration(const Label& label, const table::Layout& layout) {
  return fmt::format(
      "found \"{:.40}\"; expected a duration from 0.001 to 10000 h with its unit, as in \"30 min\", or a number below "
      "a heading such as \"Duration (h)\". Durations that run across need a unit in each heading{}",
      label.text, label.advice(layout));
}

std::string unclear_rarity(const Label& label, const table::Layout& layout) {
  return fmt::format(
      "found \"{:.40}\", which is not clearly an ARI or an AEP; write it like \"ARI 100\", \"1%\", \"1 in 100\" or "
      "\"0.2 EY\", or start the file with the line \"# annual maxima\" or \"# partial series\" to say what its return "
      "periods are of{}",
      label.text, label.advice(layout));
}

Columns find_columns(const Header& header) {
  refuse_open_corner(header);
  const Across across = what_runs_across(header.labels);
  Columns columns{.scale = scale_of_table(header)};
  for (std::size_t i = 0; i < header.labels.size(); ++i) {
    const Label& label = header.labels[i];
    const std::string_view first = cell_at(header.rows[0], i);
    const bool is_corner = i == header.corner, is_key = is_corner || could_be_key(header, i);
    const Scale own = scale_of(label.words);
    const bool of_rarities = label.names_rarities() || (is_corner && across == Across::durations);
    if (is_key && of_rarities && across != Across::rarities) {
      columns.rarities.push_back({i, own == Scale::unknown ? columns.scale : own});
    } else if (is_key && (label.names_durations() || is_corner) && across != Across::durations) {
      if (label.garbled && label.minutes) {
        throw InputError(fault::kConflict, header.place(i, true),
                         fmt::format("found \"{:.40}\", which gives the durations two units; keep one, in the heading "
                                     "or in the row of units",
                                     label.text));
      }
      columns.durations.push_back(i);
    } else if (label.numbers.empty() && label.rest.has(Term::unit) && !columns.units) {
      columns.units = i;
    } else if (label.numbers.empty() && !table::parse_number(first) && !label.rest.unit) {
      columns.text.push_back(i);
    } else if (!is_beside_the_rain(label, i, across)) {
      add_rain(header, i, across, columns);
    }
  }
  if (columns.rain.empty() || (across == Across::neither && (columns.durations.empty() || columns.rarities.empty())))
    throw InputError(fault::kMissing, header.place(0), fmt::format("this header lacks a column; {}", kExpected));
  // The smallest unit has the most digits, but the Bureau's minutes only repeat its durations.
  std::ranges::stable_sort(columns.durations, {}, [&](std::size_t i) {
    return says(header.labels[i].words, "duration in min") ? kInfinity : header.labels[i].minutes.value_or(0);
  });
  weigh_rarities(header, columns.rarities);
  find_unit(header, columns);
  return columns;
}

}  // namespace spate::rainfall
