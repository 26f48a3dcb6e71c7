#include "formats/workbook/xml.hh"

#include <expat.h>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <new>
#include <utility>

#include "formats/packed/packed_file.hh"
#include "formats/table/cells.hh"
#include "spate/core/error.hh"

namespace spate::workbook {
namespace {

/// A cell holds 32,767 characters, each written in up to ten bytes.
constexpr std::size_t kMostBytesBetweenTags = 400'000;

/// Workbooks nest some ten deep, and use a few hundred names.
constexpr std::size_t kMostDepth = 64, kMostNameBytes = 100'000;

/// Small, because the handlers' output is held until it is through, and a short cell can stand for a long string.
constexpr std::size_t kSliceBytes = 8192;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

[[noreturn]] void refuse_xml(const std::string& path, std::string_view what) {
  throw InputError(fault::kTooLarge, path,
                   fmt::format("its XML has {}, which no spreadsheet writes; save it again as .xlsx or CSV", what));
}

template <class Number>
std::optional<Number> whole_text_as(std::string_view text) {
  text = table::trim(text);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace

std::string_view Element::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    const std::string_view full = *pair;
    if (without_prefix(full) == attribute && !full.starts_with("xmlns")) return pair[1];
  }
  return {};
}

bool Element::is_set(std::string_view attribute) const {
  return (*this)[attribute] == "1" || (*this)[attribute] == "true";
}

template <auto Member, class... Arguments>
void XmlReader::call(void* reader, Arguments... arguments) {
  XmlReader& self = *static_cast<XmlReader*>(reader);
  try {
    if (!self.failure_) (self.*Member)(arguments...);
  } catch (...) {
    self.failure_ = std::current_exception();
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }
}

XmlReader::XmlReader(std::unique_ptr<text::Source> source, std::string path, XmlHandlers handlers)
    : source_(std::move(source)),
      path_(std::move(path)),
      handlers_(std::move(handlers)),
      parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetElementHandler(parser_.get(), call<&XmlReader::start>, call<&XmlReader::end>);
  XML_SetCharacterDataHandler(parser_.get(), call<&XmlReader::add_text>);
  XML_SetStartDoctypeDeclHandler(parser_.get(), call<&XmlReader::refuse_entities>);
}

bool XmlReader::read_more() {
  if (ended_) return false;
  if (unread_.empty()) unread_ = source_->next();
  const std::string_view slice = unread_.substr(0, kSliceBytes);
  unread_.remove_prefix(slice.size());
  ended_ = slice.empty();
  bytes_since_tag_ += slice.size();
  if (bytes_since_tag_ > kMostBytesBetweenTags) refuse_xml(path_, "a tag or a text too long for a cell");
  const XML_Status status = XML_Parse(parser_.get(), slice.data(), static_cast<int>(slice.size()), ended_ ? 1 : 0);
  if (failure_) std::rethrow_exception(failure_);
  if (status == XML_STATUS_OK) return true;
  packed::refuse_damaged(path_, fmt::format("XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
}

void XmlReader::count_name(const char* name) {
  if (const auto [kept, is_new] = names_.insert(name); is_new) name_bytes_ += kept->size();
  if (name_bytes_ > kMostNameBytes) refuse_xml(path_, "thousands of kinds of tags");
}

void XmlReader::start(const char* name, const char** attributes) {
  if (open_.size() > kMostDepth) refuse_xml(path_, fmt::format("tags nested more than {} deep", kMostDepth));
  count_name(name);
  for (const char** pair = attributes; *pair != nullptr; pair += 2) count_name(*pair);
  bytes_since_tag_ = 0;
  text_.clear();
  if (handlers_.start) handlers_.start({without_prefix(name), open_.back(), attributes});
  open_.emplace_back(without_prefix(name));
}

void XmlReader::end(const char* /*name*/) {
  if (handlers_.end) handlers_.end(open_.back(), text_);
  open_.pop_back();
  bytes_since_tag_ = 0;
  text_.clear();
}

void XmlReader::add_text(const char* text, int size) { text_.append(text, size); }

void XmlReader::refuse_entities(const char* /*name*/, const char* /*system*/, const char* /*known_as*/,
                                int /*has_subset*/) {
  refuse_xml(path_, "a DOCTYPE, whose entities could expand without limit");
}

std::optional<double> xml_number(std::string_view text) {
  const std::optional<double> number = whole_text_as<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<std::size_t> xml_index(std::string_view text) { return whole_text_as<std::size_t>(text); }

void RichText::start(const Element& element) {
  if (element.name == "t") phonetic_ = element.parent == "rPh";
}

void RichText::end(std::string_view name, std::string_view text) {
  if (name == "t" && !phonetic_ && text_.size() < kMostBytesBetweenTags) text_ += text;
}

std::string RichText::take() { return std::exchange(text_, {}); }

}  // namespace spate::workbook
