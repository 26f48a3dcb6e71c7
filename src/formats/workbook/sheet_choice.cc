#include "formats/workbook/sheet_choice.hh"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "formats/packed/choice.hh"
#include "formats/table/cells.hh"
#include "formats/table/number.hh"
#include "formats/workbook/sheet_text.hh"
#include "spate/core/error.hh"

namespace spate::workbook {
namespace {

using Tabs = std::vector<const Tab*>;

/// The table readers look no further for their first row of numbers.
constexpr std::size_t kBytesSearched = 1'000'000;

/// It bounds the time of the search. Among more sheets, one table alone is most unlikely.
constexpr std::size_t kMostSheetsSearched = 100;

/// Notes have a number here and there. A table has one below another, or this many in a row.
constexpr std::size_t kNumbersInLoneRow = 3;

/// Judges a sheet's rows in turn.
class TableSearch {
 public:
  bool ends_at(std::string_view line) {
    table::split(line, '\t', cells_);
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      if (table::parse_number(cells_[column])) columns.push_back(column);
    }
    const bool continues = std::ranges::find_first_of(columns, columns_above_) != columns.end();
    columns_above_ = std::move(columns);
    return continues || columns_above_.size() >= kNumbersInLoneRow;
  }

 private:
  table::Cells cells_;
  std::vector<std::size_t> columns_above_;  ///< that hold numbers
};

/// A sheet that cannot be read may be the one that is meant, so it counts.
bool may_hold_table(packed::Zip& zip, const Workbook& book, const Tab& tab) {
  TableSearch search;
  try {
    const std::unique_ptr<text::Source> sheet = sheet_text(zip, book, tab);
    for (std::size_t searched = 0; searched < kBytesSearched;) {
      std::string_view lines = sheet->next();
      if (lines.empty()) break;
      for (std::size_t end = 0; (end = lines.find('\n')) != std::string_view::npos; lines.remove_prefix(end + 1)) {
        if (end > 0 && search.ends_at(lines.substr(0, end))) return true;
        searched += end;
      }
    }
  } catch (const InputError&) {
    return true;
  }
  return false;
}

std::vector<std::string> names_of(const Tabs& tabs) {
  std::vector<std::string> names;
  for (const Tab* tab : tabs) names.push_back(tab->name);
  return names;
}

const Tab& only_table(packed::Zip& zip, const Workbook& book, const Tabs& all) {
  Tabs tabs = all;
  std::erase_if(tabs, [](const Tab* tab) { return tab->hidden || tab->part.empty(); });
  if (tabs.size() > kMostSheetsSearched) {
    packed::ask_for_choice(fault::kAmbiguous, zip.path(), "there are many sheets:", names_of(tabs));
  }
  if (tabs.size() > 1) std::erase_if(tabs, [&](const Tab* tab) { return !may_hold_table(zip, book, *tab); });
  if (tabs.size() == 1) return *tabs.front();
  if (tabs.empty()) {
    packed::ask_for_choice(fault::kTooFew, zip.path(), "no visible sheet has a table of numbers; the sheets are",
                           names_of(all));
  }
  packed::ask_for_choice(fault::kAmbiguous, zip.path(), "several sheets hold tables:", names_of(tabs));
}

}  // namespace

const Tab& choose_sheet(packed::Zip& zip, const Workbook& book, std::string_view choice) {
  Tabs tabs;
  for (const Tab& tab : book.tabs) tabs.push_back(&tab);
  if (tabs.empty()) packed::refuse_damaged(zip.path(), "the workbook lists no sheets");
  std::ranges::stable_sort(tabs, {}, &Tab::hidden);  // so that a number counts the tabs that the user sees
  if (choice.empty()) return only_table(zip, book, tabs);

  const std::optional<std::size_t> chosen = packed::find_choice(names_of(tabs), choice);
  if (chosen && !tabs[*chosen]->part.empty()) return *tabs[*chosen];
  packed::ask_for_choice(fault::kUnknown, zip.path(),
                         fmt::format(fmt::runtime(chosen ? "sheet \"{:.40}\" is a chart; the sheets are"
                                                         : "there is no sheet \"{:.40}\"; the sheets are"),
                                     choice),
                         names_of(tabs));
}

}  // namespace spate::workbook
