// Reading, running, updating and merging suites.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "suite/read_cases.h"
#include "suite/suite_folder.h"
#include "support/errors.h"
#include "support/random.h"
#include "support/schema_check.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;
using test::error_from;
using testing::ElementsAre;
using testing::HasSubstr;
using Suites = test::SuiteFolder;

std::vector<std::string_view> statuses(const SuiteResult& result) {
  std::vector<std::string_view> names;
  names.reserve(result.cases.size());
  for (const CaseResult& entry : result.cases) names.push_back(name_of(entry.status));
  return names;
}

TEST_F(Suites, MistakesInTheFileNameTheirPlace) {
  const std::string render = R"({"name": "a", "scene": "s", "reference": "r")";
  const std::string diff = R"({"name": "a", "capture": "c", "reference": "r")";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "/cases: the suite has no cases"},
      {R"({"scene": "s", "reference": "r"})", R"(/cases/0/name: the key "name" is missing)"},
      {R"({"name": "a", "scene": "s"})", "/cases/0: a case needs exactly two"},
      {render + R"(, "capture": "c"})", "exactly two"},
      {render + "}, " + diff + "}", R"(/cases/1/name: the name "a" is repeated)"},
      {render + R"(, "max-pixels": 1})", R"(did you mean "max_pixels"?)"},
      {render + R"(, "max_pixels": "101%"})", R"("0%" to "100%")"},
      {render + R"(, "size": "8"})", "/cases/0/size: found \"8\"; give a size"},
      {render + R"(, "ignore": [[0, 0, 0, 1]]})",
       "/ignore/0: found an array of 4; give a rectangle"},
      {render + R"(, "profile": "d3d11"})", R"("profile" does not apply)"},
      {diff + R"(, "samples": 4})", R"("samples" does not apply)"},
      {diff + R"(, "raw": "8x6"})", "WxH:FORMAT"},
      {diff + R"(, "row_pitch": 8})", "without a raw capture"},
      {R"({"name": "a", "scene": "s", "capture": "c", "tolerance": 1})", "takes no threshold"},
  };
  for (const auto& entry : cases) {
    EXPECT_THAT(error_from([&] { load_suite(write_suite(entry.first)); }), HasSubstr(entry.second));
  }
  EXPECT_THAT(
      error_from([&] { load_suite(write_suite(render + R"(, "ppd": 9})", R"("ppd": 0)")); }),
      HasSubstr("/defaults/ppd"));
}

TEST_F(Suites, TheSchemaIsInStepWithTheReader) {
  std::vector<test::Probe> probes;
  for (const std::string files :
       {R"("scene": "s", "reference": "r")", R"("scene": "s", "capture": "c")",
        R"("scene": "s", "capture": "c", "raw": "1x1:rgba8")"}) {
    probes.emplace_back([files](const std::string& assignment) {
      return error_from([&] {
        JsonDocument document(R"({"cases": [{"name": "a", )" + files + "}]}", "suite", ".");
        document.set(assignment);
        read_cases(document.root());
      });
    });
  }
  test::expect_reader_matches_schema("suite.schema.json", probes);
}

TEST_F(Suites, DefaultsServeTheCasesThatTakeThem) {
  const Suite suite = load_suite(write_suite(
      R"({"name": "a", "reference": "r", "set": "/b=2", "max_pixels": "0.5%", "ignore": [1, 2, 3, 4]},
         {"name": "b", "capture": "c"}, {"name": "c", "reference": "r", "capture": "c"},)",
      R"("scene": "SCENE.json", "size": [3, 4], "set": ["/a=1"], "max_pixels": 7, "profile": "D3D11")"));
  const Case& first = suite.cases.at(0);
  EXPECT_EQ(first.scene, folder / "scene.json");
  EXPECT_THAT(first.load.overrides,
              ElementsAre("/a=1", "/output/width=3", "/output/height=4", "/b=2"));
  EXPECT_EQ(std::pair(first.diff.max_percent, first.diff.max_pixels.has_value()),
            std::pair(std::optional(0.5), false));
  EXPECT_THAT(first.diff.ignore.rects, ElementsAre(Rect{1, 2, 3, 4}));
  EXPECT_EQ(suite.cases.at(1).kind, CaseKind::validate);
  EXPECT_EQ(suite.cases.at(1).profile, "d3d11");
  EXPECT_EQ(suite.cases.at(2).kind, CaseKind::diff);
  EXPECT_EQ(suite.cases.at(2).diff.max_pixels, 7);
}

TEST_F(Suites, EachCaseGetsItsOwnVerdict) {
  Image mask = test::solid_image({0, 0, 0, 255});
  mask.row(2)[4 * 5] = 255;
  write_image(folder / "mask.png", mask);
  write_image(folder / "swapped.raw", test::solid_image({50, 100, 200, 255}));
  const std::string speck = R"("scene": "scene.json", "reference": "speck.png")";
  const std::vector<std::array<std::string, 3>> cases = {
      {R"("scene": "scene.json", "reference": "right.png")", "passed", "all 48 pixels are equal"},
      {speck + R"(, "heatmap": "maps/speck.png")", "failed",
       "1 of 48 pixels differ, by up to 9 codes"},
      {speck + R"(, "tolerance": 8)", "failed", ""},
      {speck + R"(, "tolerance": 9)", "passed", ""},
      {speck + R"(, "max_pixels": 1)", "passed", ""},
      {speck + R"(, "max_flip": 0.5)", "passed", "FLIP"},
      {speck + R"(, "ignore": "5,2,1,1")", "passed", "47"},
      {speck + R"(, "mask": "mask.png")", "passed", "47"},
      {R"("scene": "scene.json", "reference": "small.png", "region": "1,1,4,4")", "passed", ""},
      {R"("scene": "scene.json", "reference": "small.png")", "error", "sizes differ"},
      {R"("scene": "scene.json", "reference": "none.png")", "error", "create it with --update"},
      {R"("scene": "scene.json", "reference": "corrupt.png")", "error", "corrupt.png"},
      {R"("scene": "none.json", "reference": "right.png")", "error", "none.json: cannot read"},
      {speck + R"(, "set": "/output/widht=1")", "error", "did you mean"},
      {speck + R"(, "max_pixels": "100%", "set": "/output/background=[1e39,0,0,0]")", "error",
       "NaN"},
      {R"("scene": "scene.json", "capture": "right.png", "profile": "d3d11")", "passed", "legal"},
      {R"("scene": "scene.json", "capture": "speck.png")", "failed", "1 of 48 pixels are outside"},
      {R"("scene": "scene.json", "capture": "speck.png", "mask": "mask.png")", "passed", "47"},
      {R"("scene": "scene.json", "capture": "swapped.raw", "raw": "8x6:bgra8")", "passed", ""},
      {R"("scene": "scene.json", "capture": "small.png")", "error", "4x4"},
      {R"("scene": "scene.json", "capture": "right.png", "profile": "no.json")", "error",
       "no.json"},
      {R"("reference": "right.png", "capture": "swapped.png")", "failed", "48 of 48"},
      {R"("reference": "right.png", "capture": "swapped.raw", "raw": "8x6:bgra8")", "passed", ""},
      {R"("reference": "right.png", "capture": "swapped.raw")", "error", "WxH:FORMAT"},
  };
  std::string entries;
  for (std::size_t i = 0; i < cases.size(); ++i)
    entries += fmt::format(R"({{"name": "{}", {}}},)", i, cases[i][0]);
  std::size_t calls = 0;
  const SuiteResult result =
      run(entries, {.execution = {.threads = 4},
                    .progress = [&](const CaseResult&, std::size_t done, std::size_t) {
                      EXPECT_EQ(done, ++calls);
                    }});
  ASSERT_EQ(calls, cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    EXPECT_EQ(name_of(result.cases[i].status), cases[i][1])
        << cases[i][0] << result.cases[i].summary;
    EXPECT_THAT(result.cases[i].summary, HasSubstr(cases[i][2]));
  }
  EXPECT_EQ(read_image(folder / "maps/speck.png").width(), 8);
}

TEST_F(Suites, UpdateRewritesOnlyTheReferencesOfRendersThatFail) {
  const std::string cases = R"(
    {"name": "same", "scene": "scene.json", "reference": "right.png"},
    {"name": "near", "scene": "scene.json", "reference": "speck.png", "tolerance": 9},
    {"name": "diff", "reference": "swapped.png", "capture": "right.png"},
    {"name": "size", "scene": "scene.json", "reference": "small.png"},
    {"name": "corrupt", "scene": "scene.json", "reference": "corrupt.png"},
    {"name": "new", "scene": "scene.json", "reference": "new/deep.png", "bits": 16},
    {"name": "shares", "scene": "scene.json", "reference": "new/../new/deep.png", "set": "/output/background=#000000"},
    {"name": "lossy", "scene": "scene.json", "reference": "light.hdr"},
    {"name": "broken", "scene": "none.json", "reference": "never.png"})";
  const auto long_ago = fs::last_write_time(folder / "right.png") - std::chrono::hours(1);
  for (const char* name : {"right.png", "speck.png", "swapped.png"})
    fs::last_write_time(folder / name, long_ago);

  EXPECT_THAT(statuses(run(cases, {.update = true})),
              ElementsAre("passed", "passed", "failed", "updated", "updated", "updated", "failed",
                          "updated", "error"));
  for (const char* name : {"right.png", "speck.png", "swapped.png"}) {
    EXPECT_TRUE(fs::last_write_time(folder / name) == long_ago) << name;
  }
  EXPECT_EQ(read_image(folder / "small.png"), read_image(folder / "right.png"));
  EXPECT_EQ(read_image(folder / "new/deep.png").format(), PixelFormat::rgba16);
  EXPECT_FALSE(fs::exists(folder / "never.png"));
  EXPECT_EQ(run(cases, {.update = true}).count(Status::updated), 0);
}

TEST_F(Suites, FiltersAreGlobsAndEachMustMatch) {
  Suite suite = load_suite(write_suite(R"({"name": "a/x"}, {"name": "b[1]"}, {"name": "c"})",
                                       R"("scene": "s", "reference": "r")"));
  EXPECT_THAT(error_from([&] {
                filter_suite(suite, {"*", "a"});
              }),
              HasSubstr(R"(no case matches "a")"));
  filter_suite(suite, {"*x", "b[1]"});
  ASSERT_EQ(suite.cases.size(), 2);
  EXPECT_EQ(suite.cases[1].name, "b[1]");
}

TEST_F(Suites, MergingRefusesAnythingButEachShardOnce) {
  const Suite suite =
      load_suite(write_suite(R"({"name": "a"}, {"name": "b"}, {"name": "c"})",
                             R"("reference": "right.png", "capture": "right.png")"));
  const auto shard = [](const Suite& from, int number, int count) {
    return ShardFile{fmt::format("{}.json", number), run_suite(from, {.shard = {number, count}})};
  };
  const auto refusal = [](const std::vector<ShardFile>& shards) {
    return error_from([&] { merge_shards(shards); });
  };
  const ShardFile first = shard(suite, 1, 2);
  ShardFile second = shard(suite, 2, 2);
  EXPECT_EQ(refusal({second, first}), "");
  EXPECT_THAT(refusal({first}), HasSubstr("shard 2/2 is missing"));
  EXPECT_THAT(refusal({second}), HasSubstr("shard 1/2 is missing"));
  EXPECT_THAT(refusal({first, second, first}), HasSubstr("shard 1/2 is repeated"));
  EXPECT_THAT(refusal({first, shard(suite, 2, 3)}), HasSubstr("another run"));
  Suite other = suite;
  other.cases[0].name = "z";
  EXPECT_THAT(refusal({first, shard(other, 2, 2)}), HasSubstr("another run"));
  second.result.cases.clear();
  EXPECT_THAT(refusal({first, second}), HasSubstr("2.json: it has 0 cases where its shard has 1"));
}

TEST(TrimmedPictures, DoNotDependOnSharding) {
  test::Random random(3);
  for (int round = 0; round < 200; ++round) {
    std::vector<CaseResult> whole(12);
    for (CaseResult& entry : whole) {
      if (random.chance(0.7))
        entry.pictures.full = {{"capture", std::string(random.integer(1, 40), 'A')}};
    }
    std::array<std::vector<CaseResult>, 2> shards;
    for (std::size_t i = 0; i < whole.size(); ++i) shards[i % 2].push_back(whole[i]);
    for (std::vector<CaseResult>& shard : shards) trim_pictures(shard, 60);
    std::vector<CaseResult> merged;
    for (std::size_t i = 0; i < whole.size(); ++i) merged.push_back(shards[i % 2][i / 2]);
    trim_pictures(merged, 60);
    trim_pictures(whole, 60);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      ASSERT_EQ(merged[i].pictures.trimmed, whole[i].pictures.trimmed);
      for (const Picture& picture : whole[i].pictures.full) kept += picture.png.size();
    }
    EXPECT_GT(kept, 0);
    EXPECT_LE(kept, 60);
  }
}

}  // namespace
}  // namespace graycard
