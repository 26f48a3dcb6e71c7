// Reads XML as it streams by, in memory that no document can fill.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/text/source.hh"

struct XML_ParserStruct;  // Expat's

namespace spate::workbook {

/// Names are without their namespace prefixes, so that strict and transitional workbooks read alike.
struct Element {
  std::string_view name, parent;
  const char** attributes;  ///< names and values in turn, up to a null

  /// An attribute's value; empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
  [[nodiscard]] bool is_set(std::string_view attribute) const;
};

/// What is done with a document. Either may throw.
struct XmlHandlers {
  std::function<void(const Element&)> start;
  /// `text` is that since the last tag, so it is the content of an element that holds no others.
  std::function<void(std::string_view name, std::string_view text)> end;
};

class XmlReader {
 public:
  /// `path` is for messages.
  XmlReader(std::unique_ptr<text::Source> source, std::string path, XmlHandlers handlers);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;

  /// Handles some more of the document; false once it has ended. Throws an InputError if it is not sound.
  bool read_more();

 private:
  template <auto Member, class... Arguments>
  static void call(void* reader, Arguments... arguments);

  void start(const char* name, const char** attributes);
  void end(const char* name);
  void add_text(const char* text, int size);
  void refuse_entities(const char* name, const char* system, const char* known_as, int has_subset);
  void count_name(const char* name);

  std::unique_ptr<text::Source> source_;
  std::string path_;
  XmlHandlers handlers_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::string_view unread_;
  bool ended_ = false;
  std::exception_ptr failure_;  ///< which must not pass through Expat, as that is C

  std::vector<std::string> open_{""};  ///< the elements, outermost first
  std::string text_;
  std::size_t bytes_since_tag_ = 0;
  std::unordered_set<std::string> names_;  ///< Expat keeps each for good
  std::size_t name_bytes_ = 0;
};

/// The number that is all of `text`, but for white space around it.
std::optional<double> xml_number(std::string_view text);
std::optional<std::size_t> xml_index(std::string_view text);

/// Gathers a string from its runs, which have their own fonts. Phonetic guides to it are left out.
class RichText {
 public:
  void start(const Element& element);
  void end(std::string_view name, std::string_view text);

  /// Gives the string, and starts the next.
  std::string take();

 private:
  std::string text_;
  bool phonetic_ = false;
};

}  // namespace spate::workbook
