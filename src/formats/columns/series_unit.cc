// Weighs all that a file says of a series' unit. What is not understood is never ignored.
#include <fmt/format.h>

#include <algorithm>

#include "formats/columns/series.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

template <class Test>
const Statement* first_that(const std::vector<Statement>& statements, const Test& test) {
  const auto found = std::ranges::find_if(statements, [&](const Statement& each) { return test(each.heading); });
  return found == statements.end() ? nullptr : &*found;
}

bool states_unit(const Heading& said) { return said.unit && !said.in_passing; }

/// Whether it mentions a unit other than the mm or m³/s that would be assumed.
bool mentions_other_unit(const Heading& said) { return said.unit && said.unit != FileUnit{said.unit->kind}; }

}  // namespace

const Statement* Series::said(Term term) const {
  return first_that(statements_, [&](const Heading& each) { return each.has(term); });
}

const Statement* Series::noted(Term term) const {
  return first_that(notes_, [&](const Heading& each) { return each.has(term); });
}

bool Series::allows(const FileUnit& given) const {
  return std::ranges::any_of(statements_, [&](const Statement& each) {
    const std::optional<FileUnit>& unit = each.heading.unit;
    // "Intensity (mm)" may be made mm/h.
    const bool lacks_period = unit && !unit->per_h && (said(Term::intensity) != nullptr || each.heading.period_h);
    return unit == given || (lacks_period && given.per_h && unit->scale == given.scale);
  });
}

bool Series::is_unclear(const Heading& said, bool has_own_unit) const {
  if (said.unclear_unit) return true;
  if (!said.unit) return said.unknown_remark && !said.remark_is_name && !has_own_unit;
  // The metres of a stage are no depth of runoff.
  const bool is_stage = said.has(Term::level) && !said.has(Term::flow) && said.unit->kind == FileUnit::Kind::depth;
  return !wanted_.suits(*said.unit) || (is_stage && wanted_.quantity == Term::flow);
}

const Statement* Series::find_other_unit(const FileUnit& unit) const {
  const auto differs = [&](const Heading& each) { return each.unit && each.unit != unit; };
  if (const Statement* other = first_that(statements_, differs)) return other;
  return first_that(notes_, [&](const Heading& each) {
    if (!differs(each) || each.in_passing || each.unit->kind != unit.kind) return false;
    // A note may be on another column, or on a rate where this is a depth.
    const bool of_other_form = column().unit() == unit && each.unit->per_h.has_value() != unit.per_h.has_value();
    return !of_other_form && std::ranges::count(table_->columns(), each.unit, &Column::unit) == 0;
  });
}

FoundUnit Series::find_unit(const std::optional<FileUnit>& given) const {
  const auto asking = [&](std::string_view code, const Statement& statement, std::string_view why) {
    return Diagnostic(
        code, statement.place,
        fmt::format("found \"{:.60}\", {}; give the unit with {}, such as {}, or convert the column to one",
                    trim(statement.heading.text), why, wanted_.unit_option, wanted_.usual_units()));
  };
  const auto doubt = [&](const Statement& statement, std::string_view why) {
    return FoundUnit{.doubt = asking(fault::kAmbiguous, statement, why)};
  };
  const Statement* own = first_that(statements_, [](const Heading& each) { return each.unit.has_value(); });
  if (given && (own == nullptr || allows(*given))) return {given, wanted_.unit_option};
  if (given) {
    throw InputError(fault::kConflict, own->place,
                     fmt::format("found \"{:.60}\", which names another unit than {}; mend one of them",
                                 trim(own->heading.text), wanted_.unit_option));
  }
  const auto unclear_in = [&](const Heading& each) { return is_unclear(each, own != nullptr); };
  const Statement* unclear = first_that(statements_, unclear_in);
  if (unclear == nullptr && own == nullptr) unclear = first_that(notes_, unclear_in);
  if (unclear != nullptr)
    return doubt(*unclear,
                 fmt::format("which seems to give a unit, but not one of {} that spate knows", wanted_.noun()));

  if (const Statement* stated = own != nullptr ? own : first_that(notes_, states_unit)) {
    const FileUnit unit = *stated->heading.unit;
    const Statement* other = find_other_unit(unit);
    if (other != nullptr) return doubt(*other, fmt::format("but {} says {}", stated->source, unit_name(unit)));
    return {unit, stated->source};
  }
  if (const Statement* hint = first_that(notes_, mentions_other_unit))
    return doubt(*hint, fmt::format("whose unit may or may not be that of {:.40}", name()));
  const Statement* named = first_that(statements_, [](const Heading& each) { return each.remark_is_name; });
  if (named == nullptr) return {};
  return {.caveat = asking("assumed-unit", *named, "whose brackets are taken to hold a name, and no unit")};
}

FoundUnit Series::unit(const std::optional<FileUnit>& given) const {
  FoundUnit found = find_unit(given);
  if (found.doubt) throw InputError(std::vector{*found.doubt});
  return found;
}

}  // namespace spate::table
