// The validate command on real drivers' captures, profile files, and the GoogleTest matchers.

#include <nlohmann/json.hpp>

#include "core/files.h"
#include "graycard/error.h"
#include "graycard/gtest.h"
#include "graycard/render.h"
#include "support/program.h"
#include "validate/helpers.h"

namespace graycard::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

TEST(Captures, GetTheVerdictsOfTheirManifest) {
  SKIP_WITHOUT_TEST_DATA();
  const std::filesystem::path folder = data_folder() / "captures";
  const auto manifest = nlohmann::json::parse(read_file(folder / "manifest.json"));
  ASSERT_FALSE(manifest.empty());
  for (const auto& entry : manifest) {
    const std::string capture = entry["capture"];
    const ValidateResult result = validate(Scene::load(folder / entry["scene"].get<std::string>()),
                                           read_image(folder / capture));
    EXPECT_EQ(result.passed, entry["passes"].get<bool>()) << capture << ": " << describe(result);
    EXPECT_LE(result.diagnosis.size(), 3U);
    if (entry.contains("fault")) {
      EXPECT_THAT(fault_lists(result.diagnosis), Contains(entry["fault"].get<std::string>()))
          << capture;
    } else {
      EXPECT_THAT(result.diagnosis, IsEmpty()) << capture;
    }
  }
}

class ValidateCommand : public testing::Test {
 protected:
  Outcome run(const std::string& capture, std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"validate", case_file("lit"), capture, "--size", "80x60"});
    return run_graycard(flags, {folder_.path()});
  }

  static Image lit(std::vector<std::string> changes = {}) {
    changes.insert(changes.end(), {"/output/width=80", "/output/height=60"});
    return render(Scene::load(case_file("lit"), {changes}));
  }

  ScratchFolder folder_;
};

TEST_F(ValidateCommand, PassesFailsAndExplains) {
  write_image(folder_ / "right.png", lit());
  write_image(folder_ / "dark.png", lit({"/color_pipeline/encode=none"}));
  const Outcome right = run("right.png", {"--json"});
  EXPECT_EQ(right.status, 0) << right;
  EXPECT_EQ(nlohmann::json::parse(right.out)["pixels"], 80 * 60);

  const Outcome dark = run("dark.png", {"--json", "--heatmap", "where.png"});
  EXPECT_EQ(dark.status, 1) << dark;
  const auto json = nlohmann::json::parse(dark.out);
  EXPECT_EQ(json["passed"], false);
  EXPECT_GT(json["outside_pixels"], 4000);
  EXPECT_EQ(json["worst"]["low"].size(), 4U);
  EXPECT_EQ(json["diagnosis"][0]["faults"][0], "missing_encode");
  EXPECT_EQ(read_image(folder_ / "where.png").width(), 80);
  EXPECT_EQ(run("dark.png", {"--set", "/color_pipeline/encode=none"}).status, 0);
}

TEST_F(ValidateCommand, ReadsARawCaptureAndSaysWhenNothingExplainsIt) {
  Image capture = lit();
  paint_patch(capture, 0, 0, 4);
  folder_.write("frame.raw", std::string(capture.bytes().begin(), capture.bytes().end()));
  const Outcome outcome = run("frame.raw", {"--raw", "80x60:rgba8"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("16 of 4800 pixels"));
  EXPECT_THAT(outcome.out, HasSubstr("No known fault"));
  EXPECT_EQ(run("frame.raw", {"--raw", "80x60:rgba8", "--ignore", "0,0,4,4"}).status, 0);
  EXPECT_THAT(run("frame.raw", {"--raw", "60x80:rgba8"}).err,
              HasSubstr("frame.raw: the sizes differ"));
}

TEST_F(ValidateCommand, TakesAProfileFromAFileAndRefusesABadOne) {
  write_image(folder_ / "soft.png", lit({"/textures/t/lod_bias=0.9"}));
  folder_.write("wide.json", R"({"version": 1, "base": "d3d11", "lod_above": 1})");
  EXPECT_EQ(run("soft.png", {"--profile", "d3d11"}).status, 1);
  EXPECT_EQ(run("soft.png", {"--profile", "wide.json"}).status, 0);

  const std::vector<std::pair<std::string, std::string>> refused = {
      {R"({"version": 2})", "/version"},
      {R"({"subpixel_bit": 8})", "subpixel_bits"},
      {R"({"write_error": 100})", "/write_error"},
      {R"({"base": "metal"})", "/base"}};
  for (const auto& [text, mention] : refused) {
    folder_.write("bad.json", text);
    const Outcome outcome = run("soft.png", {"--profile", "bad.json"});
    EXPECT_EQ(outcome.status, 2) << text;
    EXPECT_THAT(outcome.err, HasSubstr(mention));
  }
  EXPECT_THAT(run("soft.png", {"--profile", "glide"}).err, HasSubstr("no such profile"));
}

template <typename Value, typename Matcher>
std::string explanation_for(const Value& value, const Matcher& matcher) {
  testing::StringMatchResultListener listener;
  testing::ExplainMatchResult(matcher, value, &listener);
  return listener.str();
}

TEST(Matchers, TakeImagesReadBacksAndBytesAndCarryTheDiagnosis) {
  const Image image = render(Scene::load(case_file("lit")));
  const std::vector<std::uint8_t> bytes(image.bytes().begin(), image.bytes().end());
  const ReadBack swapped = {bytes, {image.width(), image.height(), PixelFormat::bgra8}};

  EXPECT_THAT(image, IsLegalRenderingOf(case_file("lit")));
  EXPECT_THAT(bytes, IsLegalRenderingOf(case_file("lit"), {.profile = "d3d11"}));
  EXPECT_THAT(swapped, Not(IsLegalRenderingOf(case_file("lit"))));
  EXPECT_THAT(explanation_for(swapped, IsLegalRenderingOf(case_file("lit"))),
              HasSubstr("This looks like: swap_red_blue"));

  EXPECT_THAT(bytes, MatchesImage(image));
  EXPECT_THAT(swapped, MatchesImage(image, {.tolerance = 255}));
  EXPECT_THAT(explanation_for(swapped, MatchesImage(image)), HasSubstr("swap_red_blue"));
  EXPECT_THROW(explanation_for(std::vector<std::uint8_t>(7), MatchesImage(image)), Error);
}

}  // namespace
}  // namespace graycard::test
