#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "spate/core/error.hh"
#include "support/folder.hh"

namespace spate::test {

/// A file with these bytes, in a folder of its own that goes when it does.
class SavedFile {
 public:
  explicit SavedFile(std::string_view bytes) { std::ofstream(path_, std::ios::binary) << bytes; }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// The first code with which `read` refuses the file; empty if it does not.
  template <class Read>
  [[nodiscard]] std::string refusal_code(const Read& read) const {
    try {
      read(path_);
    } catch (const InputError& error) {
      return error.faults().at(0).code();
    }
    return {};
  }

  /// The message with which `read` refuses the file, less the folder's name; empty if it does not.
  template <class Read>
  [[nodiscard]] std::string refusal(const Read& read) const {
    try {
      read(path_);
    } catch (const InputError& error) {
      std::string message = error.what();
      const std::string folder = path_.parent_path().string() + "/";
      for (std::size_t at = 0; (at = message.find(folder)) != std::string::npos;) message.erase(at, folder.size());
      return message;
    }
    return {};
  }

 private:
  testing::Folder folder_;
  std::filesystem::path path_ = folder_ / "data.csv";
};

}  // namespace spate::test
