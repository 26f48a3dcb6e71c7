// The one JSON object that a command prints.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "console.hh"

namespace spate::cli {

/// Prints as it goes, since a tree of a million scenarios would not fit in memory. NaN, infinity and an empty optional
/// become null.
class JsonWriter {
 public:
  /// Opens the outer object.
  explicit JsonWriter(const Console& console);

  JsonWriter& key(std::string_view name);
  JsonWriter& value(std::string_view text);
  JsonWriter& value(double number);
  JsonWriter& value(const Warnings& warnings) { return value<std::string>(warnings.spelled(flag_for)); }
  JsonWriter& boolean(bool truth);
  JsonWriter& null();

  template <std::integral Whole>
  JsonWriter& value(Whole number) {
    static_assert(!std::same_as<Whole, bool>, "use `boolean`");
    return item(std::to_string(number));
  }

  template <class T>
  JsonWriter& value(const std::optional<T>& content) {
    return content ? value(*content) : null();
  }

  template <class T>
  JsonWriter& value(const std::vector<T>& items) {
    list();
    for (const T& item : items) value(item);
    return end();
  }

  template <class T>
  JsonWriter& field(std::string_view name, const T& content) {
    return key(name).value(content);
  }

  /// The text, or null if it is empty.
  JsonWriter& text_or_null(std::string_view text) { return text.empty() ? null() : value(text); }

  /// An object with a field for each of `numbers`.
  template <class Names>
  JsonWriter& named_numbers(const Names& names, const std::vector<double>& numbers) {
    object();
    for (std::size_t i = 0; i < numbers.size(); ++i) field(names[i], numbers[i]);
    return end();
  }

  JsonWriter& object() { return open("{", '}'); }
  JsonWriter& list() { return open("[", ']'); }
  JsonWriter& end();

  /// Closes the outer object and its line.
  void finish();

 private:
  JsonWriter& item(std::string_view text);
  JsonWriter& open(std::string_view opener, char closer);

  const Console* console_;
  std::string closers_;
  bool needs_comma_ = false;
};

}  // namespace spate::cli
