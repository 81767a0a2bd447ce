// A suite's own outputs, references and heat maps, never replace what it reads.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "suite/suite_folder.h"
#include "support/errors.h"
#include "support/snapshot.h"

namespace graycard {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class SuiteFiles : public test::SuiteFolder {
 protected:
  /// Cases "a" and "b" have these keys, after an innocent one that would write new.png. Only "a"
  /// and that one run.
  std::string refusal(const std::string& a, const std::string& b) const {
    Suite suite = load_suite(write_suite(fmt::format(
        R"({{"name": "first", "scene": "scene.json", "reference": "new.png"}},
           {{"name": "a", {}}}, {{"name": "b", {}}})",
        a, b)));
    const auto before = test::snapshot_of(folder.path());
    const auto attempt = [&] {
      return test::error_from([&] { run_suite(suite, {.update = true}); });
    };
    std::string message = attempt();
    filter_suite(suite, {"first", "a"});
    EXPECT_EQ(attempt(), message);
    EXPECT_EQ(test::snapshot_of(folder.path()), before) << a << b;
    return message;
  }
};

TEST_F(SuiteFiles, NoReferenceOrHeatMapReplacesAFileOfAnyCase) {
  std::filesystem::create_symlink("speck.png", folder / "link.png");
  std::filesystem::create_hard_link(folder / "speck.png", folder / "twin.png");
  folder.write("textured.json", R"({"textures": {"t": {"file": "speck.png"}}})");
  folder.write("broken.json", R"({"widht": [, "environment": {"file": "speck.png"})");
  folder.write("m.obj", "mtllib m.mtl\nf 1 2 3");
  folder.write("m.mtl", "newmtl m\nKd red\nbump -x speck.png");
  folder.write("shaded.json", R"({"materials": {"m": {"fragment": "code/a.frag"}}})");
  folder.write("code/a.frag", "#version 450\n# include \"b.glsl\"\n");
  folder.write("code/b.glsl", "#include \"a.frag\"\n#include \"../speck.png\"\n");
  const std::vector<std::pair<std::string, std::string>> readers = {
      {R"("scene": "scene.json", "capture": "speck.png")", R"(the capture of case "b")"},
      {R"("reference": "right.png", "capture": "link.png")", R"(the capture of case "b")"},
      {R"("reference": "right.png", "capture": "right.png", "mask": "twin.png")", "the mask"},
      {R"("scene": "textured.json", "capture": "right.png")", "a texture of"},
      {R"("scene": "broken.json", "capture": "right.png")", "a texture of"},
      {R"("scene": "m.obj", "capture": "right.png")", "a texture of"},
      {R"("scene": "shaded.json", "capture": "right.png")", "an included file of"},
      {R"("scene": "scene.json", "capture": "right.png", "set": "/objects/0/model=m.obj")",
       "a texture of"},
  };
  const std::string updates = R"("scene": "scene.json", "reference": "later/../speck.png")";
  const std::string maps =
      R"("scene": "scene.json", "capture": "right.png", "heatmap": "link.png")";
  for (const auto& [reader, role] : readers) {
    EXPECT_THAT(refusal(updates, reader),
                AllOf(HasSubstr(R"(reference of case "a")"), HasSubstr(role)));
    EXPECT_THAT(refusal(maps, reader),
                AllOf(HasSubstr(R"(heat map of case "a")"), HasSubstr(role)));
  }
  EXPECT_THAT(refusal(maps, updates), HasSubstr(R"(would overwrite the reference of case "b")"));
  EXPECT_THAT(refusal(R"("scene": "textured.json", "reference": "speck.png")", updates),
              HasSubstr("a texture of"));
  EXPECT_THAT(refusal(R"("scene": "scene.json", "reference": "later/gpu.png")",
                      R"("scene": "scene.json", "capture": "later/./gpu.png")"),
              HasSubstr(R"(the capture of case "b")"));
}

TEST_F(SuiteFiles, TwoHeatMapsAreNotOneFile) {
  const std::string files = R"("reference": "right.png", "capture": "speck.png")";
  EXPECT_THAT(test::error_from([&] {
                run(fmt::format(R"({{"name": "a", {0}, "heatmap": "maps/x.png"}},
                                   {{"name": "b", {0}, "heatmap": "maps/more/../x.png"}})",
                                files));
              }),
              HasSubstr(R"(the heat map of case "b" and the heat map of case "a")"));
  EXPECT_FALSE(std::filesystem::exists(folder / "maps"));
}

TEST_F(SuiteFiles, TheFirstCaseWritesASharedReferenceUnderAnyNameFilterOrShard) {
  std::filesystem::create_symlink("speck.png", folder / "link.png");
  Suite suite = load_suite(write_suite(R"(
      {"name": "diff", "reference": "speck.png", "capture": "right.png"},
      {"name": "owner", "scene": "scene.json", "reference": "speck.png"},
      {"name": "other", "scene": "scene.json", "reference": "link.png", "set": "/output/background=#000000"})"));
  Suite filtered = suite;
  filter_suite(filtered, {"other"});
  EXPECT_EQ(run_suite(filtered, {.update = true}).count(Status::failed), 1);
  EXPECT_EQ(run_suite(suite, {.shard = {3, 3}, .update = true}).count(Status::failed), 1);
  const SuiteResult all = run_suite(suite, {.update = true});
  EXPECT_EQ(std::tuple(all.cases[0].status, all.cases[1].status, all.cases[2].status),
            std::tuple(Status::passed, Status::updated, Status::failed));
  EXPECT_EQ(read_image(folder / "link.png"), read_image(folder / "right.png"));
}

}  // namespace
}  // namespace graycard
