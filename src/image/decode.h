// Image files in memory to pixels.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graycard/image.h"
#include "image/coding.h"

namespace graycard {

struct DecodedImage {
  /// rgba8, rgba16 or rgba32f, with the file's own values. Its curve is the declared one, or else
  /// sRGB for integers and linear for floats.
  Image image;
  /// What the file's sRGB or gamma tag says, if it has one.
  std::optional<Curve> declared_curve;
  bool has_icc_profile = false;
  /// What the user should know about these values, without the file's name; mostly empty.
  std::string warning;
  /// Levels 1, 2, ... of a DDS or KTX2 file, in the image's format. They may stop short of 1x1.
  std::vector<Image> mips;
  Coding coding = Coding::exact;

  void warn(const std::string& more) { warning += warning.empty() ? more : ". Also, " + more; }
};

/// One of the images in a file that holds several: a layer or part of an EXR file, a page of a
/// TIFF file, or a face, layer or slice of a texture.
struct Layer {
  std::string name;  ///< Empty: the file's main image.
  /// A file with one image then gives that image, whatever the name.
  bool only_if_several = false;
};

/// `name` stands for the file in errors.
DecodedImage decode_image(std::span<const std::uint8_t> file, const std::string& name,
                          const Layer& layer = {});

/// The size of the top level that decode_image would return, from the header alone.
std::uint64_t decoded_bytes(std::span<const std::uint8_t> file, const std::string& name,
                            const Layer& layer = {});

}  // namespace graycard
