// The options with which commands read a gauge record.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "inputs.hh"
#include "spate/core/text.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/screening.hh"

namespace spate::cli {

inline Option record_option() {
  return {Option::Kind::positional, "RECORD", "", "A table of times, rain and flow: CSV, text or USGS RDB"};
}

/// A command's options, with those of the record between `before` and `after`: the columns, their units, and how times,
/// gaps and suspect values are taken.
std::vector<Option> with_record_options(std::vector<Option> before, const std::vector<Option>& after);

/// RECORD and those options, with --year-start and --max-missing if the command has them. Throws InputError.
RecordSource record_source(const Arguments& arguments);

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

/// As `number_option`, for a whole number.
std::optional<int> whole_option(const Arguments& arguments, const NumberOption& option);

}  // namespace spate::cli
