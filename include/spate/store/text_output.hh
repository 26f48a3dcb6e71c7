// Text files that are written together.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace spate {

struct TextOutput {
  std::filesystem::path path;
  std::string text;
};

/// Is told the path of each draft before it is filled, so that a program can remove it if a signal ends the work.
using DraftCallback = std::function<void(const std::filesystem::path& draft)>;

/// Writes each text to its path. None appears until all are written whole. Throws InputError for a path that cannot be
/// written, is one of `inputs`, or is named twice.
void write_texts(const std::vector<TextOutput>& outputs, const std::vector<std::filesystem::path>& inputs,
                 const DraftCallback& on_draft = {});

}  // namespace spate
