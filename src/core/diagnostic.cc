#include "spate/core/diagnostic.hh"

#include <algorithm>
#include <utility>

#include "spate/core/bytes.hh"

namespace spate {
namespace {

/// An option's name stands between two bytes that UTF-8 never has.
constexpr char kOptionStart = '\xFE';
constexpr char kOptionEnd = '\xFF';
constexpr std::string_view kOptionLetters = "abcdefghijklmnopqrstuvwxyz0123456789_";

std::string spell_options(std::string_view text, const OptionSpelling& spelling) {
  std::string spelled;
  for (;;) {
    const std::size_t start = text.find(kOptionStart);
    const std::size_t end = text.find_first_not_of(kOptionLetters, start + 1);
    if (start == std::string_view::npos || end == std::string_view::npos) return spelled.append(text);
    const bool is_option = text[end] == kOptionEnd && end > start + 1;  // and not a path in another encoding
    spelled += text.substr(0, is_option ? start : end);
    if (is_option) spelled += spelling(text.substr(start + 1, end - start - 1));
    text.remove_prefix(is_option ? end + 1 : end);
  }
}

std::string library_spelling(std::string_view option) { return "`" + std::string(option) + "`"; }

}  // namespace

std::string option_name(std::string_view option) { return kOptionStart + std::string(option) + kOptionEnd; }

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
