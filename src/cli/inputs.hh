// What several commands take from their arguments.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "command.hh"
#include "spate/case/document.hh"
#include "spate/core/error.hh"
#include "spate/formats/date_column.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/scenario_choice.hh"

namespace spate::cli {

/// Nothing if the option is absent. Throws InputError unless it is a number from `min` to `max`.
std::optional<double> number_option(const Arguments& arguments, const std::string& name, double min, double max);
/// The same for one of the library's options, under its flag.
std::optional<double> number_option(const Arguments& arguments, const NumberOption& option);
std::optional<std::string> text_option(const Arguments& arguments, const std::string& name);

std::optional<std::uint64_t> whole_number(std::string_view text);
std::optional<double> plain_number(std::string_view text);

/// One value of --aep. Throws InputError.
double parse_aep(std::string_view text);

/// The error for an option's value that is not what was `expected`.
InputError unexpected(const std::string& name, std::string_view text, std::string_view expected);

template <class Value>
std::optional<Value> word_option(const Arguments& arguments, const std::string& name,
                                 std::optional<Value> (*parse)(std::string_view), std::string_view expected) {
  if (!arguments.has(name)) return std::nullopt;
  if (const std::optional<Value> value = parse(arguments.one(name))) return value;
  throw unexpected(name, arguments.one(name), expected);
}

inline Option date_order_option() {
  return {Option::Kind::value, "--date-order", "ORDER", "dmy, mdy or ymd, for dates that could be read in two ways"};
}
std::optional<DateOrder> date_order_option(const Arguments& arguments);

/// Throws InputError for any of `options`, which mean nothing without `needed`.
void refuse_without(const Arguments& arguments, const std::string& needed, std::initializer_list<const char*> options);

inline Option scenario_option() {
  return {Option::Kind::value, "--scenario", "S", "A scenario's number, from 0, or its label; by default the first"};
}

/// The scenario that --scenario names. A number that is both a place and a label is taken as the place.
ChosenScenario choose_scenario(const Arguments& arguments, std::size_t count,
                               const std::function<std::string(std::size_t)>& label_of);
ChosenScenario choose_scenario(const Arguments& arguments, const Study& study);

/// The case file that the argument `name` gives, with each --set.
CaseDocument case_document(const Arguments& arguments, const std::string& name);

/// The title, and the scenario if there is a choice, in whole lines.
std::string title_lines(std::string_view title, const ChosenScenario& scenario);

/// The case and the files that it reads, which no output may replace.
std::vector<std::filesystem::path> input_paths(const std::filesystem::path& case_path, const Case& input);

void append(Warnings& warnings, const Warnings& more);

}  // namespace spate::cli
