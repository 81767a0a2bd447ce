#include "image/encode.h"

#include "color/pixel_format.h"
#include "graycard/error.h"
#include "image/codecs.h"
#include "image/convert.h"
#include "image/origin.h"

namespace graycard {
namespace {

Bytes encode_stored(const Image& image, FileType type) {
  switch (type) {
    case FileType::png:
      return encode_png(image);
    case FileType::tga:
      return encode_tga(image);
    case FileType::bmp:
      return encode_bmp(image);
    case FileType::jpeg:
      return encode_jpeg(image);
    case FileType::pfm:
      return encode_pfm(image);
    case FileType::exr:
      return encode_exr(image);
    case FileType::hdr:
      return encode_hdr(image);
    case FileType::ppm:
    case FileType::pgm:
    case FileType::pam:
    case FileType::plain_ppm:
    case FileType::plain_pgm:
      return encode_pnm(image, type);
    case FileType::raw:
      break;
  }
  return {image.bytes().begin(), image.bytes().end()};
}

}  // namespace

FileType file_type_of(const std::filesystem::path& path) {
  constexpr std::pair<std::string_view, FileType> types[] = {
      {".png", FileType::png},  {".tga", FileType::tga},   {".bmp", FileType::bmp},
      {".jpg", FileType::jpeg}, {".jpeg", FileType::jpeg}, {".pfm", FileType::pfm},
      {".exr", FileType::exr},  {".hdr", FileType::hdr},   {".raw", FileType::raw},
      {".ppm", FileType::ppm},  {".pnm", FileType::ppm},   {".pgm", FileType::pgm},
      {".pam", FileType::pam}};
  const std::string extension = extension_of(path);
  for (const auto& [known, type] : types) {
    if (extension == known) return type;
  }
  throw Error(path.string(),
              "the extension names no format that can be written; use .png, .tga, .bmp, .jpg, "
              ".ppm, .pgm, .pam, .pfm, .exr, .hdr or .raw");
}

PixelFormat stored_format(FileType type, PixelFormat format) {
  if (type == FileType::raw) return format;
  if (type == FileType::exr && format == PixelFormat::rgba16f) return format;
  if (holds_light(type)) return PixelFormat::rgba32f;
  const bool deep = format == PixelFormat::rgba16 || format == PixelFormat::rgb10a2 ||
                    format == PixelFormat::xr_bias;
  const bool only_8_bits = type == FileType::tga || type == FileType::bmp || type == FileType::jpeg;
  return deep && !only_8_bits ? PixelFormat::rgba16 : PixelFormat::rgba8;
}

Bytes encode_image(const Image& image, FileType type) {
  if (image.bytes().empty()) throw Error("the image is empty; give it a size");
  const PixelFormat format = stored_format(type, image.format());
  const bool keeps_curve = type == FileType::raw || !(is_float(format) || is_float(image.format()));
  const Curve curve = keeps_curve ? image.curve() : usual_curve(format);
  if (format == image.format() && curve == image.curve()) return encode_stored(image, type);
  return encode_stored(convert_image(image, format, curve), type);
}

void write_image(const std::filesystem::path& path, const Image& image) {
  const FileType type = file_type_of(path);
  check_spares_sources(path, image);
  Bytes bytes;
  try {
    bytes = encode_image(image, type);
  } catch (const Error& error) {
    throw Error(path.string(), error.cause());
  }
  write_file(path, bytes);
}

}  // namespace graycard
