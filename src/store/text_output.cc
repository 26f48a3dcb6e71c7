#include "spate/store/text_output.hh"

#include <cerrno>
#include <fstream>
#include <list>
#include <set>
#include <system_error>

#include "spate/core/error.hh"
#include "spate/store/output_file.hh"

namespace spate {

void write_texts(const std::vector<TextOutput>& outputs, const std::vector<std::filesystem::path>& inputs,
                 const DraftCallback& on_draft) {
  std::list<OutputFile> files;
  std::set<std::filesystem::path> places;
  for (const auto& [path, text] : outputs) {
    const OutputFile& file = files.emplace_back(path, inputs);
    if (!places.insert(std::filesystem::weakly_canonical(std::filesystem::absolute(path))).second) {
      throw InputError(fault::kConflict, path.string(), "is named for two outputs; give each its own file");
    }
    if (on_draft) on_draft(file.draft());
    std::ofstream stream(file.draft(), std::ios::binary);
    stream << text;
    stream.close();
    if (!stream) throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
  }
  for (OutputFile& file : files) file.commit();
}

}  // namespace spate
