#include "spate/case/document.hh"

#include <fmt/format.h>

#include <sstream>

#include "case/overrides.hh"
#include "case/read_study.hh"
#include "case/uncertain_entries.hh"
#include "case/wording.hh"
#include "spate/formats/sha256.hh"
#include "spate/formats/text.hh"

namespace spate {
namespace {

using case_file::Layout;
using case_file::Node;
using case_file::NodePtr;
using case_file::Report;
using case_file::Source;

const Key& declared(std::string_view key, const std::filesystem::path& path) {
  if (const Key* found = find_path(key)) return *found;
  throw InputError(fault::kUnknown, Report(path.string()).where({}, key), case_file::unknown_path(key));
}

std::string comment_lines(std::string_view text) {
  std::string lines;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);)
    lines += fmt::format("#{}{}\n", line.empty() ? "" : " ", printable(line));
  return lines;
}

/// A table that is new to the text has a blank line before its heading.
Layout new_heading() { return {.style = Layout::Style::heading, .above = "\n"}; }

Layout first_layout(const Node& node, std::string_view key) {
  const Key* known = find_path(key);
  if (known != nullptr && known->kind == KeyKind::tables) return {.above = "\n"};
  return !key.empty() && is<case_file::Table>(node) ? new_heading() : Layout();
}

NodePtr with_layout(Node node, Layout layout) {
  node.layout = std::make_shared<const Layout>(std::move(layout));
  return share(std::move(node));
}

/// A value that comes from another document leaves its lines and comments behind.
NodePtr bare(Node node) {
  node.place = {};
  node.layout.reset();
  for (NodePtr& inner : node.children) inner = bare(*inner);
  return share(std::move(node));
}

}  // namespace

struct CaseDocument::Written {
  TextFile file;
  NodePtr root;
};

CaseDocument::CaseDocument(std::filesystem::path path) : path_(std::move(path)), root_(case_file::share({})) {}

CaseDocument::CaseDocument(std::filesystem::path path, TextFile file)
    : path_(std::move(path)), root_(case_file::parse_toml(file.text, path_.string())) {
  written_ = std::make_shared<const Written>(Written{std::move(file), root_});
}

CaseDocument CaseDocument::from_file(const std::filesystem::path& path) {
  return {path, read_text(path, kCaseFileLimit)};
}

CaseDocument CaseDocument::from_text(std::string text, std::filesystem::path path) {
  std::string sha256 = sha256_of(text);
  return {std::move(path), {.text = std::move(text), .sha256 = std::move(sha256)}};
}

CaseDocument& CaseDocument::set(std::string_view key, const CaseValue& value, std::string_view remark) {
  const std::string ending = remark.empty() ? "" : "  # " + printable(remark);
  if (const std::string name = case_file::within_uncertain_keys(key); !name.empty()) {
    const Layout line{
        .style = Layout::Style::one_line, .spelling = " " + value.text() + ending, .spelt_value = value.text()};
    root_ = with_uncertain_entry(*root_, name, *with_layout(*value.node_, line));
    return *this;
  }
  const NodePtr node = moved(*value.node_, declared(key, path_).name, Source::file);
  const Node* old = descendant(*root_, key);
  Layout layout = old != nullptr && old->layout ? *old->layout : Layout();
  if (layout.style == Layout::Style::heading && is<case_file::Table>(*node)) {
    layout.spelling = ending;
  } else {
    layout.style = find_path(key)->kind == KeyKind::tables ? Layout::Style::automatic : Layout::Style::one_line;
    layout.spelling = " " + wrapped_value(*node) + ending;
    layout.spelt_value = toml_value(*node);
  }
  // Earlier settings now count as written, so that this one overrides them as it does the rest.
  const NodePtr changed = with(*moved(*root_, "", Source::file), parent_of(key), with_layout(*node, std::move(layout)));
  Report report(path_.string());
  const NodePtr settled = settle(changed, std::string(key), {}, report);
  report.throw_problems();
  root_ = settled;
  return keep_for_validation(report);
}

CaseDocument& CaseDocument::set_by_option(const char* option, std::string_view key, const CaseValue& value) {
  Node node = *moved(*value.node_, declared(key, path_).name, Source::setting);
  node.place.option = option;
  Report report(path_.string());
  root_ = settle(with(*root_, parent_of(key), share(node)), std::string(key), node.place, report);
  return keep_for_validation(report);
}

CaseDocument& CaseDocument::apply(const std::vector<std::string>& settings) {
  Report report(path_.string());
  root_ = apply_settings(root_, settings, report);
  return keep_for_validation(report);
}

CaseDocument& CaseDocument::keep_for_validation(const Report& report) {
  for (const Diagnostic& each : report.faults()) faults_.push_back(each);
  warnings_.add_all(report.warnings());
  return *this;
}

CaseDocument& CaseDocument::append(std::string_view key, const CaseValue::Entries& entries, std::string_view comment) {
  Node list{.name = std::string(declared(key, path_).name), .value = case_file::List{}};
  if (const Node* old = descendant(*root_, key); old != nullptr && is<case_file::List>(*old)) list = *old;
  Layout layout = new_heading();
  layout.above += comment_lines(comment);
  list.children.push_back(with_layout(*CaseValue::table(entries).node_, std::move(layout)));
  root_ = with(*root_, parent_of(key), share(std::move(list)));
  return *this;
}

CaseDocument& CaseDocument::erase(std::string_view key) {
  if (!key.empty() && descendant(*root_, key) != nullptr) root_ = without(*root_, key);
  return *this;
}

CaseDocument& CaseDocument::comment(std::string_view key, std::string_view text) {
  return add_comment(key, text, true);
}

CaseDocument& CaseDocument::comment_below(std::string_view key, std::string_view text) {
  return add_comment(key, text, false);
}

CaseDocument& CaseDocument::add_comment(std::string_view key, std::string_view text, bool above) {
  const Node* old = descendant(*root_, key);
  if (old == nullptr && declared(key, path_).kind != KeyKind::table) {
    throw InputError(fault::kMissing, Report(path_.string()).where({}, key), "has no value; set it before its comment");
  }
  const Node node = old != nullptr ? *old : Node{.name = std::string(leaf_of(key))};
  Layout layout = node.layout ? *node.layout : first_layout(node, key);
  std::string& lines = above ? layout.above : layout.below;
  lines.insert(above && key.empty() ? 0 : lines.size(), comment_lines(text));
  const NodePtr commented = with_layout(node, std::move(layout));
  root_ = key.empty() ? commented : with(*root_, parent_of(key), commented);
  return *this;
}

CaseDocument& CaseDocument::move_to(std::filesystem::path path) {
  root_ = with_paths_moved(root_, path_.parent_path(), path.parent_path());
  path_ = std::move(path);
  return *this;
}

std::optional<CaseValue> CaseDocument::get(std::string_view key) const {
  const Node* node = descendant(*root_, key);
  return node == nullptr ? std::nullopt : std::optional(CaseValue(bare(*node)));
}

bool CaseDocument::is_as_written() const { return written_ && written_->root == root_; }

std::string CaseDocument::text() const { return is_as_written() ? written_->file.text : commented_document(*root_); }

Case CaseDocument::validate() const {
  if (root_->children.empty() && faults_.empty()) {
    throw InputError(fault::kMissing, path_.string(),
                     "the case is empty; it needs [catchment], [storm], [loss] and [routing]");
  }
  Report report(path_.string());
  report.problems(faults_);
  const auto files = std::make_shared<case_file::Files>(path_.parent_path());
  Case input = read_study(root_, files, report);
  input.path = path_;
  input.text = is_as_written() ? written_->file.text : toml_document(*root_);
  input.files = {{path_.filename().string(), written_ ? written_->file.sha256 : sha256_of(text())}};
  input.files.insert(input.files.end(), files->read().begin(), files->read().end());
  if (written_) input.warnings.add_all(written_->file.warnings);
  input.readings = files->readings();
  for (const Warnings& more : {files->warnings(), warnings_, report.warnings()}) input.warnings.add_all(more);
  if (input.continuous) input.warnings.add_all(input.continuous->warnings);
  return input;
}

Case read_case(const std::filesystem::path& path, const std::vector<std::string>& settings) {
  return CaseDocument::from_file(path).apply(settings).validate();
}

std::vector<std::filesystem::path> input_paths(const Case& input) {
  std::vector<std::filesystem::path> paths{input.path};
  for (const InputFile& file : input.files) paths.push_back(input.path.parent_path() / file.path);
  return paths;
}

}  // namespace spate
