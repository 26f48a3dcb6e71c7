#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/core/version.hh"
#include "spate/ensemble/result_bytes.hh"
#include "spate/ensemble/tally.hh"
#include "spate/formats/sha256.hh"
#include "spate/store/checkpoint.hh"
#include "spate/store/output_file.hh"
#include "store/checkpoint/format.hh"

namespace spate {
namespace {

namespace fs = std::filesystem;
using checkpoint::kPieceBytes;

[[noreturn]] void fail(const fs::path& path) {
  throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
}

/// In the middle of a run, a file that cannot be made is the machine's fault and not the input's.
OutputFile draft_of(const fs::path& path) {
  try {
    return OutputFile(path);
  } catch (const InputError& error) {
    throw std::runtime_error(error.what());
  }
}

Bytes head(const Origin& origin, const Snapshot& snapshot) {
  ByteWriter fields;
  fields.put_text(origin.spate_version);
  fields.put_text(origin.case_sha256);
  fields.put<std::uint64_t>(origin.files.size());
  for (const InputFile& file : origin.files) {
    fields.put_text(file.path);
    fields.put_text(file.sha256);
  }
  fields.put_text(origin.vector_target);
  fields.put_text(origin.arithmetic_sha256);
  fields.put(snapshot.spent);

  ByteWriter out;
  out.put(checkpoint::kFormat);
  out.put_all<std::byte>(fields.take());
  out.put<std::uint64_t>(snapshot.unfinished.size());
  return out.take();
}

Bytes record(std::uint64_t run, const Bytes& content) {
  ByteWriter out;
  out.put(run);
  out.put_all<std::byte>(content);
  return out.take();
}

}  // namespace

Origin origin_of(const Case& input, std::uint64_t targets) {
  SPATE_EXPECT(targets != 0);
  // The outputs of release 0.1 alone, so that one declared later leaves the hash as it was.
  constexpr std::size_t kHashedOutputs = 2;
  Tally tally(input.study.scenario(0), declared_outputs().first(kHashedOutputs));
  Simulator simulator(tally.scenario(), targets);
  tally.simulate(simulator, 0);
  ByteWriter out;
  tally.write(out);
  return {.spate_version = std::string(version()),
          .case_sha256 = sha256_of(input.text),
          .files = checkpoint::files_read_by(input),
          .vector_target = target_name(targets),
          .arithmetic_sha256 = sha256_of(out.take())};
}

ResultSpool::~ResultSpool() {
  if (descriptor_ >= 0) close(descriptor_);
}

void ResultSpool::add(std::uint64_t run, const ScenarioResult& result) {
  ByteWriter out;
  write_result(out, result);
  const Bytes bytes = record(run, out.take());
  waiting_.insert(waiting_.end(), bytes.begin(), bytes.end());
  if (waiting_.size() >= kPieceBytes) flush();
}

std::uint64_t ResultSpool::flush() {
  if (waiting_.empty()) return length_;
  if (descriptor_ < 0) {
    const OutputFile never_committed = draft_of(checkpoint_);
    descriptor_ = open(never_committed.draft().c_str(), O_RDWR | O_CLOEXEC);
    if (descriptor_ < 0) fail(checkpoint_);
  }
  for (std::span<const std::byte> rest = waiting_; !rest.empty();) {
    const ssize_t written = write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) fail(checkpoint_);
    rest = rest.subspan(std::max<ssize_t>(written, 0));
  }
  length_ += waiting_.size();
  waiting_.clear();
  return length_;
}

void ResultSpool::read(std::uint64_t offset, std::span<std::byte> into) const {
  SPATE_EXPECT(into.empty() || descriptor_ >= 0);
  while (!into.empty()) {
    const ssize_t got = pread(descriptor_, into.data(), into.size(), static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR) continue;
    if (got == 0) errno = EIO;
    if (got <= 0) fail(checkpoint_);
    offset += got;
    into = into.subspan(got);
  }
}

void write_checkpoint(const fs::path& path, const Origin& origin, const Snapshot& snapshot, const ResultSpool& spool) {
  OutputFile output = draft_of(path);
  std::ofstream file(output.draft(), std::ios::binary);
  Sha256 hash;
  const auto put = [&](std::span<const std::byte> bytes) {
    if (!file.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes))) fail(path);
    hash.add(bytes);
  };
  put(std::as_bytes(std::span(checkpoint::kMagic)));
  put(head(origin, snapshot));
  for (const auto& [run, state] : snapshot.unfinished) put(record(run, *state));
  Bytes piece;
  for (std::uint64_t offset = 0; offset < snapshot.spooled_bytes; offset += piece.size()) {
    piece.resize(std::min<std::uint64_t>(kPieceBytes, snapshot.spooled_bytes - offset));
    spool.read(offset, piece);
    put(piece);
  }
  file << hash.hexadecimal();
  file.close();
  if (!file) fail(path);
  output.commit();
}

}  // namespace spate
