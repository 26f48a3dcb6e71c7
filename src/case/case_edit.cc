#include "spate/case/case_edit.hh"

#include "case/overrides.hh"

namespace spate {

std::string edited_case(const std::string& text, const std::vector<std::string>& settings,
                        const std::filesystem::path& from, const std::filesystem::path& to) {
  case_file::Report report("");
  const case_file::NodePtr root = apply_settings(case_file::parse_toml(text, ""), settings, report);
  report.throw_problems();
  return commented_document(*with_paths_moved(root, from, to));
}

std::string case_string(const std::string& text) { return case_file::toml_string(text); }

}  // namespace spate
