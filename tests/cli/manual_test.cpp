// The man page and the completion scripts, tried in the programs that read them.
#include <gmock/gmock.h>

#include "support/in_folder.h"

namespace graycard::test {
namespace {

class Manual : public InFolder {
 protected:
  void generate(const std::string& kind, const std::string& file) {
    const Outcome outcome = run("--generate " + kind);
    ASSERT_EQ(outcome.status, 0) << outcome;
    folder.write(file, outcome.out);
  }

  std::string output_of(const std::vector<std::string>& words) {
    const Outcome outcome = run_tool(words, {folder.path(), "export HOME=\"$PWD\""});
    EXPECT_EQ(outcome.err, "") << words.back();
    return outcome.out;
  }
};

TEST_F(Manual, TheManPageIsWellFormedAndHasEachOption) {
  SKIP_WITHOUT_TOOL("mandoc");
  generate("man", "graycard.1");
  EXPECT_EQ(output_of({"mandoc", "-Tlint", "-Werror", "graycard.1"}), "");
  const std::string page =
      output_of({"sh", "-c", "mandoc -Tascii -Owidth=500 graycard.1 | sed 's/.\b//g'"});
  for (const char* text :
       {"graycard render SCENE [OPTIONS]", "--row-pitch", "--filter 'shadow*'"}) {
    EXPECT_THAT(page, testing::HasSubstr(text));
  }
}

TEST_F(Manual, BashAndFishOfferCommandsOptionsAndChoices) {
  const std::pair<std::string, std::string> cases[] = {
      {"graycard ren", "render\n"},
      {"graycard test suite.json --sh", "--shard\n"},
      {"graycard render scene.json --sh", ""},
      {"graycard render scene.json --simd avx", "avx2\navx512\n"},
      {"graycard convert a b --from l", "linear\n"},
  };
  generate("bash", "graycard.bash");
  for (const auto& [line, offered] : cases) {
    EXPECT_EQ(
        output_of({"bash", "-c",
                   "source graycard.bash; COMP_WORDS=($0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                   "_graycard; for word in \"${COMPREPLY[@]}\"; do echo \"$word\"; done",
                   line}),
        offered);
  }
  SKIP_WITHOUT_TOOL("fish");
  generate("fish", "graycard.fish");
  for (const auto& [line, offered] : cases) {
    EXPECT_EQ(
        output_of({"fish", "-c", "source graycard.fish; complete -C $argv[1] | cut -f1", line}),
        offered);
  }
}

// zsh completes only on a terminal, so this sees what the script would hand to _arguments.
TEST_F(Manual, ZshGetsEachOptionWithItsChoices) {
  SKIP_WITHOUT_TOOL("zsh");
  generate("zsh", "_graycard");
  const std::string specs =
      output_of({"zsh", "-fc",
                 "fpath=(.); autoload _graycard; _arguments() { print -rl -- $@ };"
                 "words=(graycard convert -); CURRENT=3; _graycard"});
  EXPECT_THAT(specs, testing::HasSubstr(
                         "\n--bits[Bits a channel in a PNG, PPM, PGM or PAM]:8|16:(8 16)\n"));
  EXPECT_THAT(specs, testing::HasSubstr("(default\\: the CPU's best)]"));
}

TEST_F(Manual, AnUnknownKindIsAnError) {
  const Outcome outcome = run("--generate powershell");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("fish"));
}

}  // namespace
}  // namespace graycard::test
