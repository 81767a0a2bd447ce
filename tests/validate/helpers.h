// What the tests of validation share.
#pragma once

#include <string>
#include <vector>

#include "graycard/describe.h"
#include "support/files.h"

namespace graycard::test {

inline std::filesystem::path case_file(const std::string& name) {
  return source_folder() / "tests/cases" / (name + ".json");
}

/// Each explanation's faults, joined by "+".
inline std::vector<std::string> fault_lists(const Diagnosis& diagnosis) {
  std::vector<std::string> lists;
  for (const Explanation& explanation : diagnosis) {
    std::string& list = lists.emplace_back();
    for (const std::string& fault : explanation.faults) list += (list.empty() ? "" : "+") + fault;
  }
  return lists;
}

/// An opaque square of one sRGB code.
inline Image flat_gray(int side, std::uint8_t code) {
  Image image(side, side, PixelFormat::rgba8, Curve::srgb());
  for (std::size_t i = 0; i < image.bytes().size(); ++i) image.bytes()[i] = i % 4 == 3 ? 255 : code;
  return image;
}

/// Turns a square of an rgba8 image magenta.
inline void paint_patch(Image& image, int left, int top, int side) {
  for (int y = top; y < top + side; ++y) {
    for (int i = 4 * left; i < 4 * (left + side); ++i) image.row(y)[i] = i % 4 == 1 ? 0 : 255;
  }
}

}  // namespace graycard::test
