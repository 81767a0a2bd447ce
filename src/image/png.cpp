// Reading PNG: the chunk structure, CRCs, color tags and palettes, none of which stb_image checks.
#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "color/curve.h"
#include "image/codecs.h"

namespace graycard {
namespace {

constexpr std::size_t first_chunk = 8;
constexpr std::size_t depth_offset = 24;
constexpr std::size_t color_type_offset = 25;
constexpr int gray_type = 0;
constexpr int palette_type = 3;

struct Chunk {
  std::string_view type;
  std::size_t offset = 0;  ///< Of its data, which follows the type.
  std::size_t size = 0;
};

Chunk read_chunk(const ImageSource& file, std::size_t start) {
  const std::size_t size = file.big_endian(start, 4);
  const auto covered = file.at(start + 4, size + 4);
  const std::string_view type = file.text().substr(start + 4, 4);
  const auto is_letter = [](char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; };
  if (!std::all_of(type.begin(), type.end(), is_letter)) {
    file.corrupt(fmt::format("byte {}", start), "this is not a PNG chunk");
  }
  if (libdeflate_crc32(0, covered.data(), covered.size()) != file.big_endian(start + 8 + size, 4)) {
    file.corrupt(fmt::format("{} chunk", type), "its CRC is wrong");
  }
  return {type, start + 8, size};
}

class Chunks {
 public:
  explicit Chunks(const ImageSource& file) {
    constexpr std::string_view used[] = {"PLTE", "tRNS", "sRGB", "gAMA", "cHRM", "iCCP"};
    for (std::size_t start = first_chunk;;) {
      const Chunk chunk = read_chunk(file, start);
      start = chunk.offset + chunk.size + 4;
      if (chunk.type == "IEND") return;
      if (chunk.type == "IDAT") compressed_bytes_ += chunk.size;
      if (std::find(std::begin(used), std::end(used), chunk.type) == std::end(used)) continue;
      if (find(chunk.type) == nullptr) {
        kept_.push_back(chunk);
      } else if (chunk.type == "PLTE" || chunk.type == "tRNS") {
        file.corrupt(fmt::format("{} chunk", chunk.type), "there are two");
      }
    }
  }

  const Chunk* find(std::string_view type) const {
    const auto found = std::find_if(kept_.begin(), kept_.end(),
                                    [&](const Chunk& chunk) { return chunk.type == type; });
    return found == kept_.end() ? nullptr : &*found;
  }
  std::uint64_t compressed_bytes() const { return compressed_bytes_; }

 private:
  std::vector<Chunk> kept_;
  std::uint64_t compressed_bytes_ = 0;
};

/// 0 for a depth and color type that PNG does not have.
int bits_per_pixel(const ImageSource& file) {
  const int depth = file.byte(depth_offset);
  const int type = file.byte(color_type_offset);
  const bool whole_bytes = depth == 8 || depth == 16;
  const bool packed = depth == 1 || depth == 2 || depth == 4;
  if (type == gray_type) return whole_bytes || packed ? depth : 0;
  if (type == palette_type) return depth == 8 || packed ? depth : 0;
  const int channels = type == 2 ? 3 : type == 4 ? 2 : type == 6 ? 4 : 0;
  return whole_bytes ? channels * depth : 0;
}

std::optional<Curve> declared_curve(const ImageSource& file, const Chunks& chunks) {
  if (chunks.find("sRGB") != nullptr) return Curve::srgb();
  const Chunk* tag = chunks.find("gAMA");
  if (tag == nullptr || tag->size != 4) return std::nullopt;
  const double stored = file.big_endian(tag->offset, 4);
  if (stored == 100000) return Curve::linear();
  // This pair is how the PNG specification spells sRGB for old readers, and many writers stop
  // there.
  if (std::abs(stored - 45455) <= 1 && chunks.find("cHRM") != nullptr) return Curve::srgb();

  const double exponent = 100000 / std::max(stored, 1.0);
  if (exponent < min_curve_exponent || exponent > max_curve_exponent) return std::nullopt;
  // 45455 stands for 2.2, not for 2.19998.
  const double plain = std::round(exponent * 1000) / 1000;
  return Curve::power(std::abs(100000 / plain - stored) < 1 ? plain : exponent);
}

/// Empty if it is damaged, or far larger than an sRGB profile. It changes no pixel, so that is no
/// error.
std::string icc_profile(const ImageSource& file, const Chunk& chunk) {
  // A name, a zero and a byte for the method come first.
  const std::string_view data = file.text().substr(chunk.offset, chunk.size);
  const std::size_t start = std::min(data.size(), std::min(data.find('\0'), data.size()) + 2);
  Bytes profile(1 << 16);
  profile.resize(
      inflate_zlib(file.at(chunk.offset + start, chunk.size - start), profile).value_or(0));
  return {profile.begin(), profile.end()};
}

/// stb_image reads past the palette for an index that is too high, so it is shown the indices as a
/// gray image, and they are looked up here.
Image decode_indexed(const ImageSource& file, ImageShape shape, const Chunks& chunks) {
  const Chunk* colors = chunks.find("PLTE");
  const Chunk* alphas = chunks.find("tRNS");
  if (colors == nullptr || colors->size % 3 != 0) file.corrupt("PLTE chunk", "it has no palette");

  Bytes gray(file.bytes.begin(), file.bytes.end());
  gray[color_type_offset] = gray_type;
  if (alphas != nullptr) std::memcpy(&gray[alphas->offset - 4], "skIp", 4);
  Image image = decode_with_stb({gray, file.name}, shape);

  // It widens gray by repeating the bits.
  const int shift = 8 - file.byte(depth_offset);
  const auto pixels = image.bytes();
  for (std::size_t i = 0; i < pixels.size(); i += 4) {
    const std::size_t index = pixels[i] >> shift;
    if (3 * index >= colors->size) file.corrupt("IDAT chunk", "an index is past the palette");
    std::memcpy(&pixels[i], &file.bytes[colors->offset + 3 * index], 3);
    if (alphas != nullptr && index < alphas->size) {
      pixels[i + 3] = file.bytes[alphas->offset + index];
    }
  }
  return image;
}

}  // namespace

ImageShape png_shape(const ImageSource& file) {
  const Chunk header = read_chunk(file, first_chunk);
  if (header.type == "CgBI") file.unsupported("Apple's CgBI form of PNG", "use the original file");
  if (header.type != "IHDR" || header.size != 13) file.corrupt("IHDR chunk", "it is missing");
  if (bits_per_pixel(file) == 0) {
    file.corrupt("IHDR chunk", fmt::format("PNG has no color type {} with {} bits",
                                           file.byte(color_type_offset), file.byte(depth_offset)));
  }
  return file.shape(file.big_endian(header.offset, 4), file.big_endian(header.offset + 4, 4),
                    file.byte(depth_offset) == 16 ? PixelFormat::rgba16 : PixelFormat::rgba8);
}

DecodedImage decode_png(const ImageSource& file, ImageShape shape) {
  const Chunks chunks(file);
  constexpr std::uint64_t best_deflate_ratio = 1032;
  if (chunks.compressed_bytes() * best_deflate_ratio * 8 / bits_per_pixel(file) <
      static_cast<std::uint64_t>(shape.width) * shape.height) {
    file.corrupt("IDAT chunk", fmt::format("too little data for {}x{}", shape.width, shape.height));
  }
  const bool indexed = file.byte(color_type_offset) == palette_type;
  DecodedImage decoded = {
      indexed ? decode_indexed(file, shape, chunks) : decode_with_stb(file, shape),
      declared_curve(file, chunks)};
  if (const Chunk* profile = chunks.find("iCCP"))
    note_icc_profile(icc_profile(file, *profile), decoded);
  return decoded;
}

}  // namespace graycard
