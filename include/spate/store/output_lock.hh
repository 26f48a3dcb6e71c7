// Keeps two runs from writing one output.
#pragma once

#include <filesystem>
#include <string>

namespace spate {

/// An fcntl lock on a hidden file beside the output. It ends with the process, however that ends.
/// Where the file system has no locks, it guards nothing.
class OutputLock {
 public:
  /// Throws InputError at once if another process has the lock. `advice` ends that message.
  OutputLock(const std::filesystem::path& target, const std::string& advice);
  ~OutputLock();
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;

  /// Whether the last run on this output was killed, and so may have left drafts.
  [[nodiscard]] bool was_stale() const { return was_stale_; }

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
  bool was_stale_ = false;
};

}  // namespace spate
