// Pixels to image files in memory.
#pragma once

#include <filesystem>

#include "core/files.h"
#include "graycard/image.h"

namespace graycard {

/// No extension names the plain forms, which hold their values as text.
enum class FileType {
  png,
  tga,
  bmp,
  jpeg,
  pfm,
  exr,
  hdr,
  raw,
  ppm,
  pgm,
  pam,
  plain_ppm,
  plain_pgm
};

/// By the extension, in any letter case. Throws Error for one that names no format.
FileType file_type_of(const std::filesystem::path& path);

/// Whether the type holds linear, unclamped light. A raw file holds whatever it is given.
constexpr bool holds_light(FileType type) {
  return type == FileType::pfm || type == FileType::exr || type == FileType::hdr;
}

/// The format in which a file of this type stores an image of `format`.
PixelFormat stored_format(FileType type, PixelFormat format);

/// Integer images keep their curve in integer files, and a PNG says which. Between integers and
/// floats the image goes through linear light, to sRGB or to linear.
Bytes encode_image(const Image& image, FileType type);

}  // namespace graycard
