#include "formats/peaks/flags.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "formats/peaks/codes.hh"
#include "formats/table/number.hh"

namespace spate::peaks {
namespace {

using table::is_among;

/// The words for HYDAT's symbols, whose letters mean other things than the USGS's.
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kHydatSymbols{
    {{"A", "partial"}, {"B", "ice"}, {"E", "estimated"}, {"R", "revised"}}};

/// The quotes keep it apart from the known codes.
std::string unknown_code(std::string_view text) { return fmt::format("\"{:.40}\"", text); }

/// An agency's words and symbols, each of which counts.
void add_qualifiers(std::string_view cell, bool of_hydat, std::vector<std::string>& codes) {
  for (const auto& [symbol, word] : kHydatSymbols) {
    if (of_hydat && cell == symbol) cell = word;
  }
  for (const std::string_view item : code_for(cell) != nullptr ? std::vector{cell} : items_of(cell)) {
    const Code* code = code_for(item);
    add_code(code != nullptr ? std::string(code->name) : unknown_code(item), codes);
  }
}

/// The code by which a flag or a remark leaves a peak out. One that only may mean so, as "H" and "not historic" may,
/// gives an unknown code, so that the user hears of it.
std::optional<std::string> excluding_code(std::string_view text) {
  const Code* excluding = code_for(text);
  bool is_plain = true;
  for (const table::Word& word : excluding != nullptr ? std::vector<table::Word>() : table::split_words(text)) {
    // A "bad flood" is a large one.
    const Code* code = word.text == "bad" ? nullptr : code_for(word.text);
    if (code != nullptr && code->left_out) excluding = code;
    is_plain = is_plain && (code != nullptr || is_among(word.text, "is flood peak year value data record flag"));
  }
  if (excluding == nullptr || !excluding->left_out) return std::nullopt;
  return is_plain ? std::string(excluding->name) : unknown_code(text);
}

/// In a column of no agency's. Its heading may ask a question, as "Rejected" and "Valid" do, that its cells answer.
std::optional<std::string> other_code(const table::Column& column, std::string_view cell) {
  const std::string key = column_key(cell);
  const bool is_true = is_among(key, "true t yes y 1 1.0 x"), is_false = is_among(key, "false f no n 0 0.0");
  if (auto asked = is_true ? excluding_code(column.name) : std::nullopt) return asked;
  if (is_false && is_among(column.heading().name(), "valid isvalid use used include* accept* keep"))
    return std::string(kRejectedCode);
  if (column.heading().has(table::Term::flag) && is_among(key, "h r x 7")) return unknown_code(cell);
  return table::starts_like_number(cell) ? std::nullopt : excluding_code(cell);
}

bool names_usgs_codes(const table::Column& column) { return column.heading().name() == "peakcd"; }
bool names_symbols(const table::Column& column) { return column.heading().has_word("sym symbol"); }
bool names_qualifiers(const table::Column& column) {
  return names_symbols(column) || column.heading().has_word("qualifier*");
}
bool is_of_agency(const table::Column& column) { return names_usgs_codes(column) || names_qualifiers(column); }

/// What all rows have, as "historical" under "scenario", names the series and marks no peak, unless it rejects them
/// all.
bool names_series(const table::DataTable& table, const table::Column& column, const PeakOptions& options) {
  const auto chooses = [&](std::string_view condition) { return table.find_in(condition) == column.index; };
  const auto is_fuller = [&](const table::Column& other) { return other.samples.size() > column.samples.size(); };
  const bool is_constant = std::ranges::count(column.samples, column.sample()) == std::ssize(column.samples) &&
                           std::ranges::none_of(table.columns(), is_fuller);
  const bool is_rejected = other_code(column, column.sample()) == kRejectedCode;
  return (is_constant && !is_rejected) || std::ranges::any_of(options.where, chooses);
}

}  // namespace

Flags::Flags(table::DataTable& table, const PeakOptions& options) : table_(&table) {
  using table::Term;
  const auto describes_peak = [](const std::string& cell) {
    const table::Heading said = table::read_heading(cell);
    return said.has(Term::rain) || said.has(Term::snow) || excluding_code(cell);
  };
  for (const table::Column& column : table.columns()) {
    const table::Heading& said = column.heading();
    // Canadian files repeat a column in French.
    if (column.taken || said.has(Term::level) || said.has(Term::station) || said.has(Term::parameter) ||
        said.has_word("fr")) {
      continue;
    }
    if (is_of_agency(column) || !names_series(table, column, options)) columns_.push_back(column.index);
    if (is_of_agency(column) || (!column.numeric && std::ranges::any_of(column.samples, describes_peak)))
      table.take(column.index);
  }
}

std::vector<std::string> Flags::codes(std::size_t peak) const {
  const table::DataTable& table = *table_;
  std::vector<std::string> codes;
  for (const std::size_t i : columns_) {
    const std::string_view cell = table.cell(i);
    if (i == peak || table::marks_missing(cell)) continue;
    if (names_usgs_codes(table[i])) {
      for (std::string& code : split_codes(cell)) add_code(std::move(code), codes);
    } else if (names_qualifiers(table[i])) {
      // Of two such columns, as for the maximum and the minimum, a column's own is the next.
      if (i == peak + 1 || std::ranges::count(table.header(), table[i].name) == 1)
        add_qualifiers(cell, names_symbols(table[i]), codes);
    } else if (auto code = other_code(table[i], cell)) {
      add_code(std::move(*code), codes);
    }
  }
  return codes;
}

bool Flags::has_codes() const {
  return std::ranges::any_of(columns_, [&](std::size_t i) { return is_of_agency((*table_)[i]); });
}

}  // namespace spate::peaks
