#include "formats/workbook/sheet_text.hh"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>

#include "formats/table/number.hh"
#include "formats/workbook/sheet_lines.hh"
#include "formats/workbook/xml.hh"
#include "spate/core/error.hh"

namespace spate::workbook {
namespace {

constexpr std::size_t kLastRow = 1'048'576, kLastColumn = 16'384;  ///< Excel's cell XFD1048576
constexpr std::size_t kLetters = 26;

/// The 28 of "AB7"; 0 if it has no letters.
std::size_t column_number(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference) {
    if (letter < 'A' || letter > 'Z' || column > kLastColumn) break;
    column = kLetters * column + (letter - 'A' + 1);
  }
  return column;
}

std::string column_letters(std::size_t column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / kLetters) {
    letters.insert(0, 1, static_cast<char>('A' + (column - 1) % kLetters));
  }
  return letters;
}

struct Cell {
  std::string type;
  std::size_t style = 0;
  bool has_formula = false;
  std::optional<std::string> value;
};

class SheetText : public text::Source {
 public:
  SheetText(packed::Zip& zip, const Workbook& book, const Tab& tab)
      : context_(book.context),
        allowance_(zip.allowance().anew()),
        name_(tab.name),
        xml_(open_part(zip, tab.part), zip.path(),
             {[this](const Element& element) { start(element); },
              [this](std::string_view name, std::string_view text) { end(name, text); }}) {}

  std::string_view next() override {
    piece_.clear();
    while (piece_.empty() && !ended_ && xml_.read_more()) piece_ = lines_.take();
    allowance_.take(piece_.size());  // a shared string or a far column is short in the file, and long here
    return piece_;
  }

 private:
  [[noreturn]] void refuse(std::string_view code, std::string_view text) const {
    throw InputError(code, fmt::format("{}:{}", allowance_.path(), row_),
                     fmt::format("cell {}{} of sheet \"{:.40}\" {}", column_letters(column_), row_, name_, text));
  }

  void refuse_unless(bool sound, std::string_view fault) const {
    if (sound) return;
    packed::refuse_damaged(allowance_.path(), fmt::format("sheet \"{:.40}\" has {} near row {}", name_, fault, row_));
  }

  void start(const Element& element) {
    if (element.name == "c" && element.parent == "row" && in_row_) {
      const std::size_t column = element["r"].empty() ? column_ + 1 : column_number(element["r"]);
      refuse_unless(!cell_ && column > column_ && column <= kLastColumn, "a cell out of place");
      column_ = column;
      cell_ = {std::string(element["t"]), xml_index(element["s"]).value_or(0)};
    } else if (cell_) {
      cell_->has_formula |= element.name == "f";
      inline_text_.start(element);
    } else if (element.name == "row" && element.parent == "sheetData") {
      const std::size_t row = element["r"].empty() ? row_ + 1 : xml_index(element["r"]).value_or(0);
      refuse_unless(!in_row_ && row > row_ && row <= kLastRow, "a row out of place");
      row_ = row;
      column_ = 0;
      in_row_ = true;
      lines_.start_row(row);
    }
  }

  void end(std::string_view name, std::string_view text) {
    if (cell_ && name == "c") {
      write(*cell_);
      cell_.reset();
      if (lines_.row_bytes() > text::kLineLimitBytes)
        refuse(fault::kTooLarge, "is past the limit for a row, which is 10 MB");
    } else if (cell_) {
      inline_text_.end(name, text);
      if (name == "v") cell_->value = text;
      if (name == "is") cell_->value = inline_text_.take();
    } else if (in_row_ && name == "row") {
      lines_.end_row();
      in_row_ = false;
    } else if (name == "sheetData") {
      ended_ = true;
    }
  }

  /// Scripts that cannot calculate leave a formula's value out, or write 0 and ask for it to be calculated.
  [[nodiscard]] bool is_uncalculated(const Cell& cell) const {
    if (!cell.has_formula) return false;
    if (!cell.value) return true;
    return cell.value->empty() ? cell.type != "str" : *cell.value == "0" && context_->awaits_calculation;
  }

  void write(const Cell& cell) {
    if (is_uncalculated(cell)) {
      refuse(fault::kMissing,
             "has a formula that was never calculated, so its value is not in the file; open the workbook in a "
             "spreadsheet, recalculate it and save it");
    }
    if (!cell.value || cell.value->empty()) return;
    const std::string& value = *cell.value;
    if (cell.type.empty() || cell.type == "n") return write_number(value, format_of(cell));
    if (cell.type == "s") return write_text(shared_string(value));
    if (cell.type == "d") return write_text(iso_value_text(value, format_of(cell)));
    if (cell.type == "b") return write_text(value == "0" || value == "false" ? "FALSE" : "TRUE");
    write_text(value);  // its own string, or an error such as #N/A
  }

  [[nodiscard]] const NumberFormat& format_of(const Cell& cell) const {
    const std::vector<NumberFormat>& formats = context_->formats;
    refuse_unless(cell.style == 0 || cell.style < formats.size(), "a style that the workbook lacks");
    return formats.empty() ? general_ : formats[cell.style];
  }

  [[nodiscard]] std::string_view shared_string(std::string_view value) const {
    const std::vector<std::uint32_t>& starts = context_->string_starts;
    const std::size_t index = xml_index(value).value_or(starts.size());
    refuse_unless(index < starts.size() - 1, "a text that the workbook lacks");
    return std::string_view(context_->strings).substr(starts[index], starts[index + 1] - starts[index]);
  }

  void write_number(std::string_view value, const NumberFormat& format) {
    const std::optional<double> number = xml_number(value);
    if (!number) return write_text(value);
    const char mark = lines_.named_decimal_mark() == ',' ? ',' : '.';
    const std::string text = value_text(*number, format, context_->calendar, mark);
    // A unit that only the format gives stays with the number, so that it cannot be overlooked.
    const bool bare = format.before.empty() && (format.after.empty() || lines_.heading_has(column_, format.after));
    bare ? lines_.add_number(column_, text) : lines_.add_text(column_, format.before + text + format.after);
  }

  void write_text(std::string_view text) {
    // A CSV file that a spreadsheet did not split has rows like 1990,122 in its first column.
    if (column_ == 1 && lines_.width() == 1 && lines_.named_decimal_mark() == 0) {
      if (const auto number = table::parse_number(text); number && number->mark == ',') {
        refuse(fault::kAmbiguous,
               fmt::format("has the text \"{:.40}\", which could be one number or two; make it a number, split it "
                           "into columns, or start the sheet with \"# decimal = comma\"",
                           text));
      }
    }
    lines_.add_text(column_, text);
  }

  std::shared_ptr<const CellContext> context_;
  packed::Allowance allowance_;
  std::string name_;
  NumberFormat general_;
  SheetLines lines_;
  std::string piece_;
  std::size_t row_ = 0, column_ = 0;
  bool in_row_ = false, ended_ = false;
  std::optional<Cell> cell_;  ///< that is being read
  RichText inline_text_;
  XmlReader xml_;
};

}  // namespace

std::unique_ptr<text::Source> sheet_text(packed::Zip& zip, const Workbook& book, const Tab& tab) {
  return std::make_unique<SheetText>(zip, book, tab);
}

}  // namespace spate::workbook
