#include "spate/store/case_folder.hh"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>
#include <sstream>
#include <system_error>

#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/formats/text.hh"

namespace spate {
namespace {

namespace fs = std::filesystem;

/// The folders of every release are recognised by this line, so it must not change.
constexpr std::string_view kChecksumsHeading = "\n# Checksums, so that no edit is overwritten:";

std::string checksum_entry(const fs::path& name, std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format(" {} {:08x}", name.string(), crc.checksum());
}

std::string saved_text(const fs::path& path) {
  if (!fs::is_regular_file(path) || fs::file_size(path) > kCaseFileLimit.bytes) return {};
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

/// Before `refuse_edited`, whose advice would not help.
void refuse_inputs(const fs::path& folder, const std::vector<TextOutput>& files, const std::vector<fs::path>& inputs) {
  for (const TextOutput& file : files) {
    const fs::path path = folder / file.path;
    std::error_code ignored;
    if (std::ranges::any_of(inputs, [&](const fs::path& input) { return fs::equivalent(path, input, ignored); }))
      throw InputError(fault::kUnwritable, path.string(),
                       "is an input of this command, and is never replaced; name another folder");
  }
}

void refuse_edited(const fs::path& folder, const std::vector<TextOutput>& files) {
  std::string earlier = saved_text(folder / kCaseFileName);
  std::string checksums;
  if (const std::size_t start = earlier.find(kChecksumsHeading); start != std::string::npos) {
    checksums = earlier.substr(start, earlier.find('\n', start + 1) - start);
    earlier.erase(start, checksums.size() + 1);
  }
  std::vector<Diagnostic> faults;
  for (const auto& [name, new_text] : files) {
    const fs::path path = folder / name;
    if (!fs::exists(path)) continue;
    const std::string text = name == kCaseFileName ? earlier : saved_text(path);
    if (text == new_text || checksums.find(checksum_entry(name, text)) != std::string::npos) continue;
    faults.emplace_back(
        fault::kUnwritable, path.string(),
        fmt::format("was edited, or not written by this command; name another folder, or add {} to replace it",
                    option_name("force")));
  }
  if (!faults.empty()) throw InputError(faults);
}

}  // namespace

fs::path save_case(const CaseFolder& content, const fs::path& folder, const SaveOptions& options) {
  SPATE_EXPECT(std::ranges::none_of(content.files, &fs::path::has_parent_path, &TextOutput::path));
  std::vector<TextOutput> files = content.files;
  files.push_back({kCaseFileName, content.document.text()});  // last, so that it never names a file that is not there
  refuse_inputs(folder, files, content.inputs);
  if (!options.force) refuse_edited(folder, files);
  std::string checksums(kChecksumsHeading);
  for (TextOutput& file : files) {
    checksums += checksum_entry(file.path, file.text);
    file.path = folder / file.path;
  }
  files.back().text += checksums + '\n';

  std::error_code error;
  const bool made = fs::create_directories(folder, error);
  if (error) {
    throw InputError(fault::kUnwritable, folder.string(),
                     fmt::format("cannot be made a folder ({}); name another", error.message()));
  }
  try {
    write_texts(files, content.inputs, options.on_draft);
  } catch (...) {
    if (made) fs::remove(folder, error);
    throw;
  }
  return files.back().path;
}

}  // namespace spate
