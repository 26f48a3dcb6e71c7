#include "case/report.hh"

#include <fmt/format.h>

#include <algorithm>

#include "case/wording.hh"

namespace spate::case_file {
namespace {

/// More than a user reads before mending the first few, in all and for one key.
constexpr std::size_t kMostEntries = 100;
constexpr std::ptrdiff_t kMostPerKey = 5;

}  // namespace

std::string Report::where(Place place, std::string_view key) const {
  const std::string subject = (place.source == Source::sweep ? "sweep of " : "") + excerpt(key);
  if (place.line > 0) return fmt::format("{}:{}: {}", file_, place.line, subject);
  if (place.source == Source::setting && place.option != nullptr) return option_name(place.option);
  const bool is_set = place.source == Source::setting || place.option != nullptr;
  return (is_set ? option_name("set") + " " : file_ + ": ") + subject;
}

bool Report::add(std::vector<Entry>& entries, Entry entry) {
  const auto same_key = [&](const Entry& old) { return old.key == entry.key && old.swept == entry.swept; };
  const std::string text = entry.diagnostic.text();
  const auto same = [&](const Entry& old) {
    // Each value of a sweep may stand on a line of its own, and is then a new place for the same problem.
    return old.diagnostic == entry.diagnostic || (entry.swept && same_key(old) && old.diagnostic.text() == text);
  };
  if (std::ranges::any_of(entries, same)) return true;
  if (entries.size() >= kMostEntries || std::ranges::count_if(entries, same_key) >= kMostPerKey) return false;
  entries.push_back(std::move(entry));
  return true;
}

void Report::problem(std::string_view code, Place place, std::string_view key, std::string message) {
  left_out_ |= !add(
      problems_,
      {place.line, std::string(key), place.source == Source::sweep, {code, where(place, key), std::move(message)}});
}

void Report::problems(const std::vector<Diagnostic>& faults) {
  for (const Diagnostic& each : faults) left_out_ |= !add(problems_, {0, each.place(), false, each});
}

void Report::warn(std::string_view code, Place place, std::string_view key, std::string message) {
  add(warnings_, {place.line, std::string(key), false, {code, where(place, key), std::move(message)}});
}

std::string Report::first_problem() const {
  return problems_.empty() ? "" : problems_.front().diagnostic.at(problems_.front().key).line();
}

bool Report::full() const { return problems_.size() >= kMostEntries; }

std::vector<Diagnostic> Report::faults() const {
  std::vector<Entry> entries = problems_;
  std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return std::pair(entry.line == 0, entry.line); });
  std::vector<Diagnostic> all;
  all.reserve(entries.size() + 1);
  for (Entry& entry : entries) all.push_back(std::move(entry.diagnostic));
  if (left_out_) all.emplace_back(fault::kTooLarge, file_, "more problems like these are not shown");
  return all;
}

void Report::throw_problems() const {
  if (has_problems()) throw InputError(faults());
}

Warnings Report::warnings() const {
  Warnings all;
  for (const Entry& entry : warnings_) all.add(entry.diagnostic);
  return all;
}

}  // namespace spate::case_file
