#include "formats/columns/brackets.hh"

#include <algorithm>

namespace spate::table {
namespace {

/// Whether a word is part of "100 yr", "1% AEP", "per step" or "end of step", none of which is a unit.
bool is_plain_remark(const std::vector<Word>& words, std::size_t i) {
  const auto is = [&](std::size_t at, std::string_view list) {
    return at < words.size() && is_among(words[at].text, list);
  };
  if (words[i].is_number()) return is(i + 1, kRarities);
  if (is(i, kRarities)) return is(i, "aep ari") || (i > 0 && words[i - 1].is_number());
  if (is(i, kOwnStep)) return is(i - 1, "per of");
  return is(i, "end ending of") || (is(i, "per") && is(i + 1, kOwnStep));
}

/// "Alder", "B" and "II" are. "CMH" is likelier a unit.
bool is_spelt_as_name(const Heading& heading, const Word& word) {
  const bool has_small_letters =
      heading.text.find(word.text.substr(1), heading.text.find_first_of("([{")) != std::string::npos;
  return !unit_at({&word, 1}) && (has_small_letters || is_among(word.text, "ii iii ia"));
}

}  // namespace

void judge_brackets(Heading& heading) {
  std::vector<Word> bracketed;
  for (std::size_t i = 0; i < heading.words.size(); ++i) {
    if (heading.words[i].bracketed && !is_plain_remark(heading.words, i)) bracketed.push_back(heading.words[i]);
  }
  const bool of_station =
      std::ranges::any_of(bracketed, [](const Word& word) { return term_of(word.text) == Term::station; });
  const bool has_factor = std::ranges::any_of(
      bracketed, [](const Word& word) { return is_among(word.text, kFactors) || word.text == "000"; });
  heading.unclear_unit |= has_factor && !heading.period_h && !of_station;

  std::vector<Word> unknown = bracketed;
  std::erase_if(unknown, [&](const Word& word) {
    const bool of_period = heading.period_h && unit_at({&word, 1});
    return word.is_number() || term_of(word.text) || word.text == "t" || of_period;
  });
  const bool capitals = std::ranges::all_of(unknown, &Word::capital);
  heading.unknown_remark = !unknown.empty() && !(capitals && (unknown.size() > 1 || of_station));
  heading.remark_is_name = heading.unknown_remark && capitals && is_spelt_as_name(heading, unknown[0]);
}

}  // namespace spate::table
