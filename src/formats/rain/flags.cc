#include "formats/rain/flags.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "formats/rain/flag_codes.hh"
#include "formats/rain/form.hh"
#include "formats/table/number.hh"
#include "spate/core/text.hh"

namespace spate::rain {
namespace {

constexpr std::size_t kFlagsListed = 8;
constexpr std::size_t kLongestCode = 3;  ///< that is looked for in a legend

bool holds_flags(const table::Column& column) {
  const table::Heading& heading = column.heading();
  if (heading.text.empty()) return !column.numeric && column.index > 1;
  return heading.has(table::Term::flag) || (!column.numeric && heading.has_word(table::kRemarkWords));
}

/// What a heading of flags says of whose they are: "Total Rain" of "Total Rain Flag".
std::vector<table::Word> owner_words(const table::Column& flags) {
  std::vector<table::Word> words = flags.heading().words;
  std::erase_if(words, [](const table::Word& word) {
    return table::term_of(word.text) == table::Term::flag || table::is_among(word.text, table::kRemarkWords) ||
           table::is_among(word.text, "data measurement approval source m q s");
  });
  return words;
}

/// Flags belong to the column or the quantity that their heading names. If it names none, they belong to the numbers
/// before them; or, at either end of the table, also to a series that has no others.
bool belongs(const table::DataTable& table, const table::Column& flags, const table::Column& values,
             table::Term quantity) {
  const auto any = [&](std::size_t first, std::size_t end, const auto& test) {
    return std::ranges::any_of(std::span(table.columns()).subspan(first, end - first), test);
  };
  const std::vector<table::Word> words = owner_words(flags);
  const auto is_named = [&](const table::Column& column) {
    const auto in_heading = [&](const table::Word& word) { return column.heading().has_word(word.text); };
    return !holds_flags(column) && std::ranges::all_of(words, in_heading);
  };
  if (!words.empty() && any(0, table.width(), is_named)) return is_named(values);
  if (flags.heading().has(table::Term::rain) || flags.heading().has(table::Term::flow))
    return flags.heading().has(quantity);
  const auto has_numbers = [](const table::Column& column) { return column.numeric && !holds_flags(column); };
  const auto has_series = [](const table::Column& c) { return c.meaning().quantity() >= table::Term::temperature; };
  if (flags.index > values.index && !any(values.index + 1, flags.index, has_numbers)) return true;
  const bool at_end =
      flags.index > values.index ? !any(flags.index, table.width(), has_series) : !any(0, flags.index, has_series);
  return words.empty() && at_end &&
         !any(values.index + 1, flags.index > values.index ? flags.index : table.width(), holds_flags);
}

double number_in(std::string_view cell) { return table::parse_number(cell).value_or(table::Number{}).value; }

}  // namespace

std::string_view Flag::reason() const {
  if (kind == Kind::total) return "a total of several steps";
  if (kind == Kind::failed) return "flagged as faulty";
  return kind == Kind::missing ? "flagged as missing" : "part of a period that is missing or accumulated";
}

Flags::Flags(const table::DataTable& table, const table::Column& values, table::Term quantity)
    : table_(&table),
      values_(values.index),
      is_rain_(quantity == table::Term::rain),
      is_noaa_(table::is_among(column_key(values.name), kNoaaRain)),
      is_lcd_(table::is_among(column_key(values.name), kLcdRain)),
      lacks_flags_(!find_key(table, "measurementflag")) {
  for (const table::Column& column : table.columns()) {
    if (!column.taken && column.index != values_ && holds_flags(column) && belongs(table, column, values, quantity))
      columns_.push_back({column.index, &codes_of(table, column)});
    // The Bureau of Meteorology's period, and GHCN's days of a multi-day total.
    if (is_rain_ && table::is_among(column_key(column.name), "periodoverwhich* dapr")) days_.push_back(column.index);
  }
  if (columns_.empty()) return;
  for (const table::Statement& note : table.notes()) notes_.push_back(note.heading.text);
}

std::optional<Flag::Kind> Flags::understand(const FlagColumn& column, std::string_view cell) const {
  if (cell.empty()) return Flag::Kind::none;
  if (const auto kind = read_code(cell, *column.codes)) {
    // A remark may be on bad weather.
    return kind == Flag::Kind::failed && (*table_)[column.index].heading().has_word(table::kRemarkWords) ? std::nullopt
                                                                                                         : kind;
  }
  // A legend may explain it: "A = accumulated".
  const auto legend = std::ranges::find_if(notes_, [&](std::string_view note) {
    return cell.size() <= kLongestCode && note.starts_with(cell) && note.find_first_of(" ,;:=\t") == cell.size();
  });
  return legend == notes_.end() ? std::nullopt : read_flag_words(*legend);
}

Flag::Kind Flags::read_column(FlagColumn& column) {
  std::string_view cell = table_->cell(column.index);
  // Elsewhere than at an agency, M may also stand for a reading by hand.
  if (cell == "M" && column.codes->columns == "*" && number_in(table_->cell(values_)) > 0) cell = "M, beside a value";
  auto seen = column.seen.find(cell);
  if (seen == column.seen.end()) seen = column.seen.emplace(cell, Seen{understand(column, cell), table_->line()}).first;
  ++seen->second.rows;
  return seen->second.kind.value_or(Flag::Kind::none);
}

/// NOAA's flags are left out of a download unless they are asked for. Any code may then open an accumulation.
Flag::Kind Flags::read_noaa_code() {
  constexpr std::array kCodes{999.99, 25399.75, 99999.0};  // in inches, mm, and hundredths of an inch
  const bool is_code = std::ranges::count(kCodes, number_in(table_->cell(values_))) > 0;
  if (!lacks_flags_) return is_code ? Flag::Kind::missing : Flag::Kind::none;
  const bool may_be_total = std::exchange(after_code_, is_code);
  return is_code ? Flag::Kind::opens : may_be_total ? Flag::Kind::closes : Flag::Kind::none;
}

Flag Flags::read() {
  Flag flag{is_noaa_ ? read_noaa_code() : Flag::Kind::none};
  if (is_lcd_ && table_->cell(values_).ends_with('s')) flag.kind = Flag::Kind::failed;
  if (is_lcd_ && table_->cell(values_) == "T") flag.kind = Flag::Kind::trace;
  if (!table_->last_flag().empty() && values_ + 1 == table_->width())
    flag.kind = read_code(table_->last_flag(), codes_of(*table_, (*table_)[values_])).value_or(Flag::Kind::failed);
  for (FlagColumn& column : columns_) flag.kind = std::max(flag.kind, read_column(column));
  for (const std::size_t column : days_) {
    if (const double days = number_in(table_->cell(column)); days > 1) flag = {Flag::Kind::total, days};
  }
  return is_rain_ || flag.kind == Flag::Kind::missing || flag.kind == Flag::Kind::failed ? flag : Flag{};
}

Warnings Flags::warnings() const {
  Warnings all;
  for (const FlagColumn& column : columns_) {
    std::vector<std::string> unknown;
    std::size_t rows = 0, first_line = SIZE_MAX;
    for (const auto& [cell, seen] : column.seen) {
      if (seen.kind) continue;
      if (unknown.size() < kFlagsListed) unknown.push_back(fmt::format("\"{:.20}\"", cell));
      rows += seen.rows;
      first_line = std::min(first_line, seen.first_line);
    }
    // A flag that every row has says nothing of any one.
    const table::Column& flags = (*table_)[column.index];
    if (rows == 0 || column.seen.size() == 1 || flags.heading().has_word(table::kRemarkWords)) continue;
    all.add("unknown-flags", fmt::format("{}:{}", table_->path(), first_line),
            fmt::format("{:.40} has flags that spate does not know, in {}: {}. Their values are used as they stand; "
                        "empty any that are faulty, or are totals of several steps",
                        flags.name, counted(static_cast<double>(rows), "row"), fmt::join(unknown, ", ")));
  }
  return all;
}

}  // namespace spate::rain
