// `graycard test` and `graycard merge`, run as a user would.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <csignal>

#include "core/json.h"
#include "core/text.h"
#include "suite/suite_folder.h"
#include "support/program.h"

namespace graycard {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class SuiteCommands : public test::SuiteFolder {
 protected:
  SuiteCommands() {
    write_suite(R"(
      {"name": "fine", "scene": "scene.json", "reference": "right.png"},
      {"name": "speck <é>", "scene": "scene.json", "reference": "speck.png", "flip": true},
      {"name": "swapped", "scene": "scene.json", "capture": "swapped.png"},
      {"name": "lost", "scene": "scene.json", "reference": "lost.png"},
      {"name": "fine too", "reference": "right.png", "capture": "right.png"})");
  }

  test::Outcome graycard(const std::vector<std::string>& arguments,
                         const std::string& setup = "") const {
    return test::run_graycard(arguments, {folder.path(), setup});
  }

  /// $0 is the program.
  test::Outcome shell(const std::string& script) const {
    return test::run_tool({"sh", "-c", script, test::graycard_program()}, {folder.path()});
  }

  /// Expects `jobs` to leave files shard-*.json that merge into what a single run gives.
  void expect_shards_equal_one_run(const std::string& jobs) const {
    shell("rm -f shard-*; " + jobs);
    const auto one = shell(R"("$0" test suite.json --json --junit one.xml --report one.html)");
    const auto all = shell(R"("$0" merge shard-*.json --json --junit all.xml --report all.html)");
    EXPECT_THAT(all.out, HasSubstr("swap_red_blue")) << all;
    EXPECT_EQ(std::tie(all.status, all.out, all.err), std::tie(one.status, one.out, one.err));
    EXPECT_EQ(read_text(folder / "all.xml"), read_text(folder / "one.xml"));
    EXPECT_EQ(read_text(folder / "all.html"), read_text(folder / "one.html"));
  }
};

TEST_F(SuiteCommands, TheExitStatusIsThatOfTheWorstCase) {
  EXPECT_EQ(graycard({"test", "suite.json", "--filter", "fine*"}).status, 0);
  EXPECT_EQ(graycard({"test", "suite.json", "--filter", "fine", "--filter", "s*"}).status, 1);
  const test::Outcome all = graycard({"test", "suite.json"});
  EXPECT_EQ(all.status, 2);
  EXPECT_THAT(all.out, AllOf(HasSubstr("speck <é>: 1 of 48"), HasSubstr("swap_red_blue"),
                             HasSubstr("2 failed, 1 error, 2 passed"), Not(HasSubstr("\033"))));
  EXPECT_THAT(all.err,
              AllOf(HasSubstr("lost.png: the reference is missing"), Not(HasSubstr("\r"))));
  for (const char* flag :
       {"--filter=nothing", "--shard=0/2", "--shard=3/2", "--shard=1", "--junit=no/j.xml"}) {
    const test::Outcome refused = graycard({"test", "suite.json", "--filter=fine", flag});
    EXPECT_EQ(std::tie(refused.status, refused.out), std::tuple(2, "")) << flag;
  }
}

TEST_F(SuiteCommands, JsonHasTheKeysOfDiffAndValidate) {
  const JsonDocument document(graycard({"test", "suite.json", "--json"}).out, "output", ".");
  EXPECT_FALSE(document.root()["passed"].boolean());
  EXPECT_EQ(document.root()["counts"]["failed"].integer(), 2);
  const JsonValue speck = document.root()["cases"].at(1);
  EXPECT_EQ(speck["name"].string(), "speck <é>");
  EXPECT_EQ(speck["differing_pixels"].integer(), 1);
  EXPECT_EQ(speck["max_difference"].number(), 9);
  EXPECT_GT(speck["flip"]["mean"].number(), 0);
  const JsonValue swapped = document.root()["cases"].at(2);
  EXPECT_EQ(swapped["outside_pixels"].integer(), 48);
  EXPECT_EQ(swapped["worst"]["actual"].at(0).number(), 50);
}

TEST_F(SuiteCommands, ListGivesAShardsNames) {
  EXPECT_EQ(graycard({"test", "suite.json", "--list", "--shard", "2/3"}).out,
            "speck <é>\nfine too\n");
}

TEST_F(SuiteCommands, MergedLocalJobsEqualASingleRun) {
  for (const int count : {1, 3, 7}) {
    expect_shards_equal_one_run(fmt::format(
        R"(for i in $(seq {0}); do "$0" test suite.json --shard $i/{0} --json > shard-$i.json & done; wait)",
        count));
  }
  EXPECT_EQ(graycard({"merge", "shard-1.json", "shard-5.json"}).status, 2);
  shell(R"("$0" test none.json --shard 7/7 --json > shard-7.json)");
  EXPECT_THAT(shell(R"("$0" merge shard-*.json)").err,
              HasSubstr("shard-7.json: this job did not run"));
}

TEST_F(SuiteCommands, GnuParallelDrivesTheShards) {
  SKIP_WITHOUT_TOOL("parallel");
  expect_shards_equal_one_run(
      R"(export G="$0"; seq 2 | HOME=. parallel '"$G" test suite.json --shard {}/2 --json > shard-{}.json')");
}

TEST_F(SuiteCommands, UpdateListsWhatItWrote) {
  const test::Outcome update = graycard({"test", "suite.json", "--update"});
  EXPECT_EQ(update.status, 1);  // No update mends a capture.
  EXPECT_THAT(update.out, AllOf(HasSubstr("wrote speck.png"), HasSubstr("wrote lost.png"),
                                Not(HasSubstr("right.png"))));
}

TEST_F(SuiteCommands, AnInterruptedUpdateLeavesEveryReferenceWhole) {
  constexpr int count = 24;
  const Image before = read_image(folder / "small.png");
  std::string cases;
  for (int i = 0; i < count; ++i) {
    cases += fmt::format(R"({{"name": "{0}", "reference": "{0}.tga"}},)", i);
    write_image(folder / fmt::format("{}.tga", i), before);
  }
  write_suite(cases, R"("scene": "scene.json", "size": "512x512")");
  const Image after = test::solid_image({200, 100, 50, 255}, 512, 512);
  const auto count_updated = [&] {
    int updated = 0;
    for (int i = 0; i < count; ++i) {
      const Image image = read_image(folder / fmt::format("{}.tga", i));
      EXPECT_TRUE(image == before || image == after) << i;
      updated += image == after ? 1 : 0;
    }
    return updated;
  };

  // Every write fails part of the way through.
  EXPECT_EQ(graycard({"test", "suite.json", "--update"}, "ulimit -f 4").status, 2);
  EXPECT_EQ(count_updated(), 0);

  // Killed as soon as the first reference is seen to change.
  shell(R"(cp 0.tga old; "$0" test suite.json --update & job=$!
           for i in $(seq 20000); do cmp -s 0.tga old || break; done; kill -9 $job; wait)");
  EXPECT_GT(count_updated(), 0);

  EXPECT_EQ(graycard({"test", "suite.json", "--update"}).status, 0);
  EXPECT_EQ(count_updated(), count);
}

TEST_F(SuiteCommands, AnInterruptedRunReportsTheCasesThatFinished) {
  write_suite(
      R"({"name": "fine", "capture": "right.png"}, {"name": "wrong", "capture": "speck.png"},
                 {"name": "slow", "capture": "pipe"}, {"name": "never", "capture": "right.png"})",
      R"("reference": "right.png")");
  // The pipe opens when the third case has begun. That case then hangs, or ends in time.
  const auto interrupt = [&](const std::string& signal, const std::string& then) {
    return shell(fmt::format(R"(rm -f pipe j.xml r.html; mkfifo pipe
        "$0" test suite.json --threads 1 --json --junit j.xml --report r.html > out.json & job=$!
        exec 3> pipe; kill -{0} $job; kill -{0} $job; {1}; wait $job)",
                             signal, then));
  };
  EXPECT_EQ(interrupt("INT", ":").status, 128 + SIGINT);
  const JsonDocument hung(folder / "out.json");
  EXPECT_FALSE(hung.root()["passed"].boolean());
  EXPECT_EQ(hung.root()["cases"].size(), 2);
  EXPECT_EQ(hung.root()["unfinished"].at(0).string(), "slow");
  EXPECT_THAT(read_text(folder / "j.xml"),
              AllOf(HasSubstr(R"(tests="4" failures="1" errors="2")"), HasSubstr("1 of 48")));
  EXPECT_THAT(read_text(folder / "r.html"),
              HasSubstr("1 failed, 1 passed; interrupted with 2 unfinished"));
  EXPECT_THAT(graycard({"merge", "out.json"}).err, HasSubstr("this job was interrupted"));

  // Even a run whose every case has passed by then.
  write_suite(R"({"name": "last", "reference": "right.png", "capture": "pipe"})");
  EXPECT_EQ(interrupt("TERM", "cat right.png >&3; exec 3>&-").status, 128 + SIGTERM);
  EXPECT_THAT(read_text(folder / "j.xml"), HasSubstr(R"(<testcase name="last")"));
}

TEST_F(SuiteCommands, AClosedStandardOutputCostsNoReport) {
  EXPECT_EQ(graycard({"test", "suite.json", "--junit", "j.xml"}, "exec >/dev/full").status, 2);
  EXPECT_THAT(read_text(folder / "j.xml"), HasSubstr(R"(tests="5")"));
}

TEST_F(SuiteCommands, ATerminalGetsAProgressBar) {
  SKIP_WITHOUT_TOOL("script");
  const std::string on_terminal =
      R"( G="$0" TERM=xterm script -qc '"$G" test suite.json' /dev/null)";
  EXPECT_THAT(shell("NO_COLOR=" + on_terminal).out, HasSubstr("] 4/5"));
  EXPECT_THAT(shell("NO_COLOR=1" + on_terminal).out,
              AllOf(HasSubstr("2 passed"), Not(HasSubstr("\033"))));
}

TEST_F(SuiteCommands, DiffAndValidateWriteAReportEvenWhenTheyPass) {
  EXPECT_EQ(graycard({"validate", "scene.json", "right.png", "--report", "v.html"}).status, 0);
  EXPECT_THAT(read_text(folder / "v.html"), HasSubstr(R"(<figure data-role="low")"));
  EXPECT_EQ(graycard({"diff", "right.png", "right.png", "--report", "r.html"}).status, 0);
  EXPECT_THAT(read_text(folder / "r.html"), HasSubstr(R"(<figure data-role="heat_map")"));
}

}  // namespace
}  // namespace graycard
