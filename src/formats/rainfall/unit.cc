// Weighs what a rainfall table's headings and notes say of its unit. What is not understood is never ignored.
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "formats/rainfall/columns.hh"
#include "formats/table/data_table.hh"
#include "spate/core/error.hh"
#include "spate/formats/rainfall_checks.hh"

namespace spate::rainfall {
namespace {

using table::Statement;
using table::Term;

constexpr std::string_view kUnitsRow = "the row of units";

[[noreturn]] void refuse_unit(const Statement& statement, std::string_view why) {
  throw InputError(fault::kAmbiguous, statement.place,
                   fmt::format("found \"{:.60}\"{}, {}; give the unit of the rain once, in a title or in each heading, "
                               "as \"Depth (mm)\", \"Depth (0.1 mm)\", \"Intensity (in/h)\" or the like",
                               table::trim(statement.heading.text),
                               statement.source == kUnitsRow ? " with the row of units" : "", why));
}

/// How much a title or a note has to say on the unit of the rain. A hint counts only if nothing else gives a unit.
enum class Weight : std::uint8_t { none, hint, firm };

Weight weight_of(const table::Heading& said, bool is_footer) {
  const bool on_rain = said.has(Term::rain) || said.has(Term::depth) || said.has(Term::intensity);
  const bool is_aside = said.has(Term::aside) || said.has_word("rounded");
  if (is_aside && !said.unit) return Weight::none;
  if (!on_rain && (said.quantity() || is_aside)) {
    // "Flood study (mm)" may be all that a table says, but "Stage (m)" is never its unit.
    return !is_footer && said.unit == FileUnit{} ? Weight::hint : Weight::none;
  }
  if (!is_footer) return Weight::firm;
  // A footer may tell how to make intensities or inches of the table, or where to find them.
  if (said.has(Term::intensity)) return Weight::none;
  if (said.unclear_unit) return Weight::firm;
  if (!said.unit || said.has_word("convert conversion multiply divide")) return Weight::none;
  const bool is_bare = said.words.size() < 2;
  const bool on_values = on_rain || is_bare || said.has(Term::value) || said.has(Term::unit) || said.has_word("all");
  if (!on_values) return Weight::none;
  return is_aside || said.has_word("see sheet also available source") ? Weight::hint : Weight::firm;
}

std::vector<Statement> notes_on_rain(const Header& header, Weight wanted) {
  std::vector<Statement> notes;
  for (const auto& [line, text] : header.notes) {
    const Statement note{table::read_heading(text, table::TextKind::note), fmt::format("line {}", line),
                         fmt::format("{}:{}", header.path, line)};
    if (note.heading.unit && says(wording(text), header.source->title)) return {note};
    if (weight_of(note.heading, line > header.rows.back().line) == wanted) notes.push_back(note);
  }
  return notes;
}

Statement heading_of(const Header& header, std::size_t column) {
  const Label& label = header.labels[column];
  Statement said{label.rest, std::string(cell_at(header.units, column).empty() ? "the heading" : kUnitsRow),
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
    // In a heading, a word such as "(GEV)" may be a remark. In a row of units it cannot.
    const bool unknown =
        said.unit ? said.unit->kind != FileUnit::Kind::depth : said.unknown_remark && each.source == kUnitsRow;
    if (said.unclear_unit || unknown)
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
  std::vector<Statement> all =
      drop_twins(header, columns.rain) ? std::vector<Statement>() : notes_on_rain(header, Weight::firm);
  all.push_back(heading_of(header, header.corner));
  all.back().heading.unknown_remark = false;
  for (const RainColumn& column : columns.rain) all.push_back(heading_of(header, column.index));
  if (agreed(all) == nullptr && !columns.units) {
    for (const Statement& hint : notes_on_rain(header, Weight::hint)) all.push_back(hint);
  }
  const Statement* stated = agreed(all);
  if (stated == nullptr && !columns.units)
    refuse_unit(heading_of(header, columns.rain[0].index), "but no unit for it that spate knows");
  if (stated != nullptr) columns.unit = stated->heading.unit;
  columns.unit_source = stated != nullptr ? stated->source : "the column of units";
}

}  // namespace spate::rainfall
