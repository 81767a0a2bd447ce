// Small recordings, one for each feature of docs/recordings.md, and what they are written with.
#pragma once

#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace graycard::test::frames {

/// How far llvmpipe may be from graycard.
struct Limit {
  double codes;
  int pixels = 0;  ///< That may be further apart than that.
};

inline constexpr Limit same{0};
/// The last few bits of a float: the two interpolate, divide and sum in different orders.
inline constexpr Limit float_rounding{0.005};
/// llvmpipe blends and filters 8-bit formats in 8-bit fixed point, which rounds twice,
/// and approximates the sRGB curve.
inline constexpr Limit fixed_point{2};

struct Frame {
  std::string name;
  Limit limit;
  /// A change, as for --set, that must break the agreement, to show that the limit can see one.
  std::string control;
  /// Members of frame.json. Those of `version` and `shaders` are added, and of `output` if there is
  /// none: the image "out".
  std::string members;
  /// By file name, which is their name too. Those in frame.cpp need not be listed. Without a
  /// #version, it is 450.
  std::map<std::string, std::string> shaders;
  /// Changes that give the driver the same meaning, where the APIs let it have other units.
  std::vector<std::string> for_driver;

  /// Returns the path of frame.json.
  std::filesystem::path write(const std::filesystem::path& folder) const;
};

using Frames = std::vector<Frame>;
using Texts = std::vector<std::string>;

Frames geometry_frames();
Frames fragment_frames();
Frames transfer_frames();
Frames sampling_frames();

/// The text with $0 to $9 replaced.
std::string filled_from(std::string text, const Texts& values);
template <typename... Values>
std::string filled(std::string text, const Values&... values) {
  return filled_from(std::move(text), {fmt::format("{}", values)...});
}

/// With commas between them.
std::string joined(const Texts& items);

/// The pattern once for each value, joined. $0 is the value, $1 its index and $2 the index's cell.
std::string each(const Texts& values, const std::string& pattern);

/// The image "out" has 8 x 4 cells of 16 x 16 pixels. Returns a rectangle.
std::string cell(std::size_t index);
inline const std::string floats = "r32g32b32a32_sfloat";
/// As a member of `images`.
std::string out_image(const std::string& format = floats);

/// The members of a frame whose only pass clears "out" to gray and makes these draws.
std::string one_pass(const std::string& draws, const std::string& format = floats);

/// Data of random bytes, and of random floats from 0 to 1.
std::string random_bytes(int count, int seed = 1, int mask = 255);
std::string random_floats(int count, int seed = 1);

}  // namespace graycard::test::frames
