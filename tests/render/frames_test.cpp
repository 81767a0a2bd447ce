// graycard against the oracle, on random recordings and shader materials.
#include <gtest/gtest.h>

#include <algorithm>

#include "scene/recording.h"
#include "support/agreement.h"
#include "support/files.h"
#include "support/random_grammar.h"
#include "support/random_recording.h"

namespace graycard::test {
namespace {

/// As in agreement_test.cpp, `outliers` are the pixels where rounding tips a decision: here most
/// often to the next code of a format, as when a blit's weights are thirds and its sum is a tie.
struct FrameFamily {
  const char* name;
  FrameKind kind;
  double tolerance;
  int outliers;
};

void PrintTo(const FrameFamily& family, std::ostream* out) { *out << family.name; }

const std::array frame_families = {
    FrameFamily{"primitives", FrameKind::primitives, 2e-5, 0},
    FrameFamily{"inputs", FrameKind::inputs, 2e-5, 0},
    FrameFamily{"tests", FrameKind::tests, 2e-5, 2},
    FrameFamily{"blending", FrameKind::blending, 1e-4, 20},
    FrameFamily{"all_state", FrameKind::all_state, 1e-4, 20},
    FrameFamily{"sampling", FrameKind::sampling, 1e-4, 4},
    FrameFamily{"transfers", FrameKind::transfers, 1e-4, 20},
    FrameFamily{"materials", FrameKind::materials, 5e-5, 2},
};

constexpr int frames_per_family = 12;

using DrawFault = void (*)(RecordedDraw&);

SceneData with_fault(SceneData scene, DrawFault fault) {
  Recording recording = *scene.recording;
  for (RecordedStep& step : recording.steps) {
    RecordedPass* pass = std::get_if<RecordedPass>(&step.work);
    if (pass != nullptr) std::for_each(pass->draws.begin(), pass->draws.end(), fault);
  }
  scene.recording = std::make_shared<Recording>(std::move(recording));
  return scene;
}

/// With a fault for graycard's frames, it stops once that is found.
Mismatch frame_disagreement(const FrameFamily& family, int frames, DrawFault fault = nullptr) {
  Mismatch total;
  for (int seed = 0; seed < frames && (fault == nullptr || total.pixels <= family.outliers);
       ++seed) {
    const SceneData scene = random_frame(seed, family.kind);
    add_disagreement(total, seed, oracle::render(scene),
                     by_graycard(fault == nullptr ? scene : with_fault(scene, fault)),
                     family.tolerance);
  }
  return total;
}

class FrameAgreement : public testing::TestWithParam<FrameFamily> {};

TEST_P(FrameAgreement, HoldsOnRandomFrames) {
  const Mismatch mismatch = frame_disagreement(GetParam(), trials(frames_per_family));
  EXPECT_LE(mismatch.pixels, trials(GetParam().outliers)) << mismatch.worst;
  // Where they come from rounding to a format, none is off by more than a code of a 2-bit alpha.
  const FrameKind kind = GetParam().kind;
  if (kind == FrameKind::blending || kind == FrameKind::transfers) {
    EXPECT_LE(mismatch.worst_error, 0.334) << mismatch.worst;
  }
}

INSTANTIATE_TEST_SUITE_P(Oracle, FrameAgreement, testing::ValuesIn(frame_families));

TEST(FrameAgreementLimits, CatchABlitWithAnotherFilter) {
  const FrameFamily& family = frame_families.at(static_cast<int>(FrameKind::transfers));
  Mismatch total;
  for (int seed = 0; seed < frames_per_family && total.pixels <= family.outliers; ++seed) {
    SceneData scene = random_frame(seed, family.kind);
    oracle::Result expected = oracle::render(scene);
    Recording recording = *scene.recording;
    for (RecordedStep& step : recording.steps) {
      if (auto* blit = std::get_if<Blit>(&step.work)) blit->filter = Filter::nearest;
    }
    scene.recording = std::make_shared<Recording>(std::move(recording));
    add_disagreement(total, seed, std::move(expected), by_graycard(scene), family.tolerance);
  }
  EXPECT_GT(total.pixels, family.outliers);
}

TEST(FrameAgreementLimits, CatchSmallFaults) {
  const std::vector<std::pair<FrameKind, DrawFault>> faults = {
      {FrameKind::primitives, [](RecordedDraw& d) { d.state.raster.viewport.left += 1.0 / 256; }},
      {FrameKind::primitives, [](RecordedDraw& d) { d.state.raster.line_width *= 1.1; }},
      {FrameKind::inputs, [](RecordedDraw& d) { d.state.raster.last_vertex_provokes = true; }},
      {FrameKind::tests, [](RecordedDraw& d) { d.state.depth_bias.slope *= 1.1F; }},
      {FrameKind::tests,
       [](RecordedDraw& d) {
         if (d.state.stencil) d.state.stencil->back = d.state.stencil->front;
       }},
      {FrameKind::blending,
       [](RecordedDraw& d) {
         for (Blend& blend : d.state.blends) blend.constant[3] += 1.0F / 255;
       }},
      {FrameKind::sampling, [](RecordedDraw& d) { d.textures[0].sampler.lod_bias += 1.0F / 256; }},
      {FrameKind::sampling, [](RecordedDraw& d) { d.textures[0].sampler.border[0] += 0.001F; }},
  };
  for (std::size_t i = 0; i < faults.size(); ++i) {
    const FrameFamily& family = frame_families.at(static_cast<int>(faults[i].first));
    EXPECT_GT(frame_disagreement(family, frames_per_family, faults[i].second).pixels,
              family.outliers)
        << "fault " << i;
  }
}

/// Shaders that were not written for these tests.
TEST(RealShaders, MatchTheOracle) {
  SKIP_WITHOUT_TEST_DATA();
  for (const std::string name : {"blur", "cutout", "march", "noise", "pbr", "skin"}) {
    SceneData scene = SceneAccess::data(Scene::load(data_folder() / "shaders" / (name + ".json"),
                                                    {{"/output/width=48", "/output/height=28"}}));
    // The oracle is slow with their many vertices.
    scene.objects.resize(std::min<std::size_t>(scene.objects.size(), 2));
    Mismatch mismatch;
    const Rendering actual = by_graycard(scene);
    EXPECT_GT(compare(actual.light.at(0, 0), actual.light, 1e-3).pixels, 10) << name;
    add_disagreement(mismatch, 0, oracle::render(scene), actual, 1e-4);
    EXPECT_EQ(mismatch.pixels, 0) << name << ", " << mismatch.worst;
  }
}

}  // namespace
}  // namespace graycard::test
