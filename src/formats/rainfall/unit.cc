// Weighs what a rainfall table's headings and notes say of its unit. What is not understood is never ignored.
#include <fmt/format.h>

#include <algorithm>

#include "formats/rainfall/columns.hh"
#include "formats/table/data_table.hh"
#include "spate/core/error.hh"
#include "spate/formats/rainfall_checks.hh"

namespace spate::rainfall {
namespace {

using table::Statement;
using table::Term;

[[noreturn]] void refuse_unit(const Statement& statement, std::string_view why) {
  throw InputError(fault::kAmbiguous, statement.place,
                   fmt::format("found \"{:.60}\", {}; give the unit of the rain once, in a title or in each heading, "
                               "as \"Depth (mm)\", \"Depth (0.1 mm)\", \"Intensity (in/h)\" or the like",
                               table::trim(statement.heading.text), why));
}

/// The titles and notes that could be on the rain.
std::vector<Statement> notes_on_rain(const Header& header) {
  std::vector<Statement> notes;
  for (const auto& [line, text] : header.notes) {
    const Statement note{table::read_heading(text, table::TextKind::note), fmt::format("line {}", line),
                         fmt::format("{}:{}", header.path, line)};
    const table::Heading& said = note.heading;
    if (said.unit && says(wording(text), header.source->title)) return {note};
    const bool on_rain = said.has(Term::rain) || said.has(Term::depth) || said.has(Term::intensity);
    // A note under the table may tell how to make intensities of it.
    if (line > header.row.line && (said.has(Term::intensity) || !(said.unit || said.unclear_unit))) continue;
    if ((said.has(Term::aside) && !said.unit) || (!on_rain && (said.quantity() || said.has(Term::aside)))) continue;
    notes.push_back(note);
  }
  return notes;
}

Statement heading_of(const Header& header, std::size_t column) {
  const Label& label = header.labels[column];
  Statement said{label.rest, cell_at(header.units, column).empty() ? "the heading" : "the row of units",
                 header.place(column, true)};
  // KOSTRA's symbols stand for their units.
  if (!said.heading.unit && says(label.words, "hn|rn"))
    said.heading.unit = parse_unit(says(label.words, "hn") ? "mm" : "l/s/ha");
  return said;
}

/// Where depths and intensities stand side by side, it keeps the depths. True if it has left any column out.
bool drop_twins(const Header& header, std::vector<RainColumn>& rain) {
  const auto is_rate = [&](const RainColumn& column) {
    return heading_of(header, column.index).heading.unit.value_or(FileUnit{}).per_h.has_value();
  };
  std::ranges::stable_sort(rain, {},
                           [&](const RainColumn& column) { return std::pair(column.key(), is_rate(column)); });
  const std::size_t count = rain.size();
  for (std::size_t i = 1; i < rain.size(); ++i) {
    const RainColumn &a = rain[i - 1], &b = rain[i];
    if (!are_one(a.key(), b.key())) continue;
    if (!heading_of(header, a.index).heading.unit || is_rate(a) || !is_rate(b)) {
      throw InputError(fault::kConflict, header.place(b.index),
                       fmt::format("the columns \"{:.40}\" and \"{:.40}\" {}; keep one of them",
                                   header.labels[a.index].text, header.labels[b.index].text,
                                   a.ari_years    ? "have the same rarity"
                                   : a.duration_h ? "have the same duration"
                                                  : "could both be the rain"));
    }
    rain.erase(rain.begin() + static_cast<std::ptrdiff_t>(i--));
  }
  return rain.size() < count;
}

/// The first that gives a unit, with which all must agree; null for none.
const Statement* agreed(const std::vector<Statement>& all) {
  const Statement *stated = nullptr, *depth = nullptr, *intensity = nullptr;
  for (const Statement& each : all) {
    const table::Heading& said = each.heading;
    if (said.unclear_unit || (said.unit ? said.unit->kind != FileUnit::Kind::depth : said.unknown_remark))
      refuse_unit(each, "which seems to give a unit, but not one of rain that spate knows");
    if (stated != nullptr && said.unit && said.unit != stated->heading.unit)
      refuse_unit(each, fmt::format("but {} says {}", stated->source, unit_name(*stated->heading.unit)));
    if (stated == nullptr && said.unit) stated = &each;
    if (said.has_word("depth depths")) depth = &each;
    if (said.has(Term::intensity)) intensity = &each;
  }
  if (stated == nullptr || (depth == nullptr) == (intensity == nullptr)) return stated;
  if (stated->heading.unit->per_h.has_value() != (intensity != nullptr)) {
    refuse_unit(depth != nullptr ? *depth : *intensity,
                fmt::format("which does not suit a unit of {}", unit_name(*stated->heading.unit)));
  }
  return stated;
}

}  // namespace

void find_unit(const Header& header, Columns& columns) {
  // The titles of a table of both depths and intensities name both.
  std::vector<Statement> all = drop_twins(header, columns.rain) ? std::vector<Statement>() : notes_on_rain(header);
  Statement corner = heading_of(header, header.corner);
  corner.heading.unknown_remark = false;
  all.push_back(corner);
  for (const RainColumn& column : columns.rain) all.push_back(heading_of(header, column.index));
  const Statement* stated = agreed(all);
  if (stated == nullptr && !columns.units) refuse_unit(all[all.size() - columns.rain.size()], "but no unit for it");
  if (stated != nullptr) columns.unit = stated->heading.unit;
  columns.unit_source = stated != nullptr ? stated->source : "the column of units";
}

}  // namespace spate::rainfall
