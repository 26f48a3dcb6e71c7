#include "formats/columns/row_picker.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

using LabelRole = Labels::Role;

constexpr std::size_t kMostGroups = 100'000;  ///< each is judged once, and remembered
constexpr std::size_t kLabelsListed = 10;

}  // namespace

/// Spreadsheets drop the zeros in front of a station's number, and the USGS now writes its own name there.
bool same_label(std::string_view one, std::string_view other) {
  const auto key = [](std::string_view text) {
    if (text.starts_with("USGS-")) text.remove_prefix(5);
    return column_key(text.substr(std::min(text.find_first_not_of('0'), text.size())));
  };
  return key(one) == key(other);
}

RowPicker::RowPicker(const DataTable& table, Labels labels, Wanted wanted, std::size_t column, bool by_label)
    : table_(&table),
      wanted_(std::move(wanted)),
      choice_(std::move(labels.choice)),
      labels_(std::move(labels.columns)),
      by_label_(by_label) {
  // Of several columns of units, a column's own is the next, or else one that names its quantity.
  const auto units = std::ranges::count(labels_, LabelRole::unit, &Labels::Label::role);
  std::erase_if(labels_, [&](const Labels::Label& label) {
    const auto quantity = table[label.column].heading().quantity();
    const bool of_another = quantity ? quantity != wanted_.quantity : units > 1 && label.column != column + 1;
    return label.role == LabelRole::unit && !label.wanted && of_another;
  });
  if (!labels_.empty()) first_notes_ = table.notes();
}

/// A number may be a USGS parameter code, or be explained in a title: "Discharge (m3/s) (PARAM = 1) and Level…".
Heading RowPicker::read_label(const Labels::Label& label, const std::string& cell) const {
  if (label.role == LabelRole::unit) {
    Heading unit = read_heading(fmt::format("({})", cell));
    unit.text = cell;
    return unit;
  }
  if (!parse_number(cell) || label.role != LabelRole::parameter) return read_heading(cell);
  const std::string key = column_key((*table_)[label.column].name), mark = fmt::format(" = {})", cell);
  for (const Statement& note : first_notes_) {
    const std::string_view text = note.heading.text;
    const std::size_t end = text.find(mark), start = text.rfind('(', end);
    if (end == std::string_view::npos || start > end || column_key(text.substr(start, end - start)) != key) continue;
    const std::string_view before = text.substr(0, start);
    return read_heading(before.substr(before.rfind(") and ") + 1), TextKind::note);
  }
  return read_heading(fmt::format("{:0>5}", cell));
}

bool RowPicker::fits(const Labels::Label& label, const std::string& cell) const {
  if (label.wanted) return same_label(cell, *label.wanted);
  if (label.role == LabelRole::station || label.role == LabelRole::station_name) return true;
  if (by_label_ && label.role == LabelRole::parameter && same_label(cell, *wanted_.name)) return true;
  const Heading said = read_label(label, cell);
  if (said.unit && !wanted_.suits(*said.unit)) return false;
  if (label.role == LabelRole::unit) return true;
  const bool is_greatest = said.has(Term::maximum);
  const bool of_other_statistic = wanted_.peaks ? said.has(Term::mean) && !is_greatest : is_greatest;
  if (is_least(said) || of_other_statistic) return false;
  if (label.role == LabelRole::statistic) return true;
  if (said.quantity())
    return said.quantity() == wanted_.quantity ||
           (said.has(Term::rain) && wanted_.quantity == Term::rain && !said.has(Term::duration));
  // A label that is not understood gives way to one that is.
  const std::vector<std::string>& samples = (*table_)[label.column].samples;
  return by_label_ || std::ranges::none_of(std::set(samples.begin(), samples.end()), [&](const std::string& other) {
           return read_label(label, other).quantity() == wanted_.quantity;
         });
}

bool RowPicker::takes() {
  // An empty label is that of the row above, as under a spreadsheet's merged cells.
  bool changed = current_.size() != labels_.size();
  current_.resize(labels_.size());
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const std::string_view cell = table_->cell(labels_[i].column);
    if (cell == current_[i] || (!labels_[i].wanted && (cell.empty() || cell == "NA"))) continue;
    current_[i] = cell;
    changed = true;
  }
  if (changed) {
    const auto [entry, is_new] = groups_.try_emplace(current_, false);
    if (groups_.size() > kMostGroups)
      throw InputError(fault::kTooLarge, table_->where(),
                       fmt::format("too many series: the limit for a table is {}", kMostGroups));
    if (is_new) entry->second = is_wanted(current_);
    takes_current_ = entry->second;
  }
  return takes_current_;
}

bool RowPicker::is_wanted(const Cells& cells) {
  bool named = !by_label_, at_station = !choice_.station;
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const bool of_station = labels_[i].role == LabelRole::station || labels_[i].role == LabelRole::station_name;
    named = named || same_label(cells[i], *wanted_.name) || same_label(read_heading(cells[i]).name(), *wanted_.name);
    at_station = at_station || (of_station && same_label(cells[i], *choice_.station));
  }
  for (std::size_t i = 0; i < labels_.size() && named && at_station; ++i) named = fits(labels_[i], cells[i]);
  if (!named || !at_station) return false;
  if (!chosen_) chosen_ = cells;
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    if (labels_[i].role == LabelRole::station_name || same_label(cells[i], (*chosen_)[i])) continue;
    if (labels_[i].role == LabelRole::unit && parse_unit(cells[i]) && parse_unit(cells[i]) == parse_unit((*chosen_)[i]))
      continue;
    if (!rival_) rival_ = {i, table_->line()};
    return false;
  }
  return true;
}

/// `"A", "B" under "station"`.
std::string RowPicker::listed(std::size_t label) const {
  std::vector<std::string> cells;
  for (const auto& [labels, taken] : groups_) {
    if (cells.size() < kLabelsListed && std::ranges::count(cells, labels[label]) == 0) cells.push_back(labels[label]);
  }
  return fmt::format("{:.400}{} under \"{:.40}\"", fmt::format("\"{}\"", fmt::join(cells, "\", \"")),
                     cells.size() == kLabelsListed ? " and perhaps more" : "", (*table_)[labels_[label].column].name);
}

void RowPicker::refuse_choice() const {
  if (rival_) {
    const auto [i, line] = *rival_;
    const std::string place = fmt::format("{}:{}", table_->path(), line);
    if (labels_[i].role == LabelRole::station) {
      throw InputError(fault::kAmbiguous, place,
                       fmt::format("found several stations: {}. Choose one with {}", listed(i), choice_.station_name));
    }
    throw InputError(fault::kAmbiguous, place,
                     fmt::format("found several series: {}. Choose one, as with {} \"{:.40}={:.40}\"", listed(i),
                                 choice_.where_name, (*table_)[labels_[i].column].name, (*chosen_)[i]));
  }
  const auto station =
      static_cast<std::size_t>(std::ranges::find(labels_, LabelRole::station, &Labels::Label::role) - labels_.begin());
  const auto has_station = [&](const auto& group) {
    return std::ranges::any_of(group.first, [&](const auto& cell) { return same_label(cell, *choice_.station); });
  };
  if (choice_.station && std::ranges::none_of(groups_, has_station)) {
    throw InputError(fault::kUnknown, table_->header_place(),
                     fmt::format("found no station \"{:.40}\"; the file has {}", *choice_.station, listed(station)));
  }
  std::vector<std::string> lists;
  for (std::size_t i = 0; i < labels_.size(); ++i) lists.push_back(listed(i));
  std::string sought = by_label_ ? fmt::format("no column or rows of \"{:.40}\"", *wanted_.name)
                                 : fmt::format("no rows of {}", wanted_.noun());
  if (choice_.station) sought += fmt::format(" at station \"{:.40}\"", *choice_.station);
  throw InputError(fault::kUnknown, table_->header_place(),
                   fmt::format("found {}; {}, and the rows have {}. Choose them with {} or {} COLUMN=VALUE", sought,
                               table_->listed(), fmt::join(lists, "; "), wanted_.name_option, choice_.where_name));
}

RowPicker::Picked RowPicker::finish() const {
  if (!labels_.empty() && (rival_ || !chosen_)) refuse_choice();
  Picked picked{.by_label = by_label_};
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const std::string& cell = (*chosen_)[i];
    const Column& labelled = (*table_)[labels_[i].column];
    if (labels_[i].role == LabelRole::station) picked.station = cell;
    if (labels_[i].role == LabelRole::parameter || (by_label_ && same_label(cell, *wanted_.name)))
      picked.label += (picked.label.empty() ? "" : ", ") + cell;
    if (labels_[i].role != LabelRole::parameter && labels_[i].role != LabelRole::unit) continue;
    picked.statements.push_back(
        {read_label(labels_[i], cell), fmt::format("the column {:.40}", labelled.name), labelled.statements[0].place});
  }
  return picked;
}

}  // namespace spate::table
