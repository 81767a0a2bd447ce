// A comparison's images, packed as text for a report or for a shard's JSON.
#pragma once

#include <string>
#include <vector>

#include "graycard/image.h"

namespace graycard {

/// `png` and `values` are in base64.
struct Picture {
  std::string role;  ///< "reference", "capture", "heat_map", or "low" and "high" of a legal range.
  std::string png;   ///< 8 bits a channel.
  /// The pixels as a zlib stream of `format`: rgba8, rgba16 or rgba32f. Both are empty when a
  /// browser can read the exact values from the PNG.
  std::string values;
  std::string format;
};

struct Pictures {
  std::string preview;        ///< A small PNG of the capture, in base64.
  std::vector<Picture> full;  ///< All of one size.
  bool trimmed = false;       ///< `full` was emptied to bound the size of the report.
  int focus_x = 0;            ///< The pixel that is furthest off.
  int focus_y = 0;
};

Picture make_picture(std::string role, const Image& image);
std::string make_preview(const Image& image);

}  // namespace graycard
