#include "suite/pictures.h"

#include <libdeflate.h>

#include <algorithm>
#include <memory>
#include <new>

#include "color/pixel_format.h"
#include "image/convert.h"
#include "image/encode.h"
#include "image/resample.h"

namespace graycard {
namespace {

std::string to_base64(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::size_t count = std::min<std::size_t>(bytes.size() - i, 3);
    std::uint32_t group = 0;
    for (std::size_t k = 0; k < count; ++k) group |= bytes[i + k] << (16 - 8 * k);
    for (std::size_t k = 0; k <= count; ++k)
      text[i / 3 * 4 + k] = digits[group >> (18 - 6 * k) & 63];
  }
  return text;
}

Bytes to_zlib(std::span<const std::uint8_t> bytes) {
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Bytes stream(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()));
  stream.resize(libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                         stream.data(), stream.size()));
  return stream;
}

/// The same stored values in rgba8, rgba16 or rgba32f. Codes are labeled sRGB, since it is codes
/// that were compared, and a browser must not convert them.
Image in_plain_format(const Image& image) {
  const PixelFormat from = image.format();
  const PixelFormat to = from == PixelFormat::rgba8 || from == PixelFormat::rgba16 ? from
                         : from == PixelFormat::bgra8 ? PixelFormat::rgba8
                                                      : PixelFormat::rgba32f;
  Image plain = to == from ? image : Image(image.width(), image.height(), to, Curve());
  std::vector<float> row(4 * static_cast<std::size_t>(image.width()));
  for (int y = 0; y < image.height() && to != from; ++y) {
    unpack_pixels(from, image.row(y), row);
    pack_pixels(to, row, plain.row(y));
  }
  plain.set_curve(usual_curve(from));
  return plain;
}

}  // namespace

Picture make_picture(std::string role, const Image& image) {
  const Image plain = in_plain_format(image);
  const Image shown = convert_image(plain, PixelFormat::rgba8, Curve::srgb());
  Picture picture{std::move(role), to_base64(encode_image(shown, FileType::png))};
  // A canvas has 8 bits, and multiplies them by alpha.
  if (plain.format() != PixelFormat::rgba8 || !is_opaque(plain)) {
    picture.values = to_base64(to_zlib(plain.bytes()));
    picture.format = name_of(plain.format());
  }
  return picture;
}

std::string make_preview(const Image& image) {
  constexpr int most = 192;
  const int longer = std::max({image.width(), image.height(), most});
  const auto shrunk = [&](int side) { return std::max(side * most / longer, 1); };
  const Image small = resample(in_plain_format(image), shrunk(image.width()),
                               shrunk(image.height()), PixelFormat::rgba8, Curve::srgb());
  return to_base64(encode_image(small, FileType::png));
}

}  // namespace graycard
