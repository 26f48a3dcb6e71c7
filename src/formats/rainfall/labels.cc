#include "formats/rainfall/labels.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/table/number.hh"
#include "spate/core/units.hh"

namespace spate::rainfall {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// The numbers in a label. Empty if one of them is unclear.
std::vector<double> numbers_in(std::string_view label, DecimalMark decimal) {
  if (const auto bare = table::parse_number(label); bare && !bare->ambiguous) return {bare->value};
  std::vector<double> numbers;
  for (std::size_t at = label.find_first_of(kDigits); at != std::string_view::npos; at = label.find_first_of(kDigits)) {
    if (at > 0 && label[at - 1] == '.') --at;
    label.remove_prefix(at);
    std::string_view text = label.substr(0, label.find_first_not_of("0123456789.,"));
    label.remove_prefix(text.size());
    if (text.ends_with(',')) text.remove_suffix(1);
    const auto number = table::parse_number(text);
    if (!number) return {};
    const bool thousands = number->ambiguous && number->mark != decimal.mark;
    // Nobody writes "1 in 2" as "1 in 2,000".
    if (thousands && !decimal.named && !(numbers == std::vector{1.0} && text.ends_with("000"))) return {};
    numbers.push_back(thousands ? std::round(number->value * 1000) : number->value);
  }
  return numbers;
}

std::optional<double> ari_of_aep(double aep) {
  if (!(aep > 0 && aep < 1)) return std::nullopt;
  return ari_from_aep(aep);
}

}  // namespace

std::string advice_on_mark(std::string_view text, DecimalMark decimal) {
  if (!numbers_in(text, decimal).empty() || numbers_in(text, {decimal.mark, true}).empty()) return "";
  return "; its mark could set off decimals or thousands, so start the file with the line \"# decimal = comma\" or "
         "\"# decimal = point\"";
}

void Words::add(std::string_view text) {
  const auto end_word = [&] {
    if (text_.back() != ' ') text_ += ' ';
  };
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i] >= 'A' && text[i] <= 'Z' ? static_cast<char>(text[i] - 'A' + 'a') : text[i];
    if (c >= 'a' && c <= 'z') {
      text_ += c;
      continue;
    }
    if ((c == ')' || c == ']') && text_.ends_with(" in") && i >= 3 && (text[i - 3] == '(' || text[i - 3] == '[')) {
      text_ += "ches";
    }
    end_word();
    if (c == '/') text_ += "per ";
    if (c == '%') text_ += "percent ";
  }
  end_word();
  text_ += "| ";
}

bool Words::has(std::string_view phrase) const { return text_.find(fmt::format(" {} ", phrase)) != std::string::npos; }

bool Words::has_any(std::initializer_list<std::string_view> phrases) const {
  return std::ranges::any_of(phrases, [&](std::string_view phrase) { return has(phrase); });
}

std::optional<RainUnit> rain_unit(const Words& words) {
  bool mm = false;
  bool inches = false;
  bool per_hour = false;
  for (const std::string_view name : {"mm", "millimeters", "millimetres", "inch", "inches", "in"}) {
    const auto followed_by = [&](std::initializer_list<std::string_view> ends) {
      return std::ranges::any_of(ends,
                                 [&](std::string_view end) { return words.has(fmt::format("{} {}", name, end)); });
    };
    if (followed_by({"per min", "per minute", "per day", "per d", "per s"})) return std::nullopt;
    // "in" is also a preposition, as in "duration in h" and "1 in 200".
    const bool rate = followed_by({"per h", "per hr", "per hour"}) ||
                      (name == "in" ? words.has("intensity in h") : followed_by({"h", "hr"}));
    const bool named =
        name == "in" ? words.has_any({"depth in |", "depths in |", "rainfall in |", "rain in |"}) : words.has(name);
    if (rate || named) (name.starts_with('m') ? mm : inches) = true;
    per_hour = per_hour || rate;
  }
  const bool depths = words.has_any({"depth", "depths"});
  const bool intensities = words.has_any({"intensity", "intensities"});
  if (mm == inches || (depths != intensities && intensities != per_hour)) return std::nullopt;
  return RainUnit{mm ? 1 : 25.4, per_hour};
}

std::optional<double> unit_minutes(const Words& words) {
  const bool minutes = words.has_any({"min", "mins", "minute", "minutes"});
  const bool hours = words.has_any({"h", "hr", "hrs", "hour", "hours"});
  const bool days = words.has_any({"d", "day", "days"});
  if (int{minutes} + int{hours} + int{days} != 1) return std::nullopt;
  if (minutes) return 1;
  return hours ? 60 : 1440;
}

std::optional<double> duration_h(std::string_view label, std::optional<double> column_minutes, DecimalMark decimal) {
  if (const auto bare = table::parse_number(label)) {
    if (!column_minutes) return std::nullopt;
    if (!bare->ambiguous || bare->mark == decimal.mark) return bare->value * *column_minutes / 60;
    // 1,440 minutes are a day, since no table lists 1.44 minutes; but 9,000 may be 9.
    const double whole = std::round(bare->value * 1000);
    const bool quarter_days = *column_minutes == 1 && std::fmod(whole, 360) == 0 && std::fmod(whole, 500) != 0;
    if (!decimal.named && !quarter_days) return std::nullopt;
    return whole * *column_minutes / 60;
  }
  const std::vector<double> numbers = numbers_in(label, decimal);
  const auto minutes = unit_minutes(Words(label));
  if (numbers.size() != 1 || !minutes || label.starts_with('-')) return std::nullopt;
  return numbers[0] * *minutes / 60;
}

Scale scale_of(const Words& words) {
  const bool ari = words.has_any({"ari", "average recurrence interval"});
  const bool aep = words.has_any({"aep", "annual exceedance probability"});
  if (ari == aep) return Scale::unknown;
  if (ari) return Scale::ari;
  if (words.has("aep in")) return words.has("aep in percent") ? Scale::percent : Scale::unknown;
  return words.has("percent") ? Scale::percent : Scale::aep;
}

std::optional<double> ari_years(std::string_view label, Scale scale, DecimalMark decimal) {
  const Words words(label);
  const std::vector<double> numbers = numbers_in(label, decimal);
  if (numbers.empty() || numbers.size() > 2 || label.starts_with('-') || unit_minutes(words).value_or(60) != 60) {
    return std::nullopt;
  }
  if (const Scale own = scale_of(words); own != Scale::unknown) scale = own;
  const double n = numbers.back();
  const bool in_years = words.has_any({"y", "yr", "yrs", "year", "years"});
  if (numbers.size() == 2) {
    const bool ratio = words.has_any({"in", "per"}) || label.find(':') != std::string_view::npos;
    if (numbers[0] != 1 || !ratio) return std::nullopt;
    if (scale == Scale::ari) return n;
    return in_years && scale == Scale::unknown ? std::nullopt : ari_of_aep(1 / n);
  }
  if (words.has("ey")) return 1 / n;
  if (words.has("percent") || (scale == Scale::percent && !in_years)) return ari_of_aep(n / 100);
  if (scale == Scale::ari) return n;
  if (scale == Scale::one_in) return ari_of_aep(1 / n);
  return scale == Scale::aep && !in_years ? ari_of_aep(n) : std::nullopt;
}

}  // namespace spate::rainfall
