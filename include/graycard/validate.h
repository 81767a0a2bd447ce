#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graycard/diagnosis.h"
#include "graycard/diff.h"
#include "graycard/execution.h"
#include "graycard/image.h"
#include "graycard/scene.h"

namespace graycard {

/// There is no threshold: what a GPU may draw follows from the scene and the profile.
struct ValidateOptions {
  /// "portable" allows what Vulkan and OpenGL allow, "mobile" also half precision, "d3d11" what
  /// Direct3D does, and "typical" what desktop drivers really do. An API's name, such as "vulkan",
  /// stands for its profile. Anything else is the path of a JSON file with a device's own
  /// precision.
  std::string profile = "portable";
  Ignore ignore;
  bool diagnose = true;   ///< Look for the cause of a failure, which takes longer than the verdict.
  bool pictures = false;  ///< Fill ValidateResult::pictures.
  Execution execution;
};

/// Red, green, blue and alpha in 8-bit codes: 255ths of the full range, whatever the format.
using Codes = std::array<double, 4>;

/// A pixel of the capture, and the range in which it should have been.
struct OutsidePixel {
  int x = 0;
  int y = 0;
  Codes actual{};
  Codes low{};
  Codes high{};
};

/// All but the heat map have the capture's format.
struct ValidatePictures {
  Image reference;  ///< The exact rendering.
  Image low;        ///< The least legal value of each channel.
  Image high;       ///< The greatest.
  Image heat_map;   ///< How far each pixel is outside its range. Loose ones are teal.
};

struct ValidateResult {
  bool passed = false;
  std::uint64_t pixels = 0;  ///< Checked, so without the ignored ones.
  std::uint64_t outside_pixels = 0;
  std::uint64_t nan_pixels = 0;  ///< They count as outside.
  /// The pixel that is farthest outside its range. Absent when the capture passes.
  std::optional<OutsidePixel> worst;
  Diagnosis diagnosis;  ///< At most three explanations.
  std::vector<std::string> warnings;
  std::optional<ValidatePictures> pictures;
  /// Why a failed capture may be right after all: the scene uses something that graycard ignores or
  /// approximates. Mostly empty; otherwise it is also the first of the warnings.
  std::string caveat;
  /// Checked pixels whose range is over 32 codes wide in some channel, so that a fault there may
  /// pass. Without ValidateOptions::pictures it is an estimate from a sample.
  std::uint64_t loose_pixels = 0;
};

/// Decides whether a conforming GPU may have drawn `capture` for `scene`. The capture holds what
/// render() gives in its format: encoded values for integer formats, and linear light for floats.
/// Throws Error when the sizes differ, or the profile cannot be read.
ValidateResult validate(const Scene& scene, const Image& capture,
                        const ValidateOptions& options = {});

}  // namespace graycard
