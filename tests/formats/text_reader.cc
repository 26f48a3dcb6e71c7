#include <string>

#include "formats/text_support.hh"
#include "spate/formats/text.hh"
#include "support/catch.hh"

using namespace spate;
using namespace std::string_literals;
using Catch::Matchers::EndsWith;
using Catch::Matchers::StartsWith;
using test::SavedFile;

namespace {

TextFile read_case_text(const std::filesystem::path& path) { return read_text(path, kCaseFileLimit); }
TextFile text_of(const std::string& bytes) { return read_case_text(SavedFile(bytes).path()); }
std::string text_refusal(const std::string& bytes) { return SavedFile(bytes).refusal(read_case_text); }

template <class Text>
std::string encoded(const Text& text, bool big_endian) {
  constexpr std::size_t kSize = sizeof(typename Text::value_type);
  std::string bytes;
  for (const auto unit : text) {
    for (std::size_t i = 0; i < kSize; ++i) bytes += static_cast<char>(unit >> (8 * (big_endian ? kSize - 1 - i : i)));
  }
  return bytes;
}

}  // namespace

TEST_CASE("every Unicode encoding gives the same text") {
  const std::string text = "title = \"Wisła 🌧\"\nx = 1\n";
  std::vector<std::string> files{text, "\uFEFF" + text};
  for (const bool big_endian : {false, true}) {
    files.push_back(encoded(u"\uFEFFtitle = \"Wisła 🌧\"\r\nx = 1\r\n"s, big_endian));
    files.push_back(encoded(u"title = \"Wisła 🌧\"\nx = 1"s, big_endian));
    files.push_back(encoded(U"\uFEFFtitle = \"Wisła 🌧\"\nx = 1\n"s, big_endian));
  }
  for (const std::string& bytes : files) {
    const TextFile file = text_of(bytes);
    CHECK(file.text == text);
    CHECK(file.warnings.empty());
  }
}

TEST_CASE("every line end gives the same lines") {
  CHECK(text_of("a\r\n\r\nb\rc\n\rd").text == "a\n\nb\nc\n\nd\n");
  CHECK(text_of("a\r\nb\x1A").text == "a\nb\n");
  CHECK(text_of("").text.empty());
}

TEST_CASE("characters and line ends survive wherever a long file is cut into pieces") {
  for (std::size_t shift = 0; shift < 7; ++shift) {
    std::string expected(shift, 'x');
    std::string narrow(shift, 'x');
    std::u16string wide = u"\uFEFF" + std::u16string(shift, u'x');
    for (int line = 0; line < 20'000; ++line) {
      expected += "a🌧\n";
      narrow += "a🌧\r\n";
      wide += u"a🌧\r\n";
    }
    CHECK((text_of(narrow).text == expected));
    CHECK((text_of(encoded(wide, false)).text == expected));
  }
}

TEST_CASE("a Windows code page is read with one warning that shows the reading") {
  const TextFile file = text_of("x = 1\ntitle = \"G\xF6rlitz\"\n\x80 \x81 caf\xE9");
  CHECK(file.text == "x = 1\ntitle = \"Görlitz\"\n€ \uFFFD café\n");
  REQUIRE(file.warnings.size() == 1);
  CHECK_THAT(file.warnings[0], EndsWith("data.csv:2: not UTF-8, so Windows-1252 (Western European) was assumed, which "
                                        "reads \"Görlitz\"; if that is wrong, save the file as UTF-8, or start it "
                                        "with a line like \"# encoding = windows-1250\""));
}

TEST_CASE("the hash is that of the bytes") {
  CHECK(text_of("abc").sha256 == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  CHECK(text_of(std::string(1'000'000, 'a')).sha256 ==
        "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  CHECK(text_of("abc\r\n").sha256 != text_of("abc\n").sha256);
}

TEST_CASE("what is not a text file is refused by name") {
  CHECK_THAT(text_refusal("PK\x03\x04 and more"), StartsWith("data.csv: this is a spreadsheet workbook"));
  CHECK_THAT(text_refusal("\x89HDF\r\n"), StartsWith("data.csv: this is an HDF5 file"));
  CHECK_THAT(text_refusal(std::string(100, '\0')), StartsWith("data.csv: this is binary data"));
  CHECK_THAT(text_refusal(std::string(100'000, 'a') + '\0'), StartsWith("data.csv: this is binary data"));
  CHECK_THAT(text_refusal("\xFF\xFEx\0y"s), EndsWith("damaged or cut short"));

  const SavedFile file("");
  CHECK_THAT(file.refusal([](const auto& path) { read_case_text(path.parent_path()); }),
             EndsWith("this is a directory; give the path of a case file"));
  CHECK(file.refusal([](const auto& path) { read_case_text(path.string() + ".absent"); }) ==
        "data.csv.absent: no such file; give the path of a case file");
}

TEST_CASE("a file past its limit is refused before it is read") {
  const SavedFile file("");
  std::filesystem::resize_file(file.path(), kCaseFileLimit.bytes + 1);
  CHECK(file.refusal(read_case_text) == "data.csv: too large: the limit for a case file is 10 MB");
  CHECK(read_text(SavedFile("abc").path(), {"note", 3}).text == "abc\n");

  const std::string half(5'000'001, 'a');
  CHECK(SavedFile("\n" + half + half).refusal([](const auto& path) { read_text(path, kDataFileLimit); }) ==
        "data.csv:2: too long: the limit for a line is 10 MB");
}

TEST_CASE("a limit unpacks into the two members of release 0.1") {
  const auto [kind, bytes] = kCaseFileLimit;
  CHECK(kind == "case file");
  CHECK(bytes == 10'000'000);
}
