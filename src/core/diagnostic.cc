#include "spate/core/diagnostic.hh"

#include <algorithm>
#include <utility>

#include "spate/core/bytes.hh"

namespace spate {
namespace {

/// An option's name stands between two invisible characters, so a program that prints it as it is shows the name alone.
constexpr std::string_view kOptionStart = "\u2063";
constexpr std::string_view kOptionEnd = "\u2064";

std::string spell_options(std::string_view text, const OptionSpelling& spelling) {
  std::string spelled;
  for (;;) {
    const std::size_t start = text.find(kOptionStart);
    const std::size_t end = text.find(kOptionEnd, start);
    if (end == std::string_view::npos) return spelled.append(text);
    const std::size_t name = start + kOptionStart.size();
    spelled.append(text.substr(0, start)).append(spelling(text.substr(name, end - name)));
    text.remove_prefix(end + kOptionEnd.size());
  }
}

std::string library_spelling(std::string_view option) { return "`" + std::string(option) + "`"; }

}  // namespace

std::string option_name(std::string_view option) { return std::string(kOptionStart).append(option).append(kOptionEnd); }

Diagnostic::Diagnostic(std::string_view code, std::string place, std::string text)
    : code_(code), place_(std::move(place)), text_(std::move(text)) {}

std::string Diagnostic::place() const { return spell_options(place_, library_spelling); }

std::string Diagnostic::text() const { return spell_options(text_, library_spelling); }

std::string Diagnostic::line() const { return place_.empty() ? text() : place() + ": " + text(); }

Diagnostic Diagnostic::spelled(const OptionSpelling& spelling) const {
  return {code_, spell_options(place_, spelling), spell_options(text_, spelling)};
}

Diagnostic Diagnostic::at(std::string place) const { return {code_, std::move(place), text_}; }

Diagnostic Diagnostic::followed_by(std::string_view more) const { return {code_, place_, text_ + std::string(more)}; }

void Diagnostic::write(ByteWriter& out) const {
  for (const std::string* part : {&code_, &place_, &text_}) out.put_text(*part);
}

Diagnostic Diagnostic::read(ByteReader& in) {
  const std::string code = in.get_text();
  std::string place = in.get_text();
  return {code, std::move(place), in.get_text()};
}

void Warnings::add(const Diagnostic& warning) { by_line_.insert_or_assign(emplace_back(warning.line()), warning); }

void Warnings::add(std::string_view code, std::string place, std::string text) {
  add(Diagnostic(code, std::move(place), std::move(text)));
}

void Warnings::add_all(const Warnings& more) {
  for (const Diagnostic& warning : more.values()) add(warning);
}

std::vector<Diagnostic> Warnings::values() const {
  std::vector<Diagnostic> all;
  for (const std::string& line : *this) {
    const auto known = by_line_.find(line);
    all.push_back(known != by_line_.end() ? known->second : Diagnostic(kUncoded, "", line));
  }
  return all;
}

bool Warnings::has(std::string_view code) const { return std::ranges::count(values(), code, &Diagnostic::code) > 0; }

Warnings Warnings::spelled(const OptionSpelling& spelling) const {
  Warnings copy;
  for (const Diagnostic& warning : values()) copy.add(warning.spelled(spelling));
  return copy;
}

}  // namespace spate
