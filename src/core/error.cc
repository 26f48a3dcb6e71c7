#include "spate/core/error.hh"

#include <utility>

namespace spate {
namespace {

std::vector<Diagnostic> uncoded(const std::vector<Problem>& problems) {
  std::vector<Diagnostic> faults;
  for (const auto& [where, message] : problems) faults.emplace_back(kUncoded, where, message);
  return faults;
}

}  // namespace

InputError::InputError(std::string_view code, std::string place, std::string text)
    : InputError(std::vector{Diagnostic(code, std::move(place), std::move(text))}) {}

InputError::InputError(const std::vector<Problem>& problems) : InputError(uncoded(problems)) {}

InputError::InputError(std::string where, std::string message)
    : InputError(kUncoded, std::move(where), std::move(message)) {}

InputError InputError::spelled(const OptionSpelling& spelling) const {
  std::vector<Diagnostic> copies;
  for (const Diagnostic& each : faults_) copies.push_back(each.spelled(spelling));
  return InputError(std::move(copies));
}

std::string InputError::lines(const std::vector<Diagnostic>& faults) {
  std::string text;
  for (const Diagnostic& each : faults) text += (text.empty() ? "" : "\n") + each.line();
  return text;
}

}  // namespace spate
