#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "spate/core/error.hh"
#include "spate/core/version.hh"
#include "spate/ensemble/result_bytes.hh"
#include "spate/formats/sha256.hh"
#include "spate/kernels/targets.hh"
#include "spate/store/checkpoint.hh"
#include "store/checkpoint/format.hh"

namespace spate {
namespace {

using checkpoint::kMagic;

constexpr const char* kDamaged = "is damaged or cut short";

bool spells(const Bytes& bytes, std::string_view text) {
  return std::ranges::equal(bytes, std::as_bytes(std::span(text)));
}

}  // namespace

CheckpointReader::CheckpointReader(std::filesystem::path path) : path_(std::move(path)) {
  verify();
  if (const std::uint64_t format = take_number(); format < 1 || format > checkpoint::kFormat) {
    refuse(fault::kUnknown,
           fmt::format("has format {}, and this spate reads formats 1 to {}", format, checkpoint::kFormat),
           "resume with the spate that wrote it");
  }
  const Bytes head = take(take_number());
  ByteReader fields(head);
  origin_.spate_version = fields.get_text();
  origin_.case_sha256 = fields.get_text();
  for (auto files = fields.get<std::uint64_t>(); files > 0; --files) {
    origin_.files.push_back({fields.get_text(), fields.get_text()});
  }
  origin_.vector_target = fields.get_text();
  origin_.arithmetic_sha256 = fields.get_text();
  spent_ = fields.get<Spent>();
  for (std::uint64_t runs = take_number(); runs > 0; --runs) {
    const std::uint64_t run = take_number();
    unfinished_[run] = std::make_shared<const Bytes>(take(take_number()));
  }
}

void CheckpointReader::refuse(std::string_view code, const std::string& why, const std::string& remedy) const {
  throw InputError(code, path_.string(),
                   fmt::format("{}; {}{}leave out {} to start afresh", why, remedy, remedy.empty() ? "" : ", or ",
                               option_name("resume")));
}

void CheckpointReader::verify() {
  if (!std::filesystem::is_regular_file(path_)) refuse(fault::kMalformed, "is not a checkpoint");
  file_.open(path_, std::ios::binary | std::ios::ate);
  if (!file_) refuse(fault::kUnreadable, "cannot be read: " + std::generic_category().message(errno));
  const auto size = static_cast<std::uint64_t>(file_.tellg());
  file_.seekg(0);
  bytes_left_ = size;
  if (size == 0) refuse(fault::kMalformed, "is empty");
  const Bytes magic = take(std::min<std::uint64_t>(size, kMagic.size()));
  if (!spells(magic, kMagic.substr(0, magic.size()))) refuse(fault::kMalformed, "is not a checkpoint");

  Sha256 hash;
  hash.add(magic);
  while (bytes_left_ > Sha256::kDigits) {
    hash.add(take(std::min<std::uint64_t>(checkpoint::kPieceBytes, bytes_left_ - Sha256::kDigits)));
  }
  if (!spells(take(Sha256::kDigits), hash.hexadecimal())) refuse(fault::kMalformed, kDamaged);
  file_.seekg(std::ssize(kMagic));
  bytes_left_ = size - kMagic.size() - Sha256::kDigits;
}

Bytes CheckpointReader::take(std::uint64_t size) {
  if (size > bytes_left_) refuse(fault::kMalformed, kDamaged);
  Bytes bytes(size);
  if (!file_.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes))) {
    throw std::system_error(file_.bad() ? errno : EIO, std::generic_category(), "cannot read " + path_.string());
  }
  bytes_left_ -= size;
  return bytes;
}

std::uint64_t CheckpointReader::take_number() {
  const Bytes bytes = take(sizeof(std::uint64_t));
  return ByteReader(bytes).get<std::uint64_t>();
}

void CheckpointReader::require_same_case(const Case& input) const {
  if (sha256_of(input.text) != origin_.case_sha256) {
    refuse(fault::kConflict, fmt::format("is from another case: the text or a {} differs", option_name("set")),
           "resume with the case as it was");
  }
  for (const InputFile& file : checkpoint::files_read_by(input)) {
    const auto same = [&](const InputFile& then) { return then.path == file.path && then.sha256 == file.sha256; };
    if (std::ranges::none_of(origin_.files, same)) {
      refuse(fault::kConflict, fmt::format("is from another version of {}", file.path), "put that file back as it was");
    }
  }
}

Continuation CheckpointReader::continuation(const Case& input, std::uint64_t targets) const {
  require_same_case(input);
  const std::vector<std::uint64_t> shared = each_target(targets);
  const auto first_target = std::ranges::find(shared, origin_.vector_target, target_name);
  std::string other_bits;
  if (origin_.arithmetic_sha256.empty()) {
    other_bits = "holds work from builds of spate or processors that give different bits";
  } else if (first_target == shared.end()) {
    other_bits = fmt::format("was made with {} vector instructions, and the best that all these ranks have is {}",
                             origin_.vector_target, target_name(targets));
  } else if (Origin now = origin_of(input, *first_target); now.arithmetic_sha256 == origin_.arithmetic_sha256) {
    return {*first_target, std::move(now), ""};
  } else {
    other_bits = "is from a build of spate whose arithmetic gives other bits";
  }
  Origin mixed{std::string(version()), origin_.case_sha256, origin_.files, target_name(targets), ""};
  return {shared.front(), std::move(mixed), std::move(other_bits)};
}

std::uint64_t CheckpointReader::target_for(const Case& input, std::uint64_t targets) const {
  const Continuation next = continuation(input, targets);
  if (next.other_bits.empty()) return next.target;
  refuse(fault::kConflict, next.other_bits, "resume with the spate and the vector target that began it");
}

void CheckpointReader::each_finished(const std::function<void(std::uint64_t, const ScenarioResult&)>& visit) {
  while (bytes_left_ > 0) {
    const std::uint64_t run = take_number();
    const Bytes bytes = take(take_number());
    ByteReader in(bytes);
    visit(run, read_result(in));
  }
}

}  // namespace spate
