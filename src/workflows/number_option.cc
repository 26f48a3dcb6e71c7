#include "spate/workflows/number_option.hh"

#include <fmt/format.h>

#include <charconv>

#include "spate/core/error.hh"

namespace spate {

void NumberOption::check(std::optional<double> value) const {
  if (value) static_cast<void>(parse(fmt::to_string(*value)));
}

double NumberOption::parse(std::string_view text) const {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size() && number >= min && number <= max) return number;
  const std::string range =
      expected.empty() ? fmt::format("a number from {:g} to {:g}", min, max) : std::string(expected);
  throw InputError(fault::kBadValue, option_name(name), fmt::format("found \"{:.40}\"; expected {}", text, range));
}

}  // namespace spate
