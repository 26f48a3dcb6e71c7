#include "spate/store/output_lock.hh"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "spate/core/error.hh"
#include "spate/store/output_file.hh"

namespace spate {
namespace {

constexpr int kFlags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;

/// A try fails only if another run removes the file in the same instant, so this just bounds the loop.
constexpr int kMostTries = 100;

enum class Outcome { locked, held_by_another, no_locks };

Outcome try_lock(int descriptor, short kind) {
  struct flock whole {};
  whole.l_type = kind;
  whole.l_whence = SEEK_SET;
  if (fcntl(descriptor, F_SETLK, &whole) == 0) return Outcome::locked;
  return errno == EAGAIN || errno == EACCES ? Outcome::held_by_another : Outcome::no_locks;
}

/// The last holder may have removed the file between our opening and our locking it.
bool still_named(int descriptor, const std::filesystem::path& path) {
  struct stat held {};
  struct stat named {};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 && held.st_ino == named.st_ino;
}

void sign(int descriptor) {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const std::string text = fmt::format("process {} on {}\n", getpid(), host.data());
  // On a full disk the lock holds without a name.
  [[maybe_unused]] const bool signed_it =
      ftruncate(descriptor, 0) == 0 && write(descriptor, text.data(), text.size()) > 0;
}

std::string signature(int descriptor) {
  std::array<char, 128> text{};
  if (read(descriptor, text.data(), text.size() - 1) <= 0) return "";
  const std::string_view line = text.data();
  return fmt::format(" ({})", line.substr(0, line.find('\n')));
}

}  // namespace

OutputLock::OutputLock(const std::filesystem::path& target, const std::string& advice)
    : path_(hidden_stem(target).string() + ".lock") {
  bool abandoned = false;
  for (int tries = 0; tries < kMostTries; ++tries) {
    int descriptor = open(path_.c_str(), kFlags | O_RDWR | O_CREAT | O_EXCL, 0666);
    const bool existed = descriptor < 0 && errno == EEXIST;
    if (existed) descriptor = open(path_.c_str(), kFlags | O_RDWR);
    // Another user's lock file can still be tested, and replaced if it is stale.
    const bool foreign = existed && descriptor < 0 && errno == EACCES;
    if (foreign) descriptor = open(path_.c_str(), kFlags | O_RDONLY);
    if (descriptor < 0 && existed && errno == ENOENT) continue;
    if (descriptor < 0) return;

    const Outcome outcome = try_lock(descriptor, foreign ? F_RDLCK : F_WRLCK);
    if (outcome == Outcome::held_by_another) {
      const std::string holder = signature(descriptor);
      close(descriptor);
      throw InputError(fault::kUnwritable, target.string(),
                       fmt::format("another run{} is writing this file; {}", holder, advice));
    }
    const bool current = still_named(descriptor, path_);
    if (current && !foreign) {
      descriptor_ = descriptor;
      was_stale_ = outcome == Outcome::locked && (existed || abandoned);
      sign(descriptor_);
      return;
    }
    abandoned = current && outcome == Outcome::locked && unlink(path_.c_str()) == 0;
    close(descriptor);
    if (current && !abandoned) return;
  }
}

OutputLock::~OutputLock() {
  if (descriptor_ < 0) return;
  if (still_named(descriptor_, path_)) unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace spate
