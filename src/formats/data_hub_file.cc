#include "spate/formats/data_hub_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/table/cells.hh"
#include "formats/table/number.hh"
#include "formats/text/marker.hh"
#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/formats/table.hh"
#include "spate/formats/text.hh"

namespace spate {
namespace {

constexpr FileLimit kLimit{"Data Hub download", 10'000'000};
constexpr std::size_t kMostHubRows = 1000;
constexpr std::ptrdiff_t kMostHubCells = 20'000;  ///< a spreadsheet may pad a row to 16,384
constexpr std::size_t kMostPathways = 50;

struct HubRow {
  std::string where;
  table::Cells cells;
  char named_mark = 0;  ///< of a line like "# decimal = comma" above it
};
using HubRows = std::vector<HubRow>;
/// By the tag's column_key.
using Sections = std::map<std::string, HubRows>;

/// The Hub writes commas; a spreadsheet that saves the file again may not.
table::Cells cells_of(std::string_view line, const std::string& where) {
  const std::size_t other = line.find_first_of("\t;");
  const char separator = other == std::string_view::npos ? ',' : line[other];
  if (std::ranges::count(line, separator) >= kMostHubCells) {
    throw InputError(fault::kTooLarge, where, fmt::format("too many cells: the limit for a row is {}", kMostHubCells));
  }
  table::Cells cells;
  table::split(line, separator, cells);
  cells.resize(table::filled_width(cells));
  return cells;
}

/// Only a column that is empty in the whole section goes, so that a hole never moves a value to another heading.
void drop_empty_columns(HubRows& rows) {
  std::vector<bool> used(kMostHubCells);
  for (const HubRow& row : rows) {
    for (std::size_t j = 0; j < row.cells.size(); ++j) used[j] = used[j] || !row.cells[j].empty();
  }
  for (HubRow& row : rows) {
    table::Cells kept;
    for (std::size_t j = 0; j < row.cells.size(); ++j) {
      if (used[j]) kept.push_back(std::move(row.cells[j]));
    }
    row.cells = std::move(kept);
  }
}

/// The line from its first word, past empty cells and a quote.
std::string_view from_first_word(std::string_view line) {
  line = table::trim(line);
  return line.substr(std::min(line.find_first_not_of(",;\t \""), line.size()));
}

/// The key of a line like "[LOSSES]". Empty for any other line.
std::string tag_of(std::string_view line) {
  line = from_first_word(line);
  const std::size_t close = line.find(']');
  return line.starts_with('[') && close != std::string_view::npos ? column_key(line.substr(1, close - 1)) : "";
}

/// False if the line is no comment. One like "# decimal = comma" sets `named_mark`.
bool read_comment(std::string_view line, char& named_mark) {
  line = table::trim(line);
  if (!line.starts_with('#') && !line.starts_with("\"#")) return false;
  if (const char mark = text::decimal_mark_named_by(line)) named_mark = mark;
  return true;
}

void add_row(std::string_view line, const std::string& where, char named_mark, HubRows& rows) {
  if (table::Cells cells = cells_of(line, where); !cells.empty()) rows.push_back({where, std::move(cells), named_mark});
  if (rows.size() > kMostHubRows)
    throw InputError(fault::kTooLarge, where, fmt::format("a section has at most {} rows", kMostHubRows));
}

/// The rows of the sections that are used here. Each runs up to the next tag.
Sections read_sections(LineReader& lines, const std::string& path) {
  Sections sections;
  HubRows* open = nullptr;
  bool started = false;
  bool ended = false;
  bool in_patterns = false;
  char named_mark = 0;
  for (std::string line; lines.next(line);) {
    const auto where = [&] { return fmt::format("{}:{}", path, lines.line_number()); };
    const std::string tag = tag_of(line);
    if (tag.empty()) {
      if (!read_comment(line, named_mark) && open != nullptr) add_row(line, where(), named_mark, *open);
      continue;
    }
    open = nullptr;
    started = started || tag == "starttxt";
    ended = ended || tag == "endtxt";
    if (tag == "startpatterns" || tag == "endpatterns") in_patterns = tag == "startpatterns";
    if (tag == "longarf" || tag == "losses" || tag == "temperaturechanges" || tag == "burstil") {
      if (sections.contains(tag)) {
        throw InputError(fault::kAmbiguous, where(),
                         fmt::format("found {} twice; give the download of one site", excerpt(line)));
      }
      open = &sections[tag];
    }
  }
  if (!started) {
    throw InputError(fault::kMalformed, path,
                     "this is not an ARR Data Hub download, as it has no line [STARTTXT]; give the text file from "
                     "the Data Hub's results page. A table of rainfall goes in storm.depth.file");
  }
  if (!ended || in_patterns) {
    throw InputError(fault::kMalformed, fmt::format("{}:{}", path, lines.line_number()),
                     fmt::format("the download is cut short: it ends before {}; download it again",
                                 ended ? "[ENDPATTERNS]" : "[ENDTXT]"));
  }
  for (auto& [tag, rows] : sections) drop_empty_columns(rows);
  return sections;
}

/// No value here reaches the thousands but a year, so a comma is a decimal mark unless the file says otherwise.
double number_at(const HubRow& row, std::size_t column, double min, double max) {
  auto number = table::parse_number(row.cells[column]);
  if (number && number->mark != 0 && row.named_mark != 0 && number->mark != row.named_mark) {
    if (!number->ambiguous) {
      throw InputError(fault::kConflict, row.where,
                       fmt::format("found \"{}\", but the file's line \"# decimal\" names the other mark",
                                   excerpt(row.cells[column])));
    }
    number->value = std::round(number->value * 1000);
  }
  if (number && number->value >= min && number->value <= max) return number->value;
  throw InputError(fault::kBadValue, row.where,
                   fmt::format("found \"{}\" in column {}; expected a number from {} to {}", excerpt(row.cells[column]),
                               column + 1, min, max));
}

void expect_width(const HubRow& row, std::size_t width) {
  if (row.cells.size() == width) return;
  throw InputError(fault::kMalformed, row.where, fmt::format("found {} cells; expected {}", row.cells.size(), width));
}

/// The row of a name and its value. Null if there is none, or its value is empty.
const HubRow* named(const HubRows& rows, std::string_view name) {
  const std::string key = column_key(name);
  const HubRow* found = nullptr;
  for (const HubRow& row : rows) {
    if (row.cells.size() < 2 || column_key(row.cells[0]) != key) continue;
    if (found != nullptr)
      throw InputError(fault::kAmbiguous, row.where, fmt::format("found \"{}\" twice; expected it once", name));
    expect_width(row, 2);
    found = &row;
  }
  return found;
}

void read_reduction(const HubRows& rows, DataHubFile& file) {
  if (rows.empty()) return;
  if (const HubRow* zone = named(rows, "Zone")) file.region = excerpt(zone->cells[1]);
  Arr2019Reduction reduction;
  for (std::size_t i = 0; i < reduction.coefficients.size(); ++i) {
    const std::string_view letter = std::string_view("abcdefghi").substr(i, 1);
    const HubRow* row = named(rows, letter);
    if (row == nullptr) {
      throw InputError(fault::kMissing, rows.front().where,
                       fmt::format("[LONGARF] lacks the coefficient {}; expected a to i", letter));
    }
    reduction.coefficients[i] = number_at(*row, 1, -1, 1);
  }
  file.reduction = reduction;
}

/// A site without an estimate has a code in its place, which is an error only if the loss is wanted.
std::optional<double> read_loss(const HubRows& rows, std::string_view name) {
  const HubRow* row = named(rows, name);
  if (row == nullptr) return std::nullopt;
  const auto number = table::parse_number(row->cells[1]);
  if (!number || number->value < 0) return std::nullopt;
  return number_at(*row, 1, 0, 500);
}

void read_warming(const HubRows& rows, DataHubFile& file) {
  if (rows.size() < 2) return;
  const table::Cells& header = rows.front().cells;
  if (header.size() > kMostPathways + 1)
    throw InputError(fault::kTooLarge, rows.front().where, fmt::format("expected at most {} pathways", kMostPathways));
  for (std::size_t j = 1; j < header.size(); ++j) file.pathways.push_back({.name = excerpt(header[j])});
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
    expect_width(*row, header.size());
    const double year = number_at(*row, 0, 1850, 2500);
    if (!file.years.empty() && year <= file.years.back()) {
      throw InputError(fault::kBadValue, row->where,
                       fmt::format("found {} after {}; the years must rise", year, file.years.back()));
    }
    file.years.push_back(year);
    for (std::size_t j = 1; j < header.size(); ++j)
      file.pathways[j - 1].warming_c.push_back(number_at(*row, j, -10, 15));
  }
}

}  // namespace

DataHubFile read_data_hub_file(const std::filesystem::path& path) {
  LineReader lines(path, kLimit);
  Sections sections = read_sections(lines, path.string());
  DataHubFile file{.initial_mm = read_loss(sections["losses"], "Storm Initial Losses (mm)"),
                   .continuing_mm_h = read_loss(sections["losses"], "Storm Continuing Losses (mm/h)"),
                   .has_burst_losses = sections.contains("burstil"),
                   .sha256 = lines.sha256(),
                   .warnings = lines.warnings()};
  read_reduction(sections["longarf"], file);
  read_warming(sections["temperaturechanges"], file);
  return file;
}

}  // namespace spate
