// What holds for every command: help, exit statuses, streams, and failing safely.
#include <gmock/gmock.h>

#include <sstream>

#include "core/files.h"
#include "graycard/execution.h"
#include "support/images.h"
#include "support/in_folder.h"

namespace graycard::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// A folder with in.png, and an out.png that no failure may change.
class Program : public InFolder {
 protected:
  Program() {
    write_image(folder / "in.png", pattern_image(300, 300));
    folder.write("out.png", "before");
  }

  void expect_refusal(const std::string& line, const std::string& cause,
                      const std::string& setup = "") {
    const Outcome outcome = run(line, setup);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_EQ(outcome.out, "") << line;
    EXPECT_THAT(outcome.err, HasSubstr(cause)) << line;
    EXPECT_EQ(read_file(folder / "out.png").size(), 6) << line;
    for (const std::filesystem::path& file : std::filesystem::directory_iterator(folder.path())) {
      EXPECT_NE(file.extension(), ".tmp") << line;
    }
  }
};

TEST_F(Program, EveryCommandHasHelpWithAnExample) {
  const Outcome overview = run("--help");
  ASSERT_EQ(overview.status, 0);
  std::istringstream lines(overview.out.substr(overview.out.find("Commands:\n") + 10));
  int commands = 0;
  for (std::string line; std::getline(lines, line) && !line.empty(); ++commands) {
    const std::string name = line.substr(2, line.find(' ', 2) - 2);
    const Outcome help = run(name + " --help");
    EXPECT_EQ(help.status, 0) << name;
    EXPECT_THAT(help.out, HasSubstr("Example:\n  graycard " + name));
    EXPECT_THAT(help.out,
                testing::AllOf(HasSubstr("--threads"), HasSubstr("--simd"), HasSubstr("--json")));
  }
  EXPECT_GE(commands, 4);
}

TEST_F(Program, VersionAndInfo) {
  EXPECT_EQ(run("--version").out, "graycard " + std::string(version()) + "\n");
  EXPECT_THAT(run("info").out, HasSubstr("SIMD targets: portable"));
  EXPECT_THAT(run("info --json --threads 3 --simd PORTABLE").out,
              testing::AllOf(HasSubstr("\"threads\": 3,"), HasSubstr("\"simd\": \"portable\""),
                             HasSubstr("\"image_side\": 16384")));
}

TEST_F(Program, BadArgumentsExitWith2) {
  folder.write("broken.png", "\x89PNG\r\n\x1a\n");
  folder.write("four.raw", "abcd");
  const std::pair<const char*, const char*> cases[] = {
      {"", "Commands:"},
      {"paint", "\"paint\" is not a command"},
      {"info --colour", "--colour"},
      {"info --threads 0", "--threads: \"0\" is not valid"},
      {"info --simd mmx", "one of portable"},
      {"convert in.png", "OUT is required"},
      {"convert absent.png out.png", "absent.png: cannot read"},
      {"convert broken.png out.png", "broken.png: byte 8: the image file is truncated"},
      {"convert in.png out.gif", "out.gif: the extension"},
      {"convert in.png absent/out.png", "absent/out.png: cannot write"},
      {"convert in.png out.png --size 0x5", "--size"},
      {"convert in.png out.png --size 16385x5", "16384"},
      {"convert in.png out.png --to 0",
       "--to: \"0\" is not valid; give srgb, linear, or an exponent from 0.1 to 10"},
      {"convert in.png out.png --from nan", "--from"},
      {"convert in.png out.png --bits 12", "--bits"},
      {"convert in.png out.jpg --bits 16", "--bits"},
      {"convert in.png out.png --format bgra8", "--format"},
      {"mips in.png", "--output is required"},
      {"mips in.png -o out.png", "a .dds file or a folder"},
      {"diff in.png in.png --tolerance -1", "--tolerance"},
      {"diff in.png in.png --max-pixels 101%", "--max-pixels"},
      {"diff in.png in.png --ignore 1,2,3", "--ignore"},
      {"diff in.png in.png --row-pitch 8", "add --raw"},
      {"diff in.png four.raw", "add --raw"},
      {"diff in.png four.raw --raw 300x300:rgba8", "four.raw: the read-back has 4 bytes"},
      {"diff in.png four.raw --raw 1x1:rgba8 --heatmap out.png", "the sizes differ"},
      {"diff absent.png in.png", "absent.png"},
  };
  for (const auto& [line, cause] : cases) expect_refusal(line, cause);
  expect_refusal(is_supported(Simd::neon) ? "info --simd avx2" : "info --simd neon", "cannot run");
}

TEST_F(Program, JsonStaysJsonOnAnError) {
  const Outcome outcome = run("diff \"$(printf 'caf\\351.png')\" in.png --json");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.out, testing::StartsWith("{\n  \"error\": \"caf\xef\xbf\xbd.png: "));
}

TEST_F(Program, AFullDiskIsAMessage) {
  expect_refusal("convert in.png out.png", "out.png: cannot write", "ulimit -f 1");
  expect_refusal("diff in.png in.png --json", "standard output", "exec >/dev/full");
}

TEST_F(Program, LimitsAndLackOfMemoryAreMessages) {
  if (!can_cap_address_space()) GTEST_SKIP() << "sanitizers need the whole address space";
  folder.write("wide.pfm", "PF\n100000 100000\n-1\n");
  folder.write("hollow.pfm", "PF\n16384 16384\n-1\n");
  folder.write("hollow.hdr", "#?RADIANCE\n\n-Y 16384 +X 16384\n\2\2\x40");
  std::filesystem::resize_file(folder.write("sparse.png", ""), std::uintmax_t{5} << 30);
  const std::pair<const char*, const char*> cases[] = {
      {"convert wide.pfm out.png", "past the limit of 16384"},
      {"convert hollow.pfm out.png", "truncated"},
      {"convert hollow.hdr out.png", "truncated"},
      {"convert sparse.png out.png", "larger than the limit"},
      {"convert in.png out.pfm --size 16384x16384", "out of memory"},
  };
  for (const auto& [line, cause] : cases) expect_refusal(line, cause, "ulimit -v 4194304");
}

TEST_F(Program, ColorOnlyOnATerminal) {
  EXPECT_THAT(run("diff in.png in.png").out, testing::StartsWith("PASS"));
  SKIP_WITHOUT_TOOL("script");
  const auto on_terminal = [&](const std::string& variables) {
    return run_tool({"script", "-qc", "\"$PROGRAM\" diff in.png in.png", "/dev/null"},
                    {folder.path(), "export TERM=xterm PROGRAM='" + graycard_program().string() +
                                        "' " + variables})
        .out;
  };
  EXPECT_THAT(on_terminal("NO_COLOR="), HasSubstr("\033[32mPASS"));
  EXPECT_THAT(on_terminal("NO_COLOR=1"), testing::AllOf(HasSubstr("PASS"), Not(HasSubstr("\033"))));
}

}  // namespace
}  // namespace graycard::test
