#include "inputs.hh"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/formats/sheet_path.hh"

namespace spate::cli {

std::optional<double> number_option(const Arguments& arguments, const NumberOption& option) {
  const std::optional<std::string> text = text_option(arguments, flag_for(option.name));
  return text ? std::optional(option.parse(*text)) : std::nullopt;
}

std::optional<int> whole_option(const Arguments& arguments, const NumberOption& option) {
  const std::optional<double> number = number_option(arguments, option);
  if (!number) return std::nullopt;
  const std::string flag = flag_for(option.name);
  if (whole_number(arguments.one(flag))) return static_cast<int>(*number);
  throw unexpected(flag, arguments.one(flag), option.expected);
}

InputError unexpected(const std::string& name, std::string_view text, std::string_view expected) {
  return {fault::kBadValue, name, fmt::format("found \"{:.40}\"; expected {}", text, expected)};
}

std::optional<std::string> text_option(const Arguments& arguments, const std::string& name) {
  return arguments.has(name) ? std::optional(arguments.one(name)) : std::nullopt;
}

std::optional<DateOrder> date_order_option(const Arguments& arguments) {
  return word_option(arguments, "--date-order", parse_date_order, "dmy, mdy or ymd");
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

void refuse_without(const Arguments& arguments, const std::string& needed, std::initializer_list<const char*> options) {
  if (arguments.has(needed)) return;
  for (const char* option : options) {
    if (arguments.has(option))
      throw InputError(fault::kConflict, option, fmt::format("applies only with {}; leave it out", needed));
  }
}

Arguments with_sheets_in_paths(Arguments arguments, const Command& command) {
  if (!arguments.has("--sheet")) return arguments;
  const std::vector<std::string>& tables = std::ranges::find(command.options, "--sheet", &Option::names)->tables;
  std::vector<std::filesystem::path> paths;
  for (const std::string& name : tables) std::ranges::copy(arguments.all(name), std::back_inserter(paths));
  if (paths.empty()) refuse_without(arguments, either({tables.begin(), tables.end()}), {"--sheet"});
  paths = each_with_sheet(std::move(paths), arguments.one("--sheet"));
  auto path = paths.begin();
  for (const std::string& name : tables) {
    std::vector<std::string> values = arguments.all(name);
    for (std::string& value : values) value = *path++;
    if (!values.empty()) arguments.add(name, std::move(values));
  }
  return arguments;
}

CaseDocument case_document(const Arguments& arguments, const std::string& name) {
  return CaseDocument::from_file(arguments.one(name)).apply(arguments.all("--set"));
}

std::string title_lines(std::string_view title, const ChosenScenario& scenario) {
  std::string text = title.empty() ? "" : printable(title) + '\n';
  if (scenario.count == 1) return text;
  return text + fmt::format("Scenario {} of 0 to {}, \"{}\"\n", scenario.number, scenario.count - 1,
                            printable(scenario.label));
}

}  // namespace spate::cli
