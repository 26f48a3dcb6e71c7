#include "case/report.hh"

#include <fmt/format.h>

#include <algorithm>

#include "case/wording.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostEntries = 100;
constexpr std::ptrdiff_t kMostPerKey = 5;

}  // namespace

std::string Report::where(Place place, std::string_view key) const {
  const std::string subject = (place.source == Source::sweep ? "sweep of " : "") + excerpt(key);
  if (place.line > 0) return fmt::format("{}:{}: {}", file_, place.line, subject);
  return place.source == Source::file ? fmt::format("{}: {}", file_, subject) : "--set " + subject;
}

bool Report::add(std::vector<Entry>& entries, Entry entry) {
  const auto same = [&](const Entry& old) {
    // Each value of a sweep may stand on a line of its own, and is then a new place for the same problem.
    const bool swept = entry.key.starts_with("sweep of ") && old.key == entry.key;
    return old.problem.message == entry.problem.message && (swept || old.problem.where == entry.problem.where);
  };
  if (std::ranges::any_of(entries, same)) return true;
  if (entries.size() >= kMostEntries || std::ranges::count(entries, entry.key, &Entry::key) >= kMostPerKey) {
    return false;
  }
  entries.push_back(std::move(entry));
  return true;
}

void Report::problem(Place place, std::string_view key, std::string message) {
  std::string subject = fmt::format("{}{}", place.source == Source::sweep ? "sweep of " : "", key);
  left_out_ |= !add(problems_, {place.line, std::move(subject), {where(place, key), std::move(message)}});
}

void Report::problems(const InputError& error) {
  for (const Problem& problem : error.problems()) left_out_ |= !add(problems_, {0, problem.where, problem});
}

void Report::warn(Place place, std::string_view key, std::string_view message) {
  add(warnings_, {place.line, std::string(key), {where(place, key), std::string(message)}});
}

std::string Report::first_problem() const {
  if (problems_.empty()) return "";
  constexpr std::string_view kSwept = "sweep of ";
  const Entry& first = problems_.front();
  return first.key.substr(first.key.starts_with(kSwept) ? kSwept.size() : 0) + ": " + first.problem.message;
}

bool Report::full() const { return problems_.size() >= kMostEntries; }

void Report::throw_problems() const {
  if (problems_.empty()) return;
  std::vector<Entry> entries = problems_;
  std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return std::pair(entry.line == 0, entry.line); });
  std::vector<Problem> all;
  all.reserve(entries.size() + 1);
  for (Entry& entry : entries) all.push_back(std::move(entry.problem));
  if (left_out_) all.push_back({file_, "more problems like these are not shown"});
  throw InputError(std::move(all));
}

Warnings Report::warnings() const {
  std::vector<std::string> lines;
  lines.reserve(warnings_.size());
  for (const Entry& entry : warnings_) lines.push_back(entry.problem.where + ": " + entry.problem.message);
  return lines;
}

}  // namespace spate::case_file
