#include "formats/rainfall/labels.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "spate/core/units.hh"

namespace spate::rainfall {
namespace {

using table::is_among;
using table::Term;
using table::Word;

constexpr std::string_view kYears = "y yr yrs year years a an ans année* jahr*";
constexpr std::string_view kRarityWords = "ari aep ey percent return period";
constexpr double kLeastAri = 0.001, kMostAri = 1e9;  ///< in years
constexpr double kLargestAriStep = 10;               ///< from one label of a table to the next

/// How many words from `i` on are a unit of rain. The numbers of "ARI 100 mm" and "1 in 2" are not part of one.
std::size_t rain_unit_length(const std::vector<Word>& words, std::size_t i) {
  const auto phrase = table::unit_at(std::span(words).subspan(i));
  if (!phrase || phrase->unit.kind != FileUnit::Kind::depth) return 0;
  const bool opens_bracket = words[i].bracketed && (i == 0 || words[i - 1].group != words[i].group);
  return words[i].is_number() && !opens_bracket ? 0 : phrase->length;
}

/// As in "1 in 200", "1/200", "yr/ans", "AEP in %" and "Duration in min".
bool is_link(const std::vector<Word>& words, std::size_t i) {
  if (i == 0 || i + 1 == words.size() || !is_among(words[i].text, "in per")) return false;
  const Word& next = words[i + 1];
  if (words[i].text == "per") return next.is_number() ? words[i - 1].is_number() : is_among(words[i - 1].text, kYears);
  return next.is_number() || is_among(next.text, kYears) || is_among(next.text, "percent x n") ||
         table::term_of(words[i - 1].text) == Term::duration || table::term_of(words[i - 1].text) == Term::time;
}

std::optional<double> ari_of_aep(double aep) {
  return aep > 0 && aep < 1 ? std::optional(ari_from_aep(aep)) : std::nullopt;
}

std::optional<double> ari_on_scale(const Label& label, double n, Scale scale) {
  if (const Scale own = scale_of(label.words); own != Scale::unknown) scale = own;
  if (label.numbers.size() == 2) {
    const bool ratio = says(label.words, "in|per") || label.text.find(':') != std::string::npos;
    if (label.numbers[0].value != 1 || !ratio || (label.in_years && scale == Scale::unknown)) return std::nullopt;
    return scale == Scale::ari ? n : ari_of_aep(1 / n);
  }
  if (says(label.words, "ey")) return 1 / n;
  if (says(label.words, "percent")) return ari_of_aep(n / 100);
  if (scale == Scale::ari) return n;
  if (scale == Scale::one_in) return ari_of_aep(1 / n);
  if (label.in_years || scale == Scale::unknown) return std::nullopt;
  return scale == Scale::per_year ? 1 / n : ari_of_aep(scale == Scale::percent ? n / 100 : n);
}

}  // namespace

std::string wording(std::string_view text) {
  std::string words = " ";
  const std::vector<Word> all = table::split_words(text);
  for (std::size_t i = 0; i < all.size(); ++i) {
    // "AEP 0.01 (in)" must not read as the start of "AEP in 100 years".
    const bool ends_group = i + 1 == all.size() || all[i + 1].group != all[i].group;
    const bool inches = all[i].text == "in" && all[i].bracketed && (ends_group || all[i + 1].text == "per");
    if (!all[i].is_number()) words += inches ? "inches " : all[i].text + ' ';
  }
  return words;
}

bool says(std::string_view wording, std::string_view phrases) {
  for (std::size_t first = 0, end = 0; first < phrases.size(); first = end + 1) {
    end = std::min(phrases.find('|', first), phrases.size());
    if (wording.find(fmt::format(" {} ", phrases.substr(first, end - first))) != std::string_view::npos) return true;
  }
  return false;
}

Scale scale_of(std::string_view wording) {
  const bool ari = says(wording, "ari|average recurrence interval");
  const bool aep = says(wording, "aep|annual exceedance probability");
  if (ari == aep) return !ari && says(wording, "ey") ? Scale::per_year : Scale::unknown;
  if (ari) return Scale::ari;
  if (says(wording, "aep in x|aep in y|aep in n")) return Scale::one_in;
  if (says(wording, "aep in") && !says(wording, "aep in percent")) return Scale::unknown;
  return says(wording, "percent") ? Scale::percent : Scale::aep;
}

Label::Label(std::string_view written) : text(written), garbled(written.starts_with('-')) {
  if (const auto bare = table::parse_number(text)) {
    numbers = {*bare};
    return;
  }
  words = wording(text);
  std::vector<Word> all = table::split_words(text);
  std::string others;
  for (std::size_t i = 0, unit_end = 0; i < all.size(); ++i) {
    const bool new_group = i == 0 || all[i].group != all[i - 1].group;
    if (new_group) others += all[i].bracketed ? ")(" : ")";
    if (i >= unit_end) {
      // After a number it is no metre: HIRDS writes 10m.
      if (all[i].text == "m" && !new_group && all[i - 1].is_number()) all[i].text = "min";
      if (is_link(all, i)) continue;
      unit_end = i + rain_unit_length(all, i);
    }
    if (i < unit_end || !take(all[i], i == 0)) others += all[i].text + ' ';
  }
  rest = table::read_heading(others);
  rest.text = text;
}

/// True if the word is a number, a unit of time or a word of rarity.
bool Label::take(const Word& word, bool is_first) {
  if (word.is_number()) {
    const auto number = table::parse_number(word.text);
    garbled |= !number;
    numbers.push_back(number.value_or(table::Number{}));
    return true;
  }
  // A capital D is the symbol for a duration, unless it follows a number.
  const bool symbol =
      word.text == "d" && !word.bracketed && numbers.empty() && (word.capital || (is_first && text[0] == 'D'));
  if (const auto unit = symbol ? std::nullopt : parse_unit(word.text, FileUnit::Kind::time)) {
    garbled |= minutes && minutes != unit->scale * 60;
    minutes = unit->scale * 60;
    return true;
  }
  garbled |= is_among(word.text, "month* mth* mo mos week* wk*");
  in_years |= is_among(word.text, kYears);
  return symbol || is_among(word.text, kYears) || is_among(word.text, kRarityWords);
}

bool Label::names_durations() const {
  return numbers.empty() && (rest.has(Term::duration) || minutes || words.starts_with(" d "));
}

bool Label::names_rarities() const {
  return numbers.empty() && !names_durations() &&
         (scale_of(words) != Scale::unknown || words == " t " ||
          says(words, "return period|recurrence|rarity|rp|t a|tn|wiederkehrzeit|wiederkehrintervall|jährlichkeit"));
}

std::optional<double> Label::duration_h(std::optional<double> column_minutes, const table::Layout& layout) const {
  const std::optional<double> unit = words.empty() ? column_minutes : minutes;
  if (garbled || numbers.size() != 1 || !unit) return std::nullopt;
  if (!has_thousands(numbers[0], layout)) return numbers[0].value * *unit / 60;
  // 1,440 minutes are a day, since no table lists 1.44 minutes; but 9,000 may be 9.
  const double whole = std::round(numbers[0].value * 1000);
  const bool quarter_days = *unit == 1 && std::fmod(whole, 360) == 0 && std::fmod(whole, 500) != 0;
  return layout.mark_is_named || quarter_days ? std::optional(whole * *unit / 60) : std::nullopt;
}

std::optional<double> Label::ari_years(Scale scale, const table::Layout& layout, double before) const {
  if (garbled || numbers.empty() || numbers.size() > 2 || minutes) return std::nullopt;
  const bool thousands = has_thousands(numbers.back(), layout);
  const double n = thousands ? std::round(numbers.back().value * 1000) : numbers.back().value;
  const auto ari = ari_on_scale(*this, n, scale);
  if (!ari || !(*ari >= kLeastAri && *ari <= kMostAri)) return std::nullopt;
  // Nobody writes "1 in 2" as "1 in 2,000".
  const bool settled = !thousands || layout.mark_is_named || (numbers.size() == 2 && std::fmod(n, 1000) == 0);
  return settled || (*ari > before && *ari <= kLargestAriStep * before) ? ari : std::nullopt;
}

double Label::rounding() const {
  const std::size_t mark = text.find_last_of(".,");
  return mark == std::string::npos ? 0 : 0.5 * std::pow(0.1, static_cast<double>(text.size() - mark - 1));
}

std::string Label::advice(const table::Layout& layout) const {
  const bool open = !numbers.empty() && has_thousands(numbers.back(), layout) && !layout.mark_is_named;
  return open ? fmt::format("; {}", kMarkAdvice) : "";
}

}  // namespace spate::rainfall
