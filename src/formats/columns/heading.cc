#include "formats/columns/heading.hh"

#include <algorithm>
#include <array>

#include "formats/columns/brackets.hh"
#include "formats/table/cells.hh"
#include "formats/table/number.hh"

namespace spate::table {
namespace {

/// The USGS's parameter codes, which fix a column's quantity and unit.
struct AgencyName {
  std::string_view word;
  Term term;
  std::string_view unit;
};
constexpr std::array kAgencyNames{AgencyName{"00045", Term::rain, "in"}, AgencyName{"00060", Term::flow, "cfs"},
                                  AgencyName{"00065", Term::level, "ft"}, AgencyName{"00010", Term::temperature, ""}};

/// In words. A longer note that ends like "in winter" is a sentence, and names no unit.
constexpr std::size_t kLongestTitle = 5;

class HeadingReader {
 public:
  HeadingReader(std::string_view text, TextKind kind) : words_(split_words(text)), is_note_(kind == TextKind::note) {
    heading_.text = text;
    for (const Word& word : words_) {
      if (const auto term = term_of(word.text)) heading_.terms.set(static_cast<std::size_t>(*term));
    }
  }

  Heading read() {
    spell_out_degrees();
    for (std::size_t i = 0; i < words_.size();) {
      const std::size_t taken = take_unit(i);
      if (taken == 0) keep(i);
      i += std::max<std::size_t>(taken, 1);
    }
    take_agency_name();
    if (heading_.unit && heading_.unit->kind == FileUnit::Kind::temperature && !heading_.words.empty())
      heading_.terms.set(static_cast<std::size_t>(Term::temperature));
    if (heading_.name() == "i") heading_.terms.set(static_cast<std::size_t>(Term::intensity));
    if (heading_.has(Term::rain) && heading_.has_word("since") && !is_note_)
      heading_.terms.set(static_cast<std::size_t>(Term::cumulative));
    if (!is_note_) judge_brackets(heading_);
    if (heading_.unclear_unit) heading_.unit.reset();
    return std::move(heading_);
  }

 private:
  /// The word at `i` if it is in the same brackets as that at `beside`.
  [[nodiscard]] const Word* neighbour(std::size_t i, std::size_t beside) const {
    return i < words_.size() && words_[i].group == words_[beside].group ? &words_[i] : nullptr;
  }
  [[nodiscard]] bool is(std::size_t i, std::string_view list) const {
    return i < words_.size() && is_among(words_[i].text, list);
  }
  [[nodiscard]] bool names_time() const {
    return heading_.has(Term::time) || heading_.has(Term::duration) || is(0, "t") || heading_.has(Term::date);
  }

  [[nodiscard]] bool names_only_temperature() const {
    const bool names_water = heading_.has(Term::rain) || heading_.has(Term::flow) || heading_.has(Term::evaporation);
    return (heading_.has(Term::temperature) || (is(0, "t ta") && !is_note_)) && !names_water;
  }

  /// A letter is a unit in "T_C", "Temperature in K" and a row of units, but not in "Rain (C)" or "Temp at site F".
  void spell_out_degrees() {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (!is(i, "c oc f k kelvin") || is(i - 1, kDegrees)) continue;
      Word& word = words_[i];
      const bool is_last = i + 1 == words_.size();
      const bool is_alone = is_last && word.bracketed && (i == 0 || (i == 1 && is(0, kFractions)));
      const bool ends_heading = is_last && !is_note_ && i > 0 && term_of(words_[i - 1].text) != Term::station;
      if (is_alone || (names_only_temperature() && (word.bracketed || is(i - 1, "in") || ends_heading)))
        word.text = is(i, "f") ? "degf" : is(i, "k kelvin") ? "degk" : "degc";
    }
  }

  /// Whether a unit is beside the point: the height in "Temperature 2 m (°C)", or the degrees in "Units: mm, °C".
  [[nodiscard]] bool is_aside(const UnitPhrase& phrase, std::size_t i) const {
    if (phrase.unit.kind == FileUnit::Kind::distance) return true;
    if (names_only_temperature()) {
      const bool is_height = is(i, "m ft metre* meter*") && i > 0 && words_[i - 1].is_number();
      return is_height || (is(i, "in") && i + 1 < words_.size());
    }
    const bool is_only_unit = !is_note_ && !heading_.unit && !heading_.quantity() && i + phrase.length == words_.size();
    return phrase.unit.kind == FileUnit::Kind::temperature && !is_only_unit;
  }

  /// The end of "Rain (in)" and "Alder, in", but not of "Gaps were filled in".
  [[nodiscard]] bool ends_in_inches(std::size_t i) const {
    if (!is_note_) return true;
    if (i == 0) return false;
    const Word& before = words_[i - 1];
    const bool runs_on = trim(heading_.text).ends_with(before.text + " in");
    return !runs_on || before.is_number() || is(i - 1, "in") ||
           term_of(before.text).value_or(Term::remark) < Term::aside;
  }

  /// Whether a note ends at `i` in the one number that its unit belongs to. A year or a station's number is none.
  [[nodiscard]] bool is_figure_at(std::size_t i) const {
    if (i + 1 != words_.size() || !words_[i].is_number() || words_[i].bracketed) return false;
    const std::string& number = words_[i].text;
    return number.size() < 4 || number.find_first_of(".,") != std::string::npos ||
           (number.size() == 4 && !is_among(number, "18* 19* 20*"));
  }

  /// "in", "m" and "h" are also a preposition and the letters of gauges.
  [[nodiscard]] bool is_meant(const UnitPhrase& phrase, std::size_t i) const {
    const Word& word = words_[i];
    const bool last = neighbour(i + phrase.length, i) == nullptr || is(i + phrase.length, "per x");
    if (phrase.unit.kind == FileUnit::Kind::time) {
      return word.bracketed || (names_time() && (last || word.text.size() > 1)) || (i == 0 && word.text.size() > 1);
    }
    if (is(i, "in ins") && phrase.length > 1 && !is(i + 1, "per")) return is(i + 1, "h hr") && !names_time();
    if (phrase.length > 1 || !is(i, "in ins m ft ha ratio")) return true;
    if (!last || word.bracketed) return last;
    if (is(i, "in ins")) return ends_in_inches(i);
    return !word.capital && (heading_.quantity() || is(i - 1, "in unit units"));
  }

  /// A number before a unit. A fraction multiplies it, and "Gauge 10 mm" is gauge 10.
  void judge_number(const Word& number, const Word& unit) {
    heading_.has_measure = true;
    const bool like_multiplier = is_among(number.text, kFractions);
    const std::size_t at = static_cast<std::size_t>(&number - words_.data());
    if (is_note_) {
      // As in "Values in 0.2 mm", but not "2 in 30 mm".
      const bool introduced = is(at - 1, "in unit units") && !(at > 1 && words_[at - 2].is_number());
      heading_.unclear_unit |= like_multiplier || introduced;
      return;
    }
    const bool has_decimals = number.text.find_first_of(".,") != std::string::npos;
    // What is left of 0_1, 10^3, 1e3, 1/10 and 1_10.
    const bool ends_factor = is(at - 1, "0 10 e per") || (is(at - 1, "1") && is(at, "10 100"));
    heading_.unclear_unit |= number.bracketed || unit.glued || has_decimals || ends_factor || is(at, "1000 000");
  }

  /// The number of words from `i` on that are a unit.
  std::size_t take_unit(std::size_t i) {
    const auto phrase = unit_at(std::span(words_).subspan(i));
    if (!phrase || is_aside(*phrase, i)) return 0;
    const Word* before = neighbour(i - 1, i);
    const bool counted = before != nullptr && before->is_number();
    if (phrase->unit.kind == FileUnit::Kind::time && (counted || is(i - 1, "per"))) {
      // Gauge 3D is not three days.
      const auto count = counted && !(words_[i].capital && is(i, "d s")) ? parse_number(before->text) : std::nullopt;
      if (count || !counted) heading_.period_h = (count ? count->value : 1) * phrase->unit.scale;
      return 0;
    }
    if (phrase->multiplied && words_[i].is_number()) {
      const bool introduced = words_[i].bracketed || is(i - 1, "in of unit units") || i == 0;
      if (!introduced && (is_note_ || is(i, "10 100 1000 1,000"))) return 0;
    } else if (!is_meant(*phrase, i)) {
      return 0;
    }
    if (phrase->unit.kind == FileUnit::Kind::time) {
      heading_.unclear_unit |= heading_.time_unit_h && heading_.time_unit_h != phrase->unit.scale;
      heading_.time_unit_h = phrase->unit.scale;
      return phrase->length;
    }
    return take_other_unit(*phrase, i, counted);
  }

  /// The same for a unit of anything but time. It is `counted` if a number stands before it.
  std::size_t take_other_unit(const UnitPhrase& phrase, std::size_t i, bool counted) {
    if (counted && phrase.unit.kind == FileUnit::Kind::share) return 0;
    // As in "Depth (mm) by AEP (%), elevation (m)".
    const bool of_another = phrase.unit.kind == FileUnit::Kind::share || phrase.unit.kind == FileUnit::Kind::area ||
                            is(i - 1, "elevation altitude");
    if (is_note_ && of_another && !counted) return phrase.length;
    if (counted) judge_number(words_[i - 1], words_[i]);
    if (counted && is_note_) return phrase.length;
    heading_.unclear_unit |= (heading_.unit && heading_.unit != phrase.unit) || is_qualified(i + phrase.length);
    heading_.in_passing = is_note_ && is_figure_at(i + phrase.length);
    heading_.unit = phrase.unit;
    return phrase.length;
  }

  /// Whether the words after a unit change it, as in "mm/10", "mm/month" and "mm (0.1)".
  [[nodiscard]] bool is_qualified(std::size_t after) const {
    if (after == words_.size()) return false;
    const bool same_group = neighbour(after, after - 1) != nullptr;
    if (is(after, "per")) {
      return same_group && !is(after + 1, kOwnStep) &&
             (!is_note_ || words_[after].bracketed || is(after + 1, "10 100 1000"));
    }
    if (same_group && !is_note_ && heading_.has(Term::rain) && is(after, "yr year month week")) return true;
    const bool counts_something = unit_at(std::span(words_).subspan(after + 1)) || is(after + 1, kRarities);
    const bool shares_brackets = same_group && words_[after].bracketed && !is_note_;
    return !counts_something && (is(after, kFactors) || (words_[after].is_number() && shares_brackets));
  }

  void keep(std::size_t i) {
    const Word& word = words_[i];
    heading_.words.push_back(word);
    if (word.text == "hourly") heading_.period_h = 1;
    if (word.text == "daily") heading_.period_h = 24;
    const auto term = term_of(word.text);
    // Part of a unit that is not known, as in m³, ML/month and mmyr.
    const bool part = is(i, "ml litres megalitre* cubic") ||
                      (is(i, "*m ft") && is(i + 1, "3") && words_[i + 1].glued) || (is(i, "l") && is(i + 1, "per")) ||
                      is(i, "mm* inch*");
    const bool factor = is(i, "x multipl* divide* factor scale") && is(i + (is(i + 1, "by of") ? 2 : 1), kFactors);
    // As in "Rain in cubits".
    const bool is_unknown = !word.capital && !word.is_number() && !term && !unit_at({&word, 1}) && !is(i, kOwnStep);
    const bool ends_title = i > 1 && i + 1 == words_.size() && (!is_note_ || i < kLongestTitle);
    const bool after_in = ends_title && is(i - 1, "in") && is_unknown;
    // A note may speak of points or of a log without meaning a unit.
    const bool as_unit = (!is_note_ || word.bracketed || is(i - 1, "in unit units")) && !is(i + 1, "pearson normal");
    heading_.unclear_unit |=
        factor || after_in || (as_unit && (part || term == Term::multiple || term == Term::other_unit));
  }

  void take_agency_name() {
    const auto* found =
        std::ranges::find_if(kAgencyNames, [&](const AgencyName& each) { return heading_.has_word(each.word); });
    if (found != kAgencyNames.end()) heading_.terms.set(static_cast<std::size_t>(found->term));
    if (heading_.unit || is_note_) return;
    if (found != kAgencyNames.end()) heading_.unit = parse_unit(found->unit);
    if (heading_.name() == "peakva") heading_.unit = parse_unit("cfs");
  }

  std::vector<Word> words_;
  bool is_note_;
  Heading heading_;
};

}  // namespace

bool Heading::has_word(std::string_view list) const {
  return std::ranges::any_of(words, [&](const Word& word) { return is_among(word.text, list); });
}

bool Heading::has_only(std::initializer_list<Term> allowed) const {
  return std::ranges::all_of(words, [&](const Word& word) {
    return std::ranges::count(allowed, term_of(word.text).value_or(Term::count)) > 0 ||
           is_among(word.text, "of measure measurement");
  });
}

std::optional<Term> Heading::quantity() const {
  for (std::size_t i = 0; i <= static_cast<std::size_t>(Term::flow); ++i) {
    if (terms[i]) return static_cast<Term>(i);
  }
  return std::nullopt;
}

std::string Heading::name() const {
  std::string all;
  for (const Word& word : words) all += word.text;
  return all;
}

Heading read_heading(std::string_view text, TextKind kind) { return HeadingReader(text, kind).read(); }

bool is_least(const Heading& heading) {
  const std::vector<Word> words = split_words(heading.text);
  const bool has_min =
      std::ranges::count(words, "min", &Word::text) > 0 && !heading.period_h &&
      !(heading.unit && std::ranges::count(words, "per", &Word::text) > 0 && words.back().text == "min");
  return (heading.has(Term::minimum) || has_min) && !heading.has(Term::maximum);
}

bool is_other_temperature(const Heading& heading) {
  return heading.has(Term::maximum) || is_least(heading) || heading.has_word("tmax tmin dew* wet soil water 00010");
}

}  // namespace spate::table
