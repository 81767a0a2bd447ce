// Which part and channels of an EXR file are its image.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "image/source.h"

namespace graycard {

struct ExrPart {
  std::string name;  ///< Empty in a file of one part.
  std::vector<std::string> channels;
};

struct ExrChoice {
  int part = 0;
  /// To read as red, green, blue and alpha; empty for none. Gray has one name three times.
  std::array<std::string, 4> channels;
  std::string warning;
};

/// The layer or the channel that `file` asks for, or else the main one. Throws Error if there is no
/// such layer, or if none stands out.
ExrChoice choose_exr_layer(const ImageSource& file, const std::vector<ExrPart>& parts);

}  // namespace graycard
