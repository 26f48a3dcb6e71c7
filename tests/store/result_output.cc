#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "spate/core/error.hh"
#include "spate/store/output_file.hh"
#include "store/result_support.hh"
#include "support/catch.hh"

namespace spate::result_test {
namespace {

namespace fs = std::filesystem;

void replace(const fs::path& target, const std::string& bytes) {
  OutputFile output(target);
  put(output.draft(), bytes);
  output.commit();
}

TEST_CASE("an output that is not committed leaves no trace") {
  const Folder folder;
  put(folder / "out", "earlier");
  {
    const OutputFile output(folder / "out");
    put(output.draft(), "half");
  }
  CHECK(bytes_of(folder / "out") == "earlier");
  CHECK(folder.entries() == 1);
}

TEST_CASE("a committed output replaces the earlier one and keeps its permissions") {
  const Folder folder;
  const auto owner_only = fs::perms::owner_read | fs::perms::owner_write;
  put(folder / "out", "earlier");
  fs::permissions(folder / "out", owner_only);
  replace(folder / "out", "new");
  CHECK(bytes_of(folder / "out") == "new");
  CHECK(fs::status(folder / "out").permissions() == owner_only);
  CHECK(folder.entries() == 1);
}

TEST_CASE("an output is written through a link, also to a file that is not there yet") {
  const Folder folder;
  fs::create_symlink("real", folder / "link");
  replace(folder / "link", "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(bytes_of(folder / "real") == "new");
}

TEST_CASE("a pipe is written into, not replaced") {
  const Folder folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  const int reader = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  replace(folder / "pipe", "new");
  std::string got(3, ' ');
  CHECK(read(reader, got.data(), got.size()) == 3);
  close(reader);
  CHECK(got == "new");
  CHECK(fs::is_fifo(folder / "pipe"));
}

TEST_CASE("an output that cannot be written is refused at once") {
  const Folder folder;
  put(folder / "input", "case");
  put(folder / "locked", "kept");
  fs::permissions(folder / "locked", fs::perms::owner_read);
  fs::create_symlink("input", folder / "alias");
  fs::create_symlink("loop", folder / "loop");
  for (const std::string& name : std::vector<std::string>{"absent/out", "absent/", ".", "locked", "input", "alias",
                                                          "input/out", "loop", std::string(300, 'x')}) {
    INFO(name);
    CHECK_THROWS_AS(OutputFile(folder / name, {folder / "input"}), InputError);
  }
  CHECK_THROWS_AS(OutputFile(""), InputError);
  CHECK(folder.entries() == 4);
}

}  // namespace
}  // namespace spate::result_test
