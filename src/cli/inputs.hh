// What several commands take from their arguments.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "command.hh"
#include "spate/case/document.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/formats/date_column.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/scenario_choice.hh"

namespace spate::cli {

/// Each gives nothing if the option is absent. A number is that of one of the library's options, under its flag, and
/// is an InputError unless it is in range.
std::optional<std::string> text_option(const Arguments& arguments, const std::string& name);
std::optional<double> number_option(const Arguments& arguments, const NumberOption& option);
std::optional<int> whole_option(const Arguments& arguments, const NumberOption& option);

std::optional<std::uint64_t> whole_number(std::string_view text);

/// The error for an option's value that is not what was `expected`.
InputError unexpected(const std::string& name, std::string_view text, std::string_view expected);

template <class Value>
std::optional<Value> word_option(const Arguments& arguments, const std::string& name,
                                 std::optional<Value> (*parse)(std::string_view), std::string_view expected) {
  if (!arguments.has(name)) return std::nullopt;
  if (const std::optional<Value> value = parse(arguments.one(name))) return value;
  throw unexpected(name, arguments.one(name), expected);
}

/// The choice that an option's word stands for; nothing if the option is absent. Throws InputError.
template <class Choice>
std::optional<Choice> choice_option(const Arguments& arguments, const std::string& name,
                                    const std::vector<std::pair<std::string_view, Choice>>& choices) {
  if (!arguments.has(name)) return std::nullopt;
  std::vector<std::string_view> words;
  for (const auto& [word, choice] : choices) {
    if (word == arguments.one(name)) return choice;
    words.push_back(word);
  }
  throw unexpected(name, arguments.one(name), either(words));
}

inline Option date_order_option() {
  return {Option::Kind::value, "--date-order", "ORDER", "dmy, mdy or ymd, for dates that could be read in two ways"};
}
std::optional<DateOrder> date_order_option(const Arguments& arguments);

/// Throws InputError for any of `options`, which mean nothing without `needed`.
void refuse_without(const Arguments& arguments, const std::string& needed, std::initializer_list<const char*> options);

/// With the value of --sheet, if any, at the end of the paths that it applies to. Throws InputError.
Arguments with_sheets_in_paths(Arguments arguments, const Command& command);

inline Option scenario_option() {
  return {Option::Kind::value, "--scenario", "S", "A scenario's number, from 0, or its label; by default the first"};
}

/// The case file that the argument `name` gives, with each --set.
CaseDocument case_document(const Arguments& arguments, const std::string& name);

/// The title, and the scenario if there is a choice, in whole lines.
std::string title_lines(std::string_view title, const ChosenScenario& scenario);

}  // namespace spate::cli
