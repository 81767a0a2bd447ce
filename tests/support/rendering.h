// Rendering with both renderers, and comparing what they draw.
#pragma once

#include <array>
#include <string>

#include "graycard/render.h"
#include "oracle/oracle.h"

namespace graycard::test {

using oracle::Picture;
using oracle::Vec4;

/// A scene from JSON, with changes as for `--set`. Files are found in tests/cases.
SceneData parse_scene(std::string_view json, const std::vector<std::string>& changes = {});

Image render_image(const SceneData& scene, const RenderOptions& options);

/// One renderer's result.
struct Rendering {
  std::string renderer;
  Picture light;  ///< From rgba32f.
  Picture codes;  ///< From rgba8, 0 to 255.
};

Rendering by_graycard(const SceneData& scene);
Rendering by_oracle(const SceneData& scene);
/// A value worked out by hand is a test of both.
std::array<Rendering, 2> by_both(const SceneData& scene);

/// Clamped, and scaled to 0 to 255.
Picture unrounded_codes(Picture encoded);
/// The stored values of an rgba8 image, 0 to 255.
Picture codes_of(const Image& image);

struct Mismatch {
  int pixels = 0;
  std::string worst;  ///< Its place and both values.
  double worst_error = 0;
};

/// The pixels where a channel is NaN, or off by more than `absolute` + `relative` times the
/// largest channel of the expected pixel.
Mismatch compare(const Picture& expected, const Picture& actual, double absolute,
                 double relative = 0);

/// With the same value expected everywhere.
Mismatch compare(Vec4 expected, const Picture& actual, double absolute);

}  // namespace graycard::test
