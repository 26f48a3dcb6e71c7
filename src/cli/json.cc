// The one file that includes nlohmann-json, which is slow to compile.
#include "json.hh"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace spate::cli {

JsonWriter::JsonWriter(const Console& console) : console_(&console) { object(); }

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  console_->print(":");
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
  // In ASCII alone, no control code of a label reaches a terminal.
  return item(nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace));
}

JsonWriter& JsonWriter::value(double number) { return std::isfinite(number) ? item(fmt::to_string(number)) : null(); }
JsonWriter& JsonWriter::boolean(bool truth) { return item(truth ? "true" : "false"); }
JsonWriter& JsonWriter::null() { return item("null"); }

JsonWriter& JsonWriter::end() {
  console_->print({&closers_.back(), 1});
  closers_.pop_back();
  needs_comma_ = true;
  return *this;
}

void JsonWriter::finish() {
  end();
  console_->print("\n");
}

JsonWriter& JsonWriter::item(std::string_view text) {
  if (needs_comma_) console_->print(",");
  console_->print(text);
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::open(std::string_view opener, char closer) {
  item(opener);
  closers_ += closer;
  needs_comma_ = false;
  return *this;
}

}  // namespace spate::cli
