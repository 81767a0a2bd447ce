// Reading KTX 2.0: a header, an index of levels, a format descriptor, keys and values, and the
// levels. Each level holds all layers, faces and slices, and may be compressed as a whole.
#include <fmt/core.h>
#include <zstd.h>

#include <algorithm>
#include <cstring>

#include "core/limits.h"
#include "image/codecs.h"
#include "image/layers.h"
#include "image/orient.h"
#include "image/samples.h"
#include "image/shared_library.h"
#include "image/texture_format.h"

namespace graycard {
namespace {

namespace ktx {

/// Where the header's words are.
enum Offset {
  vk_format = 12,
  width = 20,
  height = 24,
  depth = 28,
  layer_count = 32,
  face_count = 36,
  level_count = 40,
  scheme = 44,
  descriptor_offset = 48,
  descriptor_length = 52,
  keys_offset = 56,
  keys_length = 60,
  level_index = 80,
};

enum Scheme : std::uint32_t { none, basis_lz, zstd, zlib };

/// Bytes of the format descriptor, and their values.
enum Descriptor { color_model = 12, transfer = 14, flags = 15 };
constexpr int uastc = 166;
constexpr int uastc_hdr = 167;
constexpr int linear_transfer = 1;
constexpr int srgb_transfer = 2;
constexpr int premultiplied = 1;

}  // namespace ktx

bool inflate_zstd(const ImageSource& file, std::span<const std::uint8_t> from, Bytes& to) {
  struct Zstd {
    SharedLibrary library;
    GRAYCARD_IMPORT(ZSTD_decompress);
  };
  static const Zstd api{{Library::zstd, file.name}};
  return api.ZSTD_decompress(to.data(), to.size(), from.data(), from.size()) == to.size();
}

/// `pattern` has one of "rgba01" for each channel.
void swizzle(Image& image, std::string_view pattern) {
  Image constants(1, 1, image.format(), image.curve());
  store_pixel(constants, 0, 0, {0, 1, 0, 0});
  const std::size_t size = bytes_per_pixel(image.format()) / 4;
  std::array<std::uint8_t, 6 * sizeof(float)> sources{};
  std::memcpy(&sources[4 * size], constants.bytes().data(), 2 * size);
  std::array<std::size_t, 4> from{};
  for (int c = 0; c < 4; ++c) from[c] = size * std::string_view("rgba01").find(pattern[c]);
  const auto bytes = image.bytes();
  for (std::size_t at = 0; at < bytes.size(); at += 4 * size) {
    std::memcpy(sources.data(), &bytes[at], 4 * size);
    for (int c = 0; c < 4; ++c) std::memcpy(&bytes[at + c * size], &sources[from[c]], size);
  }
}

class Ktx2File {
 public:
  explicit Ktx2File(const ImageSource& file) : file_(file), format_(read_format()) {
    shape_ = file.compressed_shape(word(ktx::width), std::max(word(ktx::height), 1U),
                                   format_.pixel_format());
    const std::uint64_t layers = std::max(word(ktx::layer_count), 1U);
    const std::uint64_t slices = std::max(word(ktx::depth), 1U);
    const std::uint64_t faces = word(ktx::face_count);
    if (faces != 1 && faces != 6) file.corrupt("header", fmt::format("it has {} faces", faces));
    if (layers * slices > limits::max_image_bytes / (faces * slice_bytes(0))) {
      file.unsupported(
          fmt::format("a KTX2 level past the limit of {} MiB", limits::max_image_bytes >> 20),
          "save one layer");
    }
    stack_ = {layers * faces * slices,
              faces == 6   ? "cube faces"
              : slices > 1 ? "slices"
                           : "layers",
              faces == 6 ? 63U : 0};
    // A volume's levels mix its slices.
    if (slices == 1) levels_ = std::max(word(ktx::level_count), 1U);
    if (levels_ > static_cast<std::uint32_t>(full_mip_count(shape_))) {
      file.corrupt("header", fmt::format("{}x{} cannot have {} levels", shape_.width, shape_.height,
                                         levels_));
    }
  }

  ImageShape shape() const { return shape_; }

  DecodedImage decode() const {
    const std::uint64_t chosen = stack_.choose(file_);
    DecodedImage decoded{read_level(0, chosen)};
    for (int level = 1; level < static_cast<int>(levels_); ++level) {
      decoded.mips.push_back(read_level(level, chosen));
    }
    if (shape_.format != PixelFormat::rgba32f) {
      if (format_.texel.is_srgb() || descriptor(ktx::transfer) == ktx::srgb_transfer) {
        decoded.declared_curve = Curve::srgb();
      } else if (descriptor(ktx::transfer) == ktx::linear_transfer) {
        decoded.declared_curve = Curve::linear();
      }
    }
    if ((descriptor(ktx::flags) & ktx::premultiplied) != 0) note_premultiplied(decoded);
    decoded.coding = coding_of(format_.texel);
    stack_.note_choice(file_, decoded);
    return decoded;
  }

 private:
  std::uint32_t word(std::uint64_t offset) const { return file_.little_endian(offset, 4); }
  std::uint64_t long_word(std::uint64_t offset) const {
    return std::uint64_t{word(offset + 4)} << 32 | word(offset);
  }

  /// 0, which is "unspecified", if the file has no descriptor.
  int descriptor(ktx::Descriptor field) const {
    const auto bytes = file_.at(word(ktx::descriptor_offset), word(ktx::descriptor_length));
    return bytes.size() > ktx::flags ? bytes[field] : 0;
  }

  /// Without its closing zero. Empty if the key is absent.
  std::string_view value_of(std::string_view key) const {
    const std::uint64_t begin = word(ktx::keys_offset);
    const std::uint64_t end = begin + file_.at(begin, word(ktx::keys_length)).size();
    for (std::uint64_t at = begin; at + 4 <= end; at += 4 + (word(at) + std::uint64_t{3}) / 4 * 4) {
      if (word(at) > end - at - 4) file_.corrupt("metadata", "a value runs past its end");
      std::string_view pair = file_.text().substr(at + 4, word(at));
      if (pair.find('\0') != key.size() || !pair.starts_with(key)) continue;
      pair.remove_prefix(key.size() + 1);
      return pair.substr(0, pair.find('\0'));
    }
    return {};
  }

  TextureFormat read_format() const {
    const std::uint32_t number = word(ktx::vk_format);
    const std::uint32_t scheme = word(ktx::scheme);
    const int model = descriptor(ktx::color_model);
    if (scheme == ktx::basis_lz || model == ktx::uastc || model == ktx::uastc_hdr) {
      file_.unsupported("KTX2 with Basis Universal (ETC1S or UASTC)",
                        "convert it with `ktx transcode --target rgba8 IN.ktx2 OUT.ktx2`, or a "
                        "whole model with `gltf-transform ktxdecompress IN.glb OUT.glb`");
    }
    if (scheme > ktx::zlib) {
      file_.unsupported(fmt::format("KTX2 supercompression scheme {}", scheme),
                        "save it with Zstandard, zlib or none");
    }
    if (const std::optional<TextureFormat> known = TextureFormat::of_vulkan(number)) return *known;
    const char* family = number >= 147 && number <= 156   ? " (ETC2 or EAC)"
                         : number >= 157 && number <= 184 ? " (ASTC)"
                                                          : "";
    file_.unsupported(fmt::format("KTX2 in VkFormat {}{}", number, family),
                      "save it as BC1 to BC7, or uncompressed");
  }

  std::uint64_t slice_bytes(int level) const {
    return format_.stored_bytes(mip_side(shape_.width, level), mip_side(shape_.height, level));
  }

  Image read_level(int level, std::uint64_t chosen) const {
    const std::string place = fmt::format("level {}", level);
    const std::uint64_t entry = ktx::level_index + 24 * level;
    std::span<const std::uint8_t> bytes = file_.at(long_word(entry), long_word(entry + 8));
    const std::uint64_t size = slice_bytes(level) * stack_.count;
    const std::uint32_t scheme = word(ktx::scheme);
    const std::uint64_t claimed = scheme == ktx::none ? bytes.size() : long_word(entry + 16);
    if (claimed != size) {
      file_.corrupt(place, fmt::format("it has {} bytes, and should have {}", claimed, size));
    }
    Bytes inflated;
    if (scheme != ktx::none) {
      file_.check_growth(size);
      inflated.resize(size);
      if (scheme == ktx::zstd ? !inflate_zstd(file_, bytes, inflated)
                              : inflate_zlib(bytes, inflated) != size) {
        file_.corrupt(place, "bad compressed data");
      }
      bytes = inflated;
    }
    Image image = format_.decode(bytes.subspan(chosen * slice_bytes(level)),
                                 mip_side(shape_.width, level), mip_side(shape_.height, level));
    apply_metadata(image);
    return image;
  }

  void apply_metadata(Image& image) const {
    // Where x and y point: right or left, then down or up.
    const std::string_view orientation = value_of("KTXorientation");
    if (orientation.starts_with('l')) flip_columns(image);
    if (orientation.size() > 1 && orientation[1] == 'u') flip_rows(image);
    const std::string_view pattern = value_of("KTXswizzle");
    if (pattern.empty() || pattern == "rgba") return;
    if (pattern.size() != 4 || pattern.find_first_not_of("rgba01") != std::string_view::npos) {
      file_.corrupt("metadata", "KTXswizzle is not four of r, g, b, a, 0 and 1");
    }
    swizzle(image, pattern);
  }

  const ImageSource& file_;
  TextureFormat format_;
  ImageShape shape_;
  Stack stack_;
  std::uint32_t levels_ = 1;
};

}  // namespace

ImageShape ktx2_shape(const ImageSource& file) { return Ktx2File(file).shape(); }

DecodedImage decode_ktx2(const ImageSource& file, ImageShape /*shape*/) {
  return Ktx2File(file).decode();
}

}  // namespace graycard
