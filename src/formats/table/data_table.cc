// Finds what a file says of each column.
#include "formats/table/data_table.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/table/number.hh"
#include "formats/table/state.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

std::vector<std::string_view> with_names_of_time(std::vector<std::string_view> names) {
  std::erase_if(names, starts_like_number);  // a gauge's number could as well be a cell of the data
  names.insert(names.end(), {"time", "date", "datetime", "timestamp", "time_h", "time_min"});
  return names;
}

/// Among units, M is the metre and marks nothing as missing.
bool is_blank_unit(std::string_view cell) { return marks_missing(cell) && !parse_unit(cell); }

/// A row of units may start with %, as a comment does.
std::size_t last_line_of_header(const Rows& file, const Layout& layout) {
  const std::vector<Row> rows = file.first_rows(layout.separator);
  const auto below = std::ranges::upper_bound(rows, layout.header.line, {}, &Row::line);
  const bool has_units = below != rows.end() && below->cells[0].starts_with('%') && layout.width > 1 &&
                         filled_width(below->cells) == layout.width && is_units_row(below->cells);
  return has_units ? below->line : layout.header.line;
}

/// What follows the name in a note like "RH = rain in 0.1 mm" or "RH: rain".
std::optional<std::string_view> definition(std::string_view note, const std::string& name) {
  const std::size_t end = std::min(note.find_first_of("=:"), note.find(" - "));
  if (end == std::string_view::npos || column_key(note.substr(0, end)) != column_key(name)) return std::nullopt;
  return note.substr(end + 1);
}

}  // namespace

std::optional<FileUnit> Column::unit() const {
  for (const Statement& statement : statements) {
    if (statement.heading.unit) return statement.heading.unit;
  }
  return legend ? legend->heading.unit : std::nullopt;
}

std::optional<double> Column::time_unit_h() const {
  for (const Statement& statement : statements) {
    if (statement.heading.time_unit_h) return statement.heading.time_unit_h;
  }
  return legend ? legend->heading.time_unit_h : std::nullopt;
}

std::optional<Term> Column::quantity() const {
  if (const auto named = meaning().quantity()) return named;
  const FileUnit::Kind kind = unit().value_or(FileUnit{}).kind;
  if (kind == FileUnit::Kind::flow) return Term::flow;
  return kind == FileUnit::Kind::temperature ? std::optional(Term::temperature) : std::nullopt;
}

DataTable::DataTable(Rows file, std::vector<std::string_view> known_columns)
    : TableReader(std::make_unique<State>(std::move(file), with_names_of_time(std::move(known_columns)))),
      reading_{.file = state_->rows.name()} {
  state_->rows.take_other_comments(last_line_of_header(state_->rows, state_->layout));
  const std::vector<Row> rows = state_->rows.first_rows(state_->layout.separator);
  const std::vector<Row> units = find_units_rows(rows);
  header_place_ = header().empty() ? state_->path : where();
  for (const Row& row : rows) {
    if (row.line < state_->layout.header.line + (header().empty() ? 1 : 0))
      titles_.push_back(as_line(row, state_->layout.separator));
  }
  describe_columns(rows, units);
  has_swmm_marks_ = state_->rows.has_swmm_marks();
  state_->passes_over = [this](Row& row) { return passes_over(row); };
}

/// The row above the numbers has been taken for the header, and may be one of units below the real one.
std::vector<Row> DataTable::find_units_rows(const std::vector<Row>& rows) {
  Layout& layout = state_->layout;
  auto at = std::ranges::find(rows, layout.header.line, &Row::line);
  while (at != rows.end() && at != rows.begin() && is_units_row(at->cells)) {
    const Cells& above = std::prev(at)->cells;
    const bool names =
        std::ranges::any_of(at->cells, [](const auto& cell) { return read_heading(cell).quantity().has_value(); });
    if (names || filled_width(above) < std::max<std::size_t>(filled_width(at->cells), 2) || is_data(above)) break;
    layout.header = *--at;
    layout.width = filled_width(above);
    layout.header.cells.resize(layout.width);
  }
  state_->row.line = last_heading_line_ = layout.header.line;
  headings_ = {layout.header.cells};
  std::vector<Row> units;
  for (const Row& row : rows) {
    if (row.line <= layout.header.line) continue;
    // A logger says in one more row how each column was sampled.
    const bool more = !units.empty() && std::ranges::none_of(row.cells, starts_like_number) &&
                      !std::ranges::all_of(row.cells, marks_missing) && std::ranges::none_of(row.cells, is_value);
    if (header().empty() || !(more || is_units_row(row.cells))) break;
    units.push_back(row);
    if (std::ranges::all_of(row.cells, marks_missing)) dashes_line_ = row.line;
    last_heading_line_ = row.line;
    headings_.push_back(row.cells);
    headings_.back().resize(filled_width(row.cells));
  }
  return units;
}

void DataTable::take_samples(const std::vector<Row>& rows, Column& column) const {
  const std::size_t i = column.index, key = state_->layout.key_column;
  const bool of_units = column.heading().has(Term::unit) && !column.heading().unit;
  for (const Row& row : rows) {
    const bool fits = row.line > last_heading_line_ && i < row.cells.size() && key < row.cells.size() &&
                      (!starts_with_text(row.cells[key]) || is_value(row.cells[key]));
    if (fits && !(of_units ? is_blank_unit : marks_missing)(row.cells[i])) column.samples.push_back(row.cells[i]);
  }
  const auto is_numeric = [&](const std::string& cell) {
    return is_value(cell) || (starts_like_number(cell) && !of_units && !parse_unit(cell));
  };
  column.numeric = 2 * std::ranges::count_if(column.samples, is_numeric) >= std::ssize(column.samples);
}

void DataTable::describe_columns(const std::vector<Row>& rows, const std::vector<Row>& units) {
  std::vector<Line> lines = titles_;
  lines.insert(lines.end(), state_->rows.comments().begin(), state_->rows.comments().end());
  for (std::size_t i = 0; i < width(); ++i) {
    const std::string name = header().empty() ? "" : header()[i];
    Column& column = columns_.emplace_back(Column{i, name.empty() ? fmt::format("column {}", i + 1) : name});
    column.statements.push_back({read_heading(name), "the heading", where(i)});
    for (const Row& row : units) {
      if (i >= row.cells.size() || is_rdb_format(row.cells[i]) || is_blank_unit(row.cells[i])) continue;
      Heading said = read_heading(fmt::format("({})", row.cells[i]));
      said.text = row.cells[i];
      said.unknown_remark &= &row == &units.front();
      column.statements.push_back(
          {std::move(said), "the row of units", fmt::format("{}:{}: column {}", path(), row.line, i + 1)});
    }
    for (const Line& line : lines) {
      const auto text = name.empty() || column.legend ? std::nullopt : definition(line.text, name);
      if (!text) continue;
      column.legend = {read_heading(*text, TextKind::note), fmt::format("line {}", line.number),
                       fmt::format("{}:{}", path(), line.number)};
    }
    take_samples(rows, column);
  }
  const std::vector<std::string>& first = columns_.at(0).samples;
  first_is_statistic_ =
      !columns_[0].numeric && 3 * std::ranges::count_if(first, is_summary_label) > std::ssize(first) + 2;
}

const std::string& DataTable::path() const { return state_->path; }

bool DataTable::is_spaced() const { return state_->layout.separator == kSpaces || state_->layout.separator == '\t'; }

std::optional<std::size_t> DataTable::find(std::string_view name, bool or_number) const {
  const std::string key = column_key(name);
  std::string words;
  for (const Word& word : split_words(name)) words += word.text;
  const auto all = [&](const auto& test) {
    Places found;
    for (const Column& column : columns_) {
      if (test(column, column.heading())) found.push_back(column.index);
    }
    return found;
  };
  Places found = all([&](const Column&, const Heading& said) { return !key.empty() && column_key(said.text) == key; });
  if (found.empty())
    found = all([&](const Column&, const Heading& said) { return !words.empty() && said.name() == words; });
  if (found.empty() && key.size() == 5 && key.starts_with('0')) {
    found = all([&](const Column&, const Heading& said) { return said.has_word(key) && !said.has(Term::flag); });
  }
  if (found.empty() && or_number)
    found = all([&](const Column& column, const Heading&) { return std::to_string(column.index + 1) == name; });
  if (found.size() < 2) return found.empty() ? std::nullopt : std::optional(found[0]);
  throw InputError(fault::kAmbiguous, header_place_,
                   fmt::format("\"{:.40}\" could be column {} or {}; {}", name, found[0] + 1, found[1] + 1,
                               or_number ? "give its number" : "rename one"));
}

std::optional<std::size_t> DataTable::find_in(std::string_view condition) const {
  const std::size_t equals = condition.find('=');
  return equals == std::string_view::npos ? std::nullopt : find(trim(condition.substr(0, equals)));
}

std::string DataTable::listed() const {
  if (header().empty()) return fmt::format("the file has no header, and columns 1 to {}", width());
  return fmt::format("the columns are {:.400}", fmt::format("\"{}\"", fmt::join(header(), "\", \"")));
}

std::vector<Statement> DataTable::notes() const {
  std::vector<Statement> all;
  for (const std::vector<Line>* lines : {&titles_, &state_->rows.comments(), &trailing_}) {
    for (const auto& [number, text] : *lines) {
      if (number == state_->layout.header.line && !header().empty()) continue;
      const auto [note, is_new] = read_notes_.try_emplace(number);
      if (is_new)
        note->second = {read_heading(text, TextKind::note), fmt::format("line {}", number),
                        fmt::format("{}:{}", path(), number)};
      all.push_back(note->second);
    }
  }
  return all;
}

Warnings DataTable::warnings() const {
  Warnings all = TableReader::warnings();
  all.add_all(warnings_);
  return all;
}

}  // namespace spate::table
