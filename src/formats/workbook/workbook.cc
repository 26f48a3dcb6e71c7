#include "formats/workbook/workbook.hh"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "formats/text/bytes.hh"
#include "formats/workbook/xml.hh"
#include "spate/core/error.hh"

namespace spate::workbook {
namespace {

/// For the shared strings, the styles and the lists of parts. It holds two texts for each of a sheet's million rows.
constexpr std::size_t kMostHeldBytes = 64'000'000;

/// About what a style, a sheet or a link takes in memory, beside its text.
constexpr std::size_t kItemBytes = 200;

/// From one part to another.
struct Link {
  std::string kind;  ///< such as "worksheet" or "styles"
  std::string part;
};
using Links = std::map<std::string, Link, std::less<>>;  ///< by id

std::string part_of_kind(const Links& links, std::string_view kind) {
  const auto found = std::ranges::find_if(links, [&](const auto& link) { return link.second.kind == kind; });
  return found == links.end() ? "" : found->second.part;
}

class PartsReader {
 public:
  explicit PartsReader(packed::Zip& zip) : zip_(&zip) {}

  Workbook read() {
    const std::string main = part_of_kind(read_links(""), "officeDocument");
    const Links links = main.ends_with(".bin") ? Links() : read_links(main);
    if (part_of_kind(links, "worksheet").empty()) {
      throw InputError(fault::kUnreadable, zip_->path(),
                       "this is an Office file without sheets that can be read, such as .xlsb or .docx; save the table "
                       "as .xlsx or CSV");
    }
    read_tabs(main, links);
    if (const std::string part = part_of_kind(links, "styles"); !part.empty()) read_styles(part);
    if (const std::string part = part_of_kind(links, "sharedStrings"); !part.empty()) read_strings(part);
    return {std::move(tabs_), std::make_shared<const CellContext>(std::move(context_))};
  }

 private:
  void hold(std::size_t bytes) {
    held_bytes_ += bytes;
    if (held_bytes_ <= kMostHeldBytes) return;
    throw InputError(fault::kTooLarge, zip_->path(),
                     fmt::format("too large: the limit for a workbook's texts and styles is {}; save the sheet as CSV",
                                 text::readable_size(kMostHeldBytes)));
  }

  void read_part(const std::string& part, XmlHandlers handlers) {
    for (XmlReader xml(open_part(*zip_, part), zip_->path(), std::move(handlers)); xml.read_more();) {
    }
  }

  /// The zip as a whole is the part with no name.
  Links read_links(const std::filesystem::path& from) {
    Links links;
    const auto start = [&](const Element& element) {
      if (element.name != "Relationship") return;
      const std::string_view type = element["Type"];
      const std::string part = ("/" / from.parent_path() / element["Target"]).lexically_normal().relative_path();
      hold(kItemBytes + element["Id"].size() + type.size() + part.size());
      links.emplace(element["Id"], Link{std::string(type.substr(type.rfind('/') + 1)), part});
    };
    read_part(from.parent_path() / "_rels" / (from.filename().string() + ".rels"), {start});
    return links;
  }

  void add_tab(const Element& sheet, const Links& links) {
    const auto link = links.find(sheet["id"]);
    if (sheet["name"].empty() || link == links.end() || !sheet_parts_.insert(link->second.part).second) {
      packed::refuse_damaged(zip_->path(), "a sheet has no name, or no cells of its own");
    }
    hold(kItemBytes + sheet["name"].size());
    tabs_.push_back({std::string(sheet["name"]), link->second.kind == "worksheet" ? link->second.part : "",
                     sheet["state"] == "hidden" || sheet["state"] == "veryHidden"});
  }

  void read_tabs(const std::string& part, const Links& links) {
    const auto start = [&](const Element& element) {
      if (element.name == "sheet" && element.parent == "sheets") add_tab(element, links);
      if (element.name == "fileVersion" && element["appName"] == "Calc") context_.calendar = Calendar::true_1900;
      if (element.name == "workbookPr" && element.is_set("date1904")) context_.calendar = Calendar::from_1904;
      if (element.name == "calcPr") context_.awaits_calculation = element.is_set("fullCalcOnLoad");
    };
    read_part(part, {start});
  }

  void read_styles(const std::string& part) {
    std::map<std::size_t, NumberFormat> spelt;
    std::vector<std::size_t> ids;
    const auto start = [&](const Element& element) {
      const std::size_t id = xml_index(element["numFmtId"]).value_or(0);
      if (element.name == "numFmt" && element.parent == "numFmts") {
        hold(kItemBytes + element["formatCode"].size());
        spelt[id] = parse_format(element["formatCode"]);
      } else if (element.name == "xf" && element.parent == "cellXfs") {
        hold(kItemBytes);
        ids.push_back(id);
      }
    };
    read_part(part, {start});
    for (const std::size_t id : ids) context_.formats.push_back(spelt.contains(id) ? spelt[id] : built_in_format(id));
  }

  void read_strings(const std::string& part) {
    RichText rich;
    const auto end = [&](std::string_view name, std::string_view text) {
      rich.end(name, text);
      if (name != "si") return;
      const std::string string = rich.take();
      hold(sizeof(std::uint32_t) + string.size());
      context_.strings += string;
      context_.string_starts.push_back(static_cast<std::uint32_t>(context_.strings.size()));
    };
    read_part(part, {[&](const Element& element) { rich.start(element); }, end});
  }

  packed::Zip* zip_;
  std::vector<Tab> tabs_;
  std::set<std::string> sheet_parts_;
  CellContext context_;
  std::size_t held_bytes_ = 0;
};

}  // namespace

bool is_workbook(const packed::Zip& zip) { return zip.find("_rels/.rels") || zip.find("xl/workbook.xml"); }

Workbook read_workbook(packed::Zip& zip) { return PartsReader(zip).read(); }

std::unique_ptr<text::Source> open_part(packed::Zip& zip, const std::string& part) {
  const std::optional<std::size_t> entry = zip.find(part);
  if (!entry) packed::refuse_damaged(zip.path(), fmt::format("the workbook lacks its part {:.40}", part));
  return zip.open(*entry);
}

}  // namespace spate::workbook
