#include "spate/formats/text.hh"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "formats/text/content.hh"
#include "formats/text/encoding.hh"
#include "formats/text/marker.hh"
#include "spate/core/error.hh"

namespace spate {
namespace {

constexpr std::string_view kMark = "\uFEFF";
constexpr char kDosEndOfFile = '\x1A';

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }
bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }
bool is_binary(char byte) {
  return static_cast<unsigned char>(byte) < ' ' && (byte < '\t' || byte > '\r') && byte != kDosEndOfFile;
}

/// The word that holds the line's first character beyond ASCII.
std::string_view first_foreign_word(std::string_view line) {
  constexpr std::string_view kBreaks = " \t,;=\"'";
  const auto at = static_cast<std::size_t>(std::ranges::find_if_not(line, is_ascii) - line.begin());
  const std::size_t start = line.find_last_of(kBreaks, at) + 1;
  return line.substr(start, line.find_first_of(kBreaks, at) - start);
}

}  // namespace

struct LineReader::State {
  State(const std::filesystem::path& file, FileLimit limit)
      : path(file.string()), takes_tables(limit.may_be_packed), bytes(file, limit) {
    const std::string_view start = bytes.next();
    if (const std::string_view kind = text::binary_kind(start); !kind.empty()) refuse_binary(kind);
    wide_encoding = text::wide_encoding(start);
    if (!wide_encoding.empty()) wide.emplace(wide_encoding);
    take(start);
  }

  [[nodiscard]] std::string where() const { return fmt::format("{}:{}", path, line_number); }

  [[noreturn]] void refuse_binary(std::string_view kind) const {
    throw InputError(fault::kUnreadable, path,
                     fmt::format("this is {}, not text; {}", kind,
                                 takes_tables ? "save the table as CSV, or as .xlsx without a password"
                                              : "give a plain text file, such as TOML or CSV"));
  }

  void take(std::string_view piece) {
    buffer.clear();
    position = 0;
    ended = piece.empty();
    if (!wide) {
      buffer = piece;
    } else if (!wide->append(piece, buffer) || (ended && !wide->finish())) {
      throw InputError(fault::kMalformed, path,
                       fmt::format("this starts like {} text, but is binary, damaged or cut short", wide_encoding));
    }
    if (std::ranges::any_of(buffer, is_binary)) refuse_binary("binary data");
  }

  /// Whether there is text left, which is then at `position`.
  bool fill() {
    while (position == buffer.size() && !ended) take(bytes.next());
    return position < buffer.size();
  }

  void read_line(std::string& line) {
    while (fill()) {
      const std::string_view rest = std::string_view(buffer).substr(position);
      const auto length = static_cast<std::size_t>(std::ranges::find_if(rest, is_line_end) - rest.begin());
      line += rest.substr(0, length);
      position += length;
      if (line.size() > text::kLineLimitBytes) {
        throw InputError(fault::kTooLarge, where(), "too long: the limit for a line is 10 MB");
      }
      if (length == rest.size()) continue;
      if (buffer[position++] == '\r' && fill() && buffer[position] == '\n') ++position;
      return;
    }
    unended_line = line_number;
  }

  void take_named_encoding(std::string_view line) {
    std::string name = text::marker_value(line, "encoding");
    if (name.empty()) return;
    named_encoding = std::move(name);
    code_page.reset();
  }

  /// A name is judged only when it is needed, so that a comment such as "# Encoding: UTF-8" does no harm.
  [[nodiscard]] std::string code_page_name() const {
    if (named_encoding.empty()) return "CP1252";
    std::string page = text::windows_code_page(named_encoding);
    if (!page.empty()) return page;
    throw InputError(
        fault::kMalformed, where(),
        fmt::format("not UTF-8, and the file names its encoding as \"{:.40}\"; name a Windows code page, as "
                    "in \"# encoding = windows-1250\", or save the file as UTF-8",
                    named_encoding));
  }

  /// Each line is judged alone, so that no second pass is needed and a file edited on two systems still reads.
  void make_utf8(std::string& line) {
    if (wide || std::ranges::all_of(line, is_ascii)) return;
    std::string decoded;
    const bool allowed = utf8.append(line, decoded);
    if (utf8.finish() && allowed) return;

    decoded.clear();
    if (!code_page) code_page.emplace(code_page_name());
    code_page->append(line + '\n', decoded);  // some pages hold a letter back until they see what follows it
    if (decoded.ends_with('\n')) decoded.pop_back();
    line = std::move(decoded);
    if (!warnings.empty() || !named_encoding.empty()) return;
    warnings.add(
        "assumed-encoding", where(),
        fmt::format(
            "not UTF-8, so Windows-1252 (Western European) was assumed, which reads \"{:.40}\"; if that is wrong, "
            "save the file as UTF-8, or start it with a line like \"# encoding = windows-1250\"",
            first_foreign_word(line)));
  }

  std::string path;
  bool takes_tables;
  text::Content bytes;
  std::string wide_encoding;
  std::optional<text::Decoder> wide;
  text::Decoder utf8{"UTF-8"};
  std::optional<text::Decoder> code_page;
  std::string named_encoding;
  std::string buffer;
  std::size_t position = 0;
  bool ended = false;
  std::size_t line_number = 0;
  std::size_t unended_line = 0;
  Warnings warnings;
};

LineReader::LineReader(const std::filesystem::path& path, FileLimit limit)
    : state_(std::make_unique<State>(path, limit)) {}
LineReader::LineReader(LineReader&&) noexcept = default;
LineReader& LineReader::operator=(LineReader&&) noexcept = default;
LineReader::~LineReader() = default;

bool LineReader::next(std::string& line) {
  line.clear();
  if (!state_->fill()) return false;
  ++state_->line_number;
  state_->read_line(line);
  if (line.starts_with(kMark)) line.erase(0, kMark.size());  // on any line: joined files keep their marks
  if (line.ends_with(kDosEndOfFile)) line.pop_back();
  state_->make_utf8(line);
  state_->take_named_encoding(line);
  return true;
}

std::size_t LineReader::line_number() const { return state_->line_number; }
std::size_t LineReader::unended_line() const { return state_->unended_line; }
const std::string& LineReader::sheet() const { return state_->bytes.sheet(); }
std::string LineReader::sha256() const { return state_->bytes.sha256(); }
Warnings LineReader::warnings() const { return state_->warnings; }

TextFile read_text(const std::filesystem::path& path, FileLimit limit) {
  LineReader reader(path, limit);
  std::string text;
  for (std::string line; reader.next(line);) text.append(line).push_back('\n');
  return {std::move(text), reader.sha256(), reader.warnings()};
}

}  // namespace spate
