// Writing PGM, PPM and PAM.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <cstring>

#include "color/curve.h"
#include "image/codecs.h"
#include "image/convert.h"

namespace graycard {
namespace {

using Codes = std::array<unsigned, 4>;

Codes codes_at(const Image& image, std::size_t index) {
  const std::span<const std::uint8_t> bytes = image.bytes();
  if (image.format() == PixelFormat::rgba8) {
    return {bytes[4 * index], bytes[4 * index + 1], bytes[4 * index + 2], bytes[4 * index + 3]};
  }
  std::array<std::uint16_t, 4> words{};
  std::memcpy(words.data(), &bytes[index * sizeof words], sizeof words);
  return {words[0], words[1], words[2], words[3]};
}

/// The gray of the same luminance, by the weights of sRGB's primaries.
unsigned gray_of(const Codes& codes, Curve curve, double highest) {
  if (codes[0] == codes[1] && codes[1] == codes[2]) return codes[0];
  const auto light = [&](int c) { return decode(curve, codes[c] / highest); };
  const double luminance = 0.2126 * light(0) + 0.7152 * light(1) + 0.0722 * light(2);
  return static_cast<unsigned>(std::lround(encode(curve, luminance) * highest));
}

}  // namespace

Bytes encode_pnm(const Image& image, FileType type) {
  const bool is_plain = type == FileType::plain_pgm || type == FileType::plain_ppm;
  const bool is_gray = type == FileType::pgm || type == FileType::plain_pgm;
  const int depth = is_gray ? 1 : type == FileType::pam && !is_opaque(image) ? 4 : 3;
  const int highest = image.format() == PixelFormat::rgba8 ? 255 : 65535;
  Bytes file;
  if (type == FileType::pam) {
    append(file, fmt::format("P7\nWIDTH {}\nHEIGHT {}\nDEPTH {}\nMAXVAL {}\nTUPLTYPE {}\nENDHDR\n",
                             image.width(), image.height(), depth, highest,
                             depth == 4 ? "RGB_ALPHA" : "RGB"));
  } else {
    append(file, fmt::format("P{}\n{} {}\n{}\n", (is_gray ? 2 : 3) + (is_plain ? 0 : 3),
                             image.width(), image.height(), highest));
  }
  const std::size_t count = static_cast<std::size_t>(image.width()) * image.height();
  file.reserve(file.size() + count * depth * (highest == 255 ? 1 : 2));
  for (std::size_t i = 0; i < count; ++i) {
    Codes codes = codes_at(image, i);
    if (is_gray) codes[0] = gray_of(codes, image.curve(), highest);
    for (int c = 0; c < depth; ++c) {
      if (is_plain) {
        // A pixel a line: lines may have at most 70 characters.
        append(file, std::to_string(codes[c]) + (c + 1 < depth ? ' ' : '\n'));
        continue;
      }
      if (highest > 255) file.push_back(codes[c] >> 8);
      file.push_back(codes[c] & 255);
    }
  }
  return file;
}

}  // namespace graycard
