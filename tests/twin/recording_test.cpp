// graycard and a real driver draw the same recordings.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "graycard/diff.h"
#include "graycard/render.h"
#include "scene/recording.h"
#include "scene/scene_data.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/images.h"
#include "support/program.h"
#include "twin/frames/frame.h"
#include "twin/twin.h"

namespace graycard::twin {
namespace {

namespace frames = test::frames;
using testing::HasSubstr;

class TwinRecordings : public testing::Test {
 protected:
  void SetUp() override {
    if (!runs_shaders()) GTEST_SKIP() << "no OpenGL 4.5 driver";
  }
};

struct Disagreement {
  int pixels = 0;
  std::string first_few;
};

/// In codes, which are 255ths of 1. Floats outside 0 to 1 count in full.
Disagreement disagreement(const Image& image, const Image& capture, double codes) {
  const std::vector<float> ours = test::values_of(image);
  const std::vector<float> theirs = test::values_of(capture);
  Disagreement found;
  for (std::size_t i = 0; i < ours.size(); i += 4) {
    const auto agree = [&](double a, double b) { return 255 * std::abs(a - b) <= codes * 1.0001; };
    if (std::equal(&ours[i], &ours[i] + 4, &theirs[i], agree) || ++found.pixels > 4) continue;
    found.first_few += fmt::format("\n({}, {}):", i / 4 % image.width(), i / 4 / image.width());
    for (std::size_t c = i; c < i + 4; ++c) {
      found.first_few += fmt::format("  {:.3f} for {:.3f}", 255 * ours[c], 255 * theirs[c]);
    }
  }
  return found;
}

void expect_agreement(const frames::Frame& frame, const std::filesystem::path& file) {
  const Scene scene = Scene::load(file);
  const bool in_floats = SceneAccess::data(scene).recording->output.plane.format.is_exact();
  const RenderOptions options{in_floats ? PixelFormat::rgba32f : PixelFormat::rgba8};
  const Image capture =
      twin::render(Scene::load(file, {.overrides = frame.for_driver}), {.float_output = in_floats});
  const Disagreement found =
      disagreement(graycard::render(scene, options), capture, frame.limit.codes);
  EXPECT_LE(found.pixels, frame.limit.pixels)
      << "graycard's codes, for the driver's:" << found.first_few;

  const Image changed =
      graycard::render(Scene::load(file, {.overrides = {frame.control}}), options);
  EXPECT_GT(disagreement(changed, capture, frame.limit.codes).pixels, frame.limit.pixels)
      << frame.control;
}

/// With GRAYCARD_FRAMES=FOLDER, the frames are written there and stay.
void expect_agreement(const frames::Frames& table) {
  const test::ScratchFolder scratch;
  const char* kept = std::getenv("GRAYCARD_FRAMES");
  for (const frames::Frame& frame : table) {
    SCOPED_TRACE(frame.name);
    const auto file = frame.write((kept != nullptr ? kept : scratch.path()) / frame.name);
    EXPECT_EQ(test::error_from([&] { expect_agreement(frame, file); }), "");
  }
}

TEST_F(TwinRecordings, AgreeOnGeometry) { expect_agreement(frames::geometry_frames()); }
TEST_F(TwinRecordings, AgreeOnFragments) { expect_agreement(frames::fragment_frames()); }
TEST_F(TwinRecordings, AgreeOnTransfers) { expect_agreement(frames::transfer_frames()); }
TEST_F(TwinRecordings, AgreeOnSampling) { expect_agreement(frames::sampling_frames()); }

TEST_F(TwinRecordings, AgreeOnTheDeferredFrame) {
  const auto load = [](const std::vector<std::string>& changes) {
    return Scene::load(test::source_folder() / "scenes/deferred", {.overrides = changes});
  };
  const Image capture = twin::render(load({}));
  const DiffOptions limit = {.tolerance = 2, .max_percent = 0.1};
  const DiffResult result = diff(graycard::render(load({})), capture, limit);
  EXPECT_TRUE(result.passed) << result.differing_pixels << " of " << result.pixels << " differ";
  for (const char* control : {"/samplers/shadow/filter=nearest", "/passes/7/draws/3/stencil=null",
                              "/passes/9/draws/0/uniforms/bloom=0.12"}) {
    EXPECT_FALSE(diff(graycard::render(load({control})), capture, limit).passed) << control;
  }
}

/// Adds a fifth to what the image holds when the frame begins.
const frames::Frame adding = {.members = R"(
  "images": {"out": {"format": "r8_unorm", "size": [1, 1], "contents": [{"u8": [10]}]}},
  "passes": [{"colors": ["out"], "draws": [
    {"vertex": "cover.vert", "fragment": "solid.frag", "count": 3,
     "uniforms": {"paint": [0.2, 0, 0, 0]}, "blend": {"color": ["one", "add", "one"]}}]}])"};

TEST_F(TwinRecordings, BeginEachFrameAnew) {
  const test::ScratchFolder folder;
  const Scene scene = Scene::load(adding.write(folder.path()));
  Renderer renderer(SceneAccess::data(scene));
  for (int frame = 0; frame < 2; ++frame) {
    Image image;
    renderer.render(image);
    EXPECT_EQ(image.bytes()[0], 10 + 51);
  }
}

TEST_F(TwinRecordings, SayWhatOpenGLCannotDo) {
  const test::ScratchFolder folder;
  const auto file = adding.write(folder.path());
  folder.write("vulkan.frag", R"(#version 450
    layout(push_constant) uniform Push { vec4 paint; };
    layout(location = 0) out vec4 color;
    void main() { color = paint; })");
  const auto refusal = [&](const std::vector<std::string>& changes, const Faults& faults = {}) {
    const Scene scene = Scene::load(file, {.overrides = changes});
    return test::error_from([&] { twin::render(scene, {faults}); });
  };
  EXPECT_THAT(
      refusal({"/shaders/solid.frag=vulkan.frag"}),
      testing::AllOf(HasSubstr("/passes/0: the driver cannot compile"), HasSubstr("vulkan.frag")));
  EXPECT_THAT(refusal({R"(/images/depth={"format": "d16_unorm_s8_uint", "size": [1, 1]})",
                       "/passes/0/depth=depth"}),
              HasSubstr("cannot give OpenGL an image in this format"));
  EXPECT_THAT(refusal({"/passes/0/draws/0/alpha_to_coverage=true"}), HasSubstr("with one sample"));
  EXPECT_THAT(refusal({}, {Fault::gamma_mipmaps}), HasSubstr("takes only the faults"));

  if (!test::has_tool("glslangValidator")) return;
  ASSERT_EQ(test::run_tool({"glslangValidator", "-V", "vulkan.frag"}, {folder.path()}).status, 0);
  EXPECT_THAT(refusal({"/shaders/solid.frag=frag.spv"}), HasSubstr("frag.spv, which is SPIR-V"));
}

}  // namespace
}  // namespace graycard::twin
