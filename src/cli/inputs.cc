#include "inputs.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/core/units.hh"

namespace spate::cli {
namespace {

template <class Number>
std::optional<Number> parsed(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<double> number_option(const Arguments& arguments, const std::string& name, double min, double max) {
  return number_option(arguments, {std::string_view(name).substr(2), min, max});
}

std::optional<double> number_option(const Arguments& arguments, const NumberOption& option) {
  const std::optional<std::string> text = text_option(arguments, flag_for(option.name));
  return text ? std::optional(option.parse(*text)) : std::nullopt;
}

InputError unexpected(const std::string& name, std::string_view text, std::string_view expected) {
  return {fault::kBadValue, name, fmt::format("found \"{:.40}\"; expected {}", text, expected)};
}

std::optional<std::string> text_option(const Arguments& arguments, const std::string& name) {
  return arguments.has(name) ? std::optional(arguments.one(name)) : std::nullopt;
}

std::optional<double> plain_number(std::string_view text) { return parsed<double>(text); }

double parse_aep(std::string_view text) { return kAepOption.parse(text); }

std::optional<DateOrder> date_order_option(const Arguments& arguments) {
  return word_option(arguments, "--date-order", parse_date_order, "dmy, mdy or ymd");
}

std::optional<std::uint64_t> whole_number(std::string_view text) { return parsed<std::uint64_t>(text); }

void refuse_without(const Arguments& arguments, const std::string& needed, std::initializer_list<const char*> options) {
  if (arguments.has(needed)) return;
  for (const char* option : options) {
    if (arguments.has(option))
      throw InputError(fault::kConflict, option, fmt::format("applies only with {}; leave it out", needed));
  }
}

ChosenScenario choose_scenario(const Arguments& arguments, std::size_t count,
                               const std::function<std::string(std::size_t)>& label_of) {
  return spate::choose_scenario(text_option(arguments, "--scenario"), count, label_of);
}

ChosenScenario choose_scenario(const Arguments& arguments, const Study& study) {
  return choose_scenario(arguments, scenario_count(study), [&](std::size_t i) { return label(study, i); });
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

std::vector<std::filesystem::path> input_paths(const std::filesystem::path& case_path, const Case& input) {
  std::vector<std::filesystem::path> paths{case_path};
  for (const InputFile& file : input.files) paths.push_back(case_path.parent_path() / file.path);
  return paths;
}

void append(Warnings& warnings, const Warnings& more) { warnings.add_all(more); }

}  // namespace spate::cli
