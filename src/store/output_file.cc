#include "spate/store/output_file.hh"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>
#include <utility>

#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/formats/sha256.hh"
#include "spate/formats/sheet_path.hh"

namespace spate {
namespace {

namespace fs = std::filesystem;

std::string reason(int error) { return std::generic_category().message(error); }

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Unlike fs::canonical, this also follows a link to a file that does not exist yet.
fs::path follow_links(fs::path path) {
  while (fs::is_symlink(path)) path = folder_of(path) / fs::read_symlink(path);
  return path;
}

/// In a folder such as /tmp, only its owner may replace a file, however writable it is.
bool held_by_another_user(const fs::path& file, const struct stat& status) {
  struct stat folder {};
  const uid_t user = geteuid();
  return stat(folder_of(file).c_str(), &folder) == 0 && (folder.st_mode & S_ISVTX) != 0 && user != 0 &&
         user != status.st_uid && user != folder.st_uid;
}

/// Why an existing target must not be written; empty if it may be.
std::string objection(const fs::path& target, const struct stat& status, const std::vector<fs::path>& inputs) {
  if (S_ISDIR(status.st_mode)) return "is a folder; name a file in it";
  if (S_ISBLK(status.st_mode) || S_ISSOCK(status.st_mode)) return "is a disk or a socket; name a file";
  for (const fs::path& input : inputs) {
    std::error_code ignored;
    if (fs::equivalent(target, split_sheet(input).file, ignored))
      return "is an input of this command; name another file for the output";
  }
  // A rename needs no right to the file, and root has every right, so the owner's wish is read from the mode.
  if ((status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0 || access(target.c_str(), W_OK) != 0) {
    return "is read-only; make it writable or name another file";
  }
  if (S_ISREG(status.st_mode) && held_by_another_user(target, status)) {
    return "belongs to another user; name another file";
  }
  return {};
}

/// Returns 0, or the error.
int bring_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  const int error = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;  // EINVAL: this file system has no fsync
  close(descriptor);
  return error;
}

void copy_into_stream(const fs::path& from, const fs::path& to) {
  const std::ifstream in(from, std::ios::binary);
  std::ofstream out(to, std::ios::binary);
  if (fs::file_size(from) > 0) out << in.rdbuf();
  out.close();
  if (!out) throw std::system_error(errno, std::generic_category(), "cannot write " + to.string());
}

}  // namespace

// A hash, since the target's own name may be as long as a name can be.
fs::path hidden_stem(const fs::path& target) {
  return folder_of(target) / (".spate-" + sha256_of(target.filename().string()).substr(0, 16));
}

void remove_drafts(const fs::path& target, const fs::path& spared) {
  const std::string stem = hidden_stem(target).filename().string();
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_of(target), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(stem) && name.ends_with(".tmp") && name != spared.filename()) unlink(entry.path().c_str());
  }
}

OutputFile::OutputFile(fs::path target, const std::vector<fs::path>& inputs) : target_(std::move(target)) {
  const std::string name = target_.string();
  if (name.empty()) throw InputError(fault::kUnwritable, "", "the output's name is empty; name a file");
  struct stat status {};
  if (stat(name.c_str(), &status) == 0) {
    if (const std::string why = objection(target_, status, inputs); !why.empty()) {
      throw InputError(fault::kUnwritable, name, why);
    }
    is_stream_ = !S_ISREG(status.st_mode);
  } else if (errno != ENOENT) {
    throw InputError(fault::kUnwritable, name, "cannot be written: " + reason(errno));
  }
  if (!is_stream_) target_ = follow_links(target_);

  const fs::path folder = is_stream_ ? fs::temp_directory_path() : folder_of(target_);
  if (!fs::is_directory(folder)) {
    throw InputError(fault::kUnwritable, name,
                     fmt::format("the folder {} does not exist; create it or name another", folder.string()));
  }
  draft_ = folder / fmt::format("{}-{:08x}.tmp", hidden_stem(target_).filename().string(), std::random_device()());
  const int descriptor = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, is_stream_ ? 0600 : 0666);
  if (descriptor < 0) {
    const std::string why = reason(errno);
    throw InputError(fault::kUnwritable, name,
                     fmt::format("cannot create a file in {} ({}); name another folder", folder.string(), why));
  }
  close(descriptor);
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void OutputFile::commit() {
  SPATE_EXPECT(!draft_.empty());
  if (is_stream_) {
    copy_into_stream(draft_, target_);
    return;
  }
  int error = bring_to_disk(draft_);
  std::error_code ignored;  // some file systems keep no permissions
  if (const fs::file_status earlier = fs::status(target_, ignored); fs::exists(earlier)) {
    fs::permissions(draft_, earlier.permissions(), ignored);
  }
  if (error == 0 && rename(draft_.c_str(), target_.c_str()) != 0) error = errno;
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot write " + target_.string());
  draft_.clear();
  bring_to_disk(folder_of(target_));  // if this fails, a power cut can only bring back the earlier file, whole
}

}  // namespace spate
