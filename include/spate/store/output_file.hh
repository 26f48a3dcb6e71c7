// An output that appears whole or not at all.
#pragma once

#include <filesystem>
#include <vector>

namespace spate {

/// Write to `draft()`, then `commit()`. Until then the target is untouched, and destruction removes the draft.
/// A link is followed. A device or pipe, such as /dev/null, is not replaced: the draft is copied into it.
class OutputFile {
 public:
  /// Creates the empty draft. Throws InputError if the target cannot be written or is one of `inputs`.
  explicit OutputFile(std::filesystem::path target, const std::vector<std::filesystem::path>& inputs = {});
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// A hidden file beside the target, or for a device or a pipe in the temporary folder.
  [[nodiscard]] const std::filesystem::path& draft() const { return draft_; }

  /// The file that will be replaced, at the end of any links.
  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  [[nodiscard]] bool is_stream() const { return is_stream_; }

  /// Brings the draft to the disk and puts it in the target's place. Throws std::system_error if the disk refuses.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path draft_;
  bool is_stream_ = false;
};

/// How the paths of the hidden files that serve `target` begin: its drafts and its lock.
std::filesystem::path hidden_stem(const std::filesystem::path& target);

/// Removes the drafts of `target` but `spared`. Only for the holder of its OutputLock.
void remove_drafts(const std::filesystem::path& target, const std::filesystem::path& spared = {});

}  // namespace spate
