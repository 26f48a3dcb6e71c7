#include "formats/columns/words.hh"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "formats/table/number.hh"

namespace spate::table {
namespace {

/// English, agencies' abbreviations, and the commonest words of other languages. A "*" stands for any letters.
constexpr std::array<std::pair<Term, std::string_view>, static_cast<std::size_t>(Term::count)> kTerms{{
    {Term::flag, "flag flags cd code codes quality qual qualifier qualifiers qc qn attributes symbol sym grade status"},
    {Term::other_quantity,
     "rank since volume loss excess error pressure radiation wind humidity velocity speed type days "
     "probability baseflow latitude longitude lat lon elevation altitude modified updated"},
    {Term::duration, "duration durations dauer dauerstufe duur durée"},
    {Term::date, "date dates datetime timestamp datum fecha yyyymmdd"},
    {Term::time, "time elapsed zeit uhrzeit tijd heure hora czas"},
    {Term::temperature, "temp temperatur* tmax tmin tavg tmean tair"},
    {Term::evaporation, "evap* pet eto etp etpot verdamping verdunstung"},
    {Term::snow, "snow snowfall snwd sneeuw* schnee*"},
    {Term::level, "level levels stage stages height heights ht niveau wasserstand pegel"},
    {Term::rain,
     "rain* precip* précip* p ppt prcp pcp hpcp qpcp niederschlag* regen neerslag* pluie lluvia opad opady"},
    {Term::flow,
     "*flow *flows flowrate discharge* *peak peaks peakq flood floods q qp hq qmax amax runoff abfluss durchfluss "
     "afvoer debit débit caudal przepływ"},
    {Term::station, "station stations site stn gauge gage location"},
    {Term::identifier, "id no nr num number name ref reference monitoring"},
    {Term::parameter, "parameter param paramètre variable element quantity datatype property series"},
    {Term::statistic, "statistic stat extreme"},
    {Term::unit, "unit units uom einheit eenheid unité"},
    {Term::value, "value values val data result reading wert valeur waarde"},
    {Term::depth, "depth depths amount amounts increment incremental"},
    {Term::intensity, "intensit* intens rate rates prate regenspende"},
    {Term::cumulative, "cumul* cum cumsum accum* acc running today kumul* mass"},
    {Term::total, "total totals subtotal tot sum summe"},
    {Term::maximum, "max maximum maxima highest hoogste"},
    {Term::minimum, "minimum minima lowest qmin"},
    {Term::mean, "mean average avg median mittel"},
    {Term::start, "start begin beginning from"},
    {Term::multiple,
     "tenth tenths tiende tienden zehntel hundredth hundredths thousand thousands million millions "
     "ths deci centi milli scaled log ln"},
    {Term::other_unit,
     "points pts tips counts pulses gal gallon gallons mgd gpm acre af afd mcm tmc hm gl dm dmm um µm furlongs "
     "mil mils lakh lakhs clicks ticks zoll pouce pouces pulgada pulgadas"},
    {Term::aside, "resolution precision accuracy nearest threshold bucket diameter converted original originally"},
    {Term::remark,
     "observed obs measured recorded gauged corrected raw estimated simulated sim modelled areal point "
     "catchment basin annual inst instantaneous provisional final local utc gmt lst metric si daily hourly "
     "radar natural extrapolated interpolated design historical current future minor major"},
}};

/// More than any heading has. It bounds the work on a line that is not one.
constexpr std::size_t kMostCharacters = 400;

/// With its signs in ASCII, and a space between other scripts and Latin letters. "Â" precedes ³ in UTF-8 that was once
/// read as Windows-1252.
std::string with_plain_signs(std::string_view text) {
  static const std::vector<std::pair<std::string_view, std::string_view>> kSigns{
      {"**", "^"},        {"³", "^3"},         {"²", "^2"},         {"¹", "^1"},   {"⁻", "^"},
      {"×", "*"},         {"·", " "},          {"\u00A0", " "},     {"Â", ""},     {"°", " degrees "},
      {"″", " inches "},  {"\")", " inches)"}, {"\"/", " inches/"}, {"（", "("},   {"）", ")"},
      {"［", "["},        {"］", "]"},         {"／", "/"},         {"㎜", " mm"}, {"‰", " permille "},
      {"º", " degrees "}, {"℃", " degc "},     {"℉", " degf "}};
  std::string plain;
  const bool ends_in_inches = text.ends_with('"') && std::ranges::count(text, '"') == 1;
  while (!text.empty()) {
    const auto sign = std::ranges::find_if(kSigns, [&](const auto& each) { return text.starts_with(each.first); });
    const std::size_t length = sign != kSigns.end()                          ? sign->first.size()
                               : static_cast<unsigned char>(text[0]) >= 0xE0 ? 3
                                                                             : 1;
    if (sign != kSigns.end()) {
      plain += sign->second;
    } else if (length == 1) {
      plain += text[0];
    } else {
      plain.append(" ")
          .append(text[0] == '\xE2' ? "" : text.substr(0, length))
          .append(" ");  // U+2000 to U+2FFF are signs
    }
    text.remove_prefix(std::min(length, text.size()));
  }
  return ends_in_inches ? plain + " inches" : plain;
}

bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_in_word(char c) { return is_lower(c) || is_upper(c) || (c & 0x80) != 0; }

/// Of the number or the word at the start of `text`; 0 for neither.
std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  const auto figure_at = [&](std::size_t i) { return i < text.size() && is_figure(text[i]); };
  if (text.starts_with('.') && figure_at(1)) length = 1;
  while (figure_at(length) || (length > 0 && figure_at(length + 1) && (text[length] == '.' || text[length] == ','))) {
    ++length;
  }
  if (length > 0) return length;
  // "PeakFlow" is two words; "hPa" and "mL" are one.
  while (length < text.size() && is_in_word(text[length]) &&
         !(length > 1 && is_lower(text[length - 1]) && is_upper(text[length])))
    ++length;
  return length;
}

std::string_view word_for_sign(char sign) {
  return sign == '/' ? "per" : sign == '%' ? "percent" : sign == '*' ? "x" : "";
}

/// kTerms, made quick to search.
struct Glossary {
  Glossary() {
    for (auto [term, list] : kTerms) {
      for (std::size_t end = 0; !list.empty(); list.remove_prefix(std::min(end + 1, list.size()))) {
        const std::string_view entry = list.substr(0, end = std::min(list.find(' '), list.size()));
        entry.find('*') == std::string_view::npos ? void(whole.emplace(entry, term))
                                                  : void(stems.emplace_back(entry, term));
      }
    }
  }
  std::unordered_map<std::string_view, Term> whole;
  std::vector<std::pair<std::string_view, Term>> stems;
};

bool is_unit_word(const std::string& text) {
  const Word word{text};
  return unit_at({&word, 1}).has_value();
}

/// Where "rainmm", "peakcfs", "flowm" (of flowm3s), "cumrain" or "siteno" falls in two; 0 for any other word.
std::size_t joint_of(const std::string& word) {
  if (is_unit_word(word)) return 0;
  for (std::size_t at = 1; at < word.size(); ++at) {
    const std::string head = word.substr(0, at), tail = word.substr(at);
    if (!term_of(head)) continue;
    // Pin and Qin are not in inches, and Pam and Qs have no unit at all.
    if (is_unit_word(tail) && (at > 1 ? tail.size() > 1 || tail == "h" : is_among(tail, "mm cms cfs"))) return at;
    if (at > 1 && tail.size() > 1 && !term_of(word) && (term_of(tail) || joint_of(tail) > 0)) return at;
    if (term_of(head) == Term::rain && at > 3 && term_of(tail) && tail.size() > 2) return at;
  }
  return 0;
}

void add_parts(Word word, bool before_power, std::vector<Word>& words) {
  constexpr std::size_t kLongestCompound = 24;
  while (word.text.size() <= kLongestCompound) {
    std::size_t at = joint_of(word.text);
    if (at == 0 && before_power && word.text.ends_with('m') && term_of(word.text.substr(0, word.text.size() - 1))) {
      at = word.text.size() - 1;
    }
    if (at == 0) break;
    words.push_back(word);
    words.back().text.resize(at);
    word = {word.text.substr(at), word.group, word.bracketed, true, false};
  }
  words.push_back(std::move(word));
}

}  // namespace

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t first = 0, end = 0; first < list.size(); first = end + 1) {
    end = std::min(list.find(' ', first), list.size());
    const std::string_view entry = list.substr(first, end - first);
    if (entry == word || (entry.ends_with('*') && word.starts_with(entry.substr(0, entry.size() - 1))) ||
        (entry.starts_with('*') && word.ends_with(entry.substr(1)))) {
      return true;
    }
  }
  return false;
}

std::optional<Term> term_of(std::string_view word) {
  static const Glossary kGlossary;
  if (const auto whole = kGlossary.whole.find(word); whole != kGlossary.whole.end()) return whole->second;
  const auto stem = std::ranges::find_if(kGlossary.stems, [&](const auto& each) {
    return word.size() + 1 >= each.first.size() && is_among(word, each.first);
  });
  return stem == kGlossary.stems.end() ? std::nullopt : std::optional(stem->second);
}

std::vector<Word> split_words(std::string_view text) {
  const std::string plain = with_plain_signs(text.substr(0, kMostCharacters));
  const bool all_capitals = std::ranges::none_of(plain, is_lower);
  std::vector<Word> words;
  int group = 0, depth = 0;
  bool glued = false;
  for (std::string_view rest = plain; !rest.empty();) {
    const char first = rest[0];
    const std::size_t length = word_length(rest);
    Word word{std::string(rest.substr(0, length)), group, depth > 0, glued, is_upper(first) && !all_capitals};
    // ".5" is a half, but "No.5" is number 5.
    if (word.text.starts_with('.')) word.text = glued ? word.text.substr(1) : '0' + word.text;
    if (length == 0) word.text = word_for_sign(first);
    if (const std::size_t bracket = std::string_view("([{)]}").find(first); bracket != std::string_view::npos) {
      depth = bracket < 3 ? depth + 1 : std::max(depth - 1, 0);
      ++group;
    }
    glued = !word.text.empty() || (glued && first == '^');
    rest.remove_prefix(std::max<std::size_t>(length, 1));
    for (char& c : word.text) c = is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
    if (!word.text.empty()) add_parts(std::move(word), rest.starts_with('3') || rest.starts_with("^3"), words);
  }
  return words;
}

}  // namespace spate::table
