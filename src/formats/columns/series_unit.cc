// Weighs all that a file says of a series' unit. What is not understood is never ignored.
#include <fmt/format.h>

#include <algorithm>

#include "formats/columns/series.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

const Statement* first_with(const std::vector<Statement>& statements, Term term) {
  const auto found = std::ranges::find_if(statements, [&](const Statement& each) { return each.heading.has(term); });
  return found == statements.end() ? nullptr : &*found;
}

/// The parts of "Rain in mm, flow in m3/s". A note on one quantity stays whole: "Discharge, cubic feet per second".
std::vector<Heading> clauses(const Heading& note) {
  const auto quantities = int{note.has(Term::rain)} + int{note.has(Term::flow)} + int{note.has(Term::level)} +
                          int{note.has(Term::temperature)} + int{note.has(Term::evaporation)};
  if (quantities < 2) return {note};
  std::vector<Heading> parts;
  for (std::string_view rest = note.text; !rest.empty();) {
    const std::size_t end =
        std::min({rest.find_first_of(",;\t"), rest.find(" and "), rest.find(". "), rest.size() - 1});
    const std::string piece(rest.substr(0, end + 1));
    rest.remove_prefix(piece.size());
    // A piece that names no quantity goes on from the one before, as in "Rain, mm" and "0,1 mm".
    const bool is_new = parts.empty() || read_heading(piece, TextKind::note).quantity() >= Term::temperature;
    Heading& part = is_new ? parts.emplace_back() : parts.back();
    part = read_heading(part.text + piece, TextKind::note);
  }
  return parts;
}

/// "Units: mm" and "All values in inches", but not "Hydrologic unit 0512". What follows "Units:" is read as a heading.
std::optional<Heading> on_all_values(const Heading& note) {
  const auto plain = [](const Word& word) {
    const auto term = term_of(word.text);
    return term == Term::unit || term == Term::value || term == Term::depth || term == Term::remark ||
           term == Term::parameter || term == Term::other_quantity ||
           is_among(word.text, "all are is in of the measure measurement given note notes");
  };
  const bool whole = std::ranges::all_of(note.words, plain);
  if (whole && !note.has_word("elevation altitude latitude longitude")) return note;
  const std::size_t end = note.text.find_first_of(":=,;\t");
  const Heading key = read_heading(std::string_view(note.text).substr(0, end), TextKind::note);
  if (end != std::string::npos && key.has(Term::unit) && std::ranges::all_of(key.words, plain)) {
    Heading said = read_heading(fmt::format("({})", note.text.substr(end + 1)));
    said.text = note.text;
    return said;
  }
  return !note.quantity() && (note.has(Term::value) || note.has(Term::depth) || note.has(Term::unit))
             ? std::optional(note)
             : std::nullopt;
}

}  // namespace

bool Series::suits(const FileUnit& unit) const {
  if (unit.kind == FileUnit::Kind::depth) return !wanted_.peaks;
  return unit.kind == FileUnit::Kind::flow && wanted_.quantity == Term::flow;
}

void Series::gather_notes() {
  for (const Statement& note : table_->notes()) {
    const std::string defined = column_key(note.heading.text.substr(0, note.heading.text.find_first_of("=:")));
    const auto is_legend = [&](const Column& each) { return each.legend && column_key(each.name) == defined; };
    if (note.heading.has(Term::aside) || std::ranges::any_of(table_->columns(), is_legend)) continue;
    for (const Heading& clause : clauses(note.heading)) {
      const bool is_flow = clause.unit && clause.unit->kind == FileUnit::Kind::flow;
      const bool about = wanted_.quantity == Term::flow && is_flow
                             ? !clause.has(Term::rain)
                             : clause.has(wanted_.quantity) && !clause.has(Term::level) &&
                                   !clause.has_word("elevation altitude volume");
      const std::optional<Heading> said = about ? clause : on_all_values(clause);
      // "Units: mm" beside rain and flow speaks of the rain.
      if (!said || (said->unit && (!suits(*said->unit) || (!about && wanted_.quantity == Term::flow)))) continue;
      if (!said->has_measure || said->unit || said->unclear_unit) notes_.push_back({*said, note.source, note.place});
    }
  }
}

const Statement* Series::said(Term term) const { return first_with(statements_, term); }
const Statement* Series::noted(Term term) const { return first_with(notes_, term); }

FoundUnit Series::find_unit(const std::optional<FileUnit>& given) const {
  const std::string_view choices =
      wanted_.quantity == Term::rain ? "mm, \"0.1 mm\", in or mm/h" : "m3/s, l/s, ML/d or cfs";
  const auto doubt = [&](const Statement& statement, std::string_view why) {
    return FoundUnit{.doubt = Diagnostic(fault::kAmbiguous, statement.place,
                                         fmt::format("found \"{:.60}\", {}; give the unit with {}, such as {}",
                                                     trim(statement.heading.text), why, wanted_.unit_option, choices))};
  };
  const auto first = [](const std::vector<Statement>& all, const auto& test) {
    const auto found = std::ranges::find_if(all, [&](const Statement& each) { return test(each.heading); });
    return found == all.end() ? nullptr : &*found;
  };
  const auto has_unit = [](const Heading& each) { return each.unit.has_value(); };
  const Statement* stated = first(statements_, has_unit);
  if (given) {
    // "Intensity (mm)" may be made mm/h.
    const bool agrees = first(statements_, [&](const Heading& each) {
                          return each.unit && (each.unit == given ||
                                               (!each.unit->per_h && given->per_h && each.unit->scale == given->scale &&
                                                (said(Term::intensity) != nullptr || each.period_h)));
                        }) != nullptr;
    if (stated == nullptr || agrees) return {given, wanted_.unit_option};
    throw InputError(fault::kConflict, stated->place,
                     fmt::format("found \"{:.60}\", which names another unit than {}; mend one of them",
                                 trim(stated->heading.text), wanted_.unit_option));
  }
  const auto is_unclear = [&](const Heading& each) {
    // The metres of a stage are no depth of runoff.
    const bool is_stage = each.has(Term::level) && !each.has(wanted_.quantity) && wanted_.quantity == Term::flow &&
                          each.unit && each.unit->kind == FileUnit::Kind::depth;
    return each.unclear_unit || is_stage || (each.unit ? !suits(*each.unit) : stated == nullptr && each.unknown_remark);
  };
  const Statement* unclear = first(statements_, is_unclear);
  if (unclear == nullptr && stated == nullptr) unclear = first(notes_, is_unclear);
  if (unclear != nullptr)
    return doubt(*unclear, fmt::format("which seems to give a unit, but not one of {} that spate knows",
                                       wanted_.quantity == Term::rain ? "rain" : "flow"));
  if (stated == nullptr) stated = first(notes_, has_unit);
  if (stated == nullptr) return {};

  const FileUnit unit = *stated->heading.unit;
  const Statement* other = first(statements_, [&](const Heading& each) { return each.unit && each.unit != unit; });
  if (other == nullptr) {
    // A note may be on another column, or on a rate where this is a depth.
    other = first(notes_, [&](const Heading& each) {
      return each.unit && each.unit != unit && each.unit->kind == unit.kind &&
             (column().unit() != unit || each.unit->per_h.has_value() == unit.per_h.has_value()) &&
             std::ranges::count(table_->columns(), each.unit, &Column::unit) == 0;
    });
  }
  if (other != nullptr) return doubt(*other, fmt::format("but {} says {}", stated->source, unit_name(unit)));
  return {unit, stated->source};
}

FoundUnit Series::unit(const std::optional<FileUnit>& given) const {
  FoundUnit found = find_unit(given);
  if (found.doubt) throw InputError(std::vector{*found.doubt});
  return found;
}

}  // namespace spate::table
