#include "formats/columns/notes.hh"

#include <fmt/format.h>

#include <algorithm>

namespace spate::table {
namespace {

bool starts_with_break(std::string_view text) {
  return text[0] == ',' || text[0] == ';' || text[0] == '\t' || text.starts_with(" and ") || text.starts_with(". ");
}

/// The parts of "Rain in mm, flow in m3/s". A note on one quantity stays whole: "Discharge, cubic feet per second".
std::vector<Heading> clauses(const Heading& note) {
  const auto quantities = int{note.has(Term::rain)} + int{note.has(Term::flow)} + int{note.has(Term::level)} +
                          int{note.has(Term::temperature)} + int{note.has(Term::evaporation)};
  if (quantities < 2) return {note};
  std::vector<std::string> texts;
  for (std::string_view rest = note.text; !rest.empty();) {
    std::size_t end = 0;
    while (end + 1 < rest.size() && !starts_with_break(rest.substr(end))) ++end;
    const std::string_view piece = rest.substr(0, end + 1);
    rest.remove_prefix(piece.size());
    // A piece that names no quantity goes on from the one before, as in "Rain, mm" and "0,1 mm".
    if (texts.empty() || read_heading(piece, TextKind::note).quantity() >= Term::temperature) texts.emplace_back();
    texts.back() += piece;
  }
  std::vector<Heading> parts;
  parts.reserve(texts.size());
  for (const std::string& text : texts) parts.push_back(read_heading(text, TextKind::note));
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
  const bool names_values = note.has(Term::value) || note.has(Term::unit);
  if (note.quantity() || !(names_values || note.has(Term::depth) || note.has_word("intensit*"))) return std::nullopt;
  Heading said = note;
  said.in_passing |= !names_values && note.has(Term::depth);  // as in "Depth to water in m"
  return said;
}

bool speaks_of(Term quantity, const Heading& clause) {
  if (quantity == Term::flow && clause.unit && clause.unit->kind == FileUnit::Kind::flow)
    return !clause.has(Term::rain);
  return clause.has(quantity) && !clause.has(Term::level) && !clause.has_word("elevation altitude volume");
}

/// What a clause says of the wanted series, if anything.
std::optional<Heading> bearing_on(const Wanted& wanted, const Heading& clause) {
  const bool is_about = speaks_of(wanted.quantity, clause);
  std::optional<Heading> said = is_about ? clause : on_all_values(clause);
  if (!said) return std::nullopt;
  if (!said->unit) return said->has_measure && !said->unclear_unit ? std::nullopt : said;
  // "Units: mm" beside rain and flow speaks of the rain.
  if (!wanted.suits(*said->unit) || (!is_about && wanted.quantity == Term::flow)) return std::nullopt;
  // Snow is measured in cm where rain is in mm.
  said->in_passing |= said->has(Term::snow) && said->unit == parse_unit("cm");
  return said;
}

}  // namespace

std::vector<Statement> notes_on(const Wanted& wanted, const DataTable& table) {
  std::vector<Statement> found;
  for (const Statement& note : table.notes()) {
    const std::string defined = column_key(note.heading.text.substr(0, note.heading.text.find_first_of("=:")));
    const auto is_legend = [&](const Column& each) { return each.legend && column_key(each.name) == defined; };
    if (note.heading.has(Term::aside) || std::ranges::any_of(table.columns(), is_legend)) continue;
    for (const Heading& clause : clauses(note.heading)) {
      if (const auto said = bearing_on(wanted, clause)) found.push_back({*said, note.source, note.place});
    }
  }
  return found;
}

}  // namespace spate::table
