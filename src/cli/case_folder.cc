#include "case_folder.hh"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>
#include <sstream>
#include <system_error>

#include "spate/core/error.hh"
#include "spate/formats/text.hh"
#include "text_output.hh"

namespace spate::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kChecksums = "\n# Checksums, so that no edit is overwritten:";

std::string checksum(std::string_view name, std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format(" {} {:08x}", name, crc.checksum());
}

std::string contents(const fs::path& path) {
  if (!fs::is_regular_file(path) || fs::file_size(path) > kCaseFileLimit.bytes) return {};
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

void refuse_edited(const fs::path& folder, const std::vector<NamedText>& files) {
  std::string earlier = contents(folder / kCaseName);
  std::string checksums;
  if (const std::size_t start = earlier.find(kChecksums); start != std::string::npos) {
    checksums = earlier.substr(start, earlier.find('\n', start + 1) - start);
    earlier.erase(start, checksums.size() + 1);
  }
  std::vector<Problem> problems;
  for (const NamedText& file : files) {
    const fs::path path = folder / file.name;
    if (!fs::exists(path)) continue;
    const std::string text = file.name == kCaseName ? earlier : contents(path);
    if (text == file.text || checksums.find(checksum(file.name, text)) != std::string::npos) continue;
    problems.push_back(
        {path.string(),
         "was edited, or not written by this command; name another folder, or add --force to replace it"});
  }
  if (!problems.empty()) throw InputError(problems);
}

}  // namespace

void write_case_folder(const fs::path& folder, const std::string& case_text, std::vector<NamedText> files,
                       const std::vector<fs::path>& inputs, bool force) {
  files.push_back({std::string(kCaseName), case_text});  // last, so that it never names a file that is not there
  if (!force) refuse_edited(folder, files);
  std::string checksums(kChecksums);
  for (const NamedText& file : files) checksums += checksum(file.name, file.text);
  files.back().text += checksums + '\n';

  std::error_code error;
  const bool made = fs::create_directories(folder, error);
  if (error)
    throw InputError(folder.string(), fmt::format("cannot be made a folder ({}); name another", error.message()));
  std::vector<TextOutput> outputs;
  for (NamedText& file : files) outputs.push_back({folder / file.name, std::move(file.text)});
  try {
    write_texts(outputs, inputs);
  } catch (...) {
    if (made) fs::remove(folder, error);
    throw;
  }
}

}  // namespace spate::cli
