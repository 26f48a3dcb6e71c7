#include "formats/table/cells.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/columns/heading.hh"
#include "formats/dates/stamp.hh"
#include "formats/table/number.hh"
#include "spate/formats/table.hh"

namespace spate::table {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00A0";

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool separates(char c, char separator) {
  return separator == kSpaces ? is_space(c) : c == separator && separator != kOneColumn;
}

/// Moves the quoted text at the start of `rest` to `cell`; "" stands for one quote. False if the quote never closes.
bool take_quoted(std::string_view& rest, std::string& cell) {
  while (true) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) return false;
    cell += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
    if (!rest.starts_with('"')) return true;
    cell += '"';
  }
}

/// Whether a cell shows that its line was cut at what only pads the real separator, or is part of a value.
bool is_miscut(std::string_view cell, char separator) {
  if (separator == '\t') return (cell.ends_with(',') || cell.ends_with(';')) && starts_like_number(cell);
  return separator == kSpaces && cell.find_first_of(",;") != std::string_view::npos && !parse_number(cell);
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

bool split(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  std::string_view rest = separator == kSpaces ? trim(line) : line;
  while (true) {
    while (!rest.empty() && is_space(rest.front()) && !(separator == '\t' && rest.front() == '\t')) {
      rest.remove_prefix(1);
    }
    std::string& cell = cells.emplace_back();
    if (rest.starts_with('"') && !take_quoted(rest, cell)) return false;
    const auto length = static_cast<std::size_t>(
        std::ranges::find_if(rest, [&](char c) { return separates(c, separator); }) - rest.begin());
    cell += rest.substr(0, length);
    if (const std::string_view bare = trim(cell); bare.size() != cell.size()) cell = std::string(bare);
    if (length == rest.size()) return true;
    rest.remove_prefix(length + 1);
    if (separator == kSpaces && trim(rest).starts_with(';')) return true;  // a comment, as in SWMM's files
  }
}

std::size_t filled_width(const Cells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

char find_separator(const std::vector<std::string_view>& lines) {
  // The separator that suits the most rows of numbers wins. Later rows weigh more, so that titles such as "Station 12"
  // do not outvote a short table. The comma loses a tie, because it may be a decimal mark.
  char best = kOneColumn;
  std::size_t most_votes = 0;
  Cells cells;
  bool has_tabs = false;
  for (const char separator : {'\t', ';', kSpaces, ',', kOneColumn}) {
    std::size_t votes = 0;
    for (std::size_t line = 0; line < lines.size(); ++line) {
      split(lines[line], separator, cells);
      const bool suits = separator == kOneColumn
                             ? parse_number(cells[0]).has_value()
                             : cells.size() > 1 && is_data(cells) &&
                                   std::ranges::none_of(cells, [&](const auto& c) { return is_miscut(c, separator); });
      // A sentence with a few numbers in it, such as a note under the table, counts for little. Beside rows with tabs,
      // any words between spaces count for nothing.
      const auto numbers = separator == kSpaces ? std::ranges::count_if(cells, starts_like_number) : std::ssize(cells);
      const bool prose = (has_tabs ? numbers : 2 * numbers) < std::ssize(cells);
      if (suits && !(prose && has_tabs)) votes += prose ? 1 : (line + 1) * (line + 1);
    }
    has_tabs = has_tabs || (separator == '\t' && votes > 0);
    if (votes > most_votes) {
      most_votes = votes;
      best = separator;
    }
  }
  return best;
}

bool is_rdb_format(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789") == cell.size() - 1 &&
         std::string_view("sdnSDN").find(cell.back()) != std::string_view::npos;
}

bool is_value(std::string_view cell) {
  return parse_number(cell) || dates::parse_stamp(cell) || dates::parse_elapsed(cell);
}

bool is_date(std::string_view cell) { return dates::parse_stamp(cell) && !parse_number(cell); }

bool marks_missing(std::string_view cell) {
  if (cell.find_first_not_of("-.?*") == std::string_view::npos) return true;
  constexpr std::array kCodes{-99.0,   -99.9,   -99.99,  -999.0,   -999.9,   -999.99,
                              -8888.0, -9999.0, -9999.9, -99999.0, -999999.0};
  if (starts_like_number(cell))
    return !is_figure(cell[0]) && std::ranges::count(kCodes, parse_number(cell).value_or(Number{}).value) > 0;
  return cell == "M" || cell == "m" || is_among(column_key(cell), "na n/a #n/a nan nat null none nodata missing – —");
}

bool starts_with_text(std::string_view cell) { return !starts_like_number(cell) && !marks_missing(cell); }

bool is_summary_label(std::string_view cell) {
  constexpr std::size_t kMostWords = 4;
  const std::vector<Word> words = split_words(cell);
  return words.size() <= kMostWords && std::ranges::any_of(words, [](const Word& word) {
           const auto term = term_of(word.text);
           return term == Term::total || term == Term::mean || term == Term::maximum || term == Term::minimum ||
                  is_among(word.text,
                           "min count std stdev sd deviation variance skew skewness kurtosis cv gesamt totaal");
         });
}

bool is_units_row(const Cells& cells) {
  if (std::ranges::any_of(cells, is_value)) return false;
  const auto all = [&](const auto& test) { return cells.size() > 1 && std::ranges::all_of(cells, test); };
  const auto is_rule = [](std::string_view cell) {
    return cell.find_first_not_of("-=[]() ") == std::string_view::npos;
  };
  const auto is_unit = [](std::string_view cell) {
    if (cell.starts_with('(') || cell.starts_with('[') ||
        is_among(column_key(cell), "yyyy* hh:mm* dd/mm* dd.mm* mm/dd*"))
      return true;
    const Heading heading = read_heading(fmt::format("({})", cell));
    // M marks a missing value, and C, F and K may be gauges.
    const bool is_other_letter = is_among(cell, "M C F K c f k Kelvin");
    return !is_other_letter && (heading.unit || heading.time_unit_h || heading.unclear_unit) && !heading.quantity();
  };
  return all(is_rdb_format) || all(is_rule) || std::ranges::any_of(cells, is_unit);
}

bool is_data(const Cells& cells) {
  const auto filled = std::ranges::count_if(cells, [](const std::string& cell) { return !cell.empty(); });
  const auto numeric = std::ranges::count_if(cells, starts_like_number);
  return numeric > 0 && 3 * numeric >= filled;
}

}  // namespace spate::table
