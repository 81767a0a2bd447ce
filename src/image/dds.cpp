// Reading DDS: a header of 128 bytes, 20 more if its format code is "DX10", and then each face or
// layer in turn with all its levels. A level of a volume holds all its slices.
#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "image/codecs.h"
#include "image/layers.h"
#include "image/texture_format.h"

namespace graycard {
namespace {

namespace dds {

/// Where the header's words are.
enum Offset {
  header_size = 4,
  flags = 8,
  height = 12,
  width = 16,
  pitch = 20,
  depth = 24,
  level_count = 28,
  format_flags = 80,
  format_code = 84,
  bit_count = 88,
  masks = 92,
  caps2 = 112,
  dxgi_format = 128,
  dimension = 132,
  misc_flags = 136,
  array_size = 140,
  alpha_mode = 144,
};

constexpr std::uint32_t has_level_count = 0x20000;
// Of format_flags.
constexpr std::uint32_t any_alpha = 0x3;
constexpr std::uint32_t has_code = 0x4;
constexpr std::uint32_t palette_or_yuv = 0x238;
constexpr std::uint32_t luminance = 0x20000;
constexpr std::uint32_t signed_values = 0x80000;
// Of caps2. The six bits above `cube` are its faces.
constexpr std::uint32_t cube = 0x200;
constexpr std::uint32_t volume = 0x200000;
// Of the DX10 header.
constexpr std::uint32_t dx10_volume = 4;
constexpr std::uint32_t dx10_cube = 0x4;
constexpr std::uint32_t premultiplied = 2;

}  // namespace dds

constexpr const char* dds_remedy = "save it as BC1 to BC7, or as uncompressed RGBA";

TextureFormat format_of_masks(const ImageSource& file) {
  const std::uint32_t flags = file.little_endian(dds::format_flags, 4);
  std::uint32_t bits = file.little_endian(dds::bit_count, 4);
  if ((flags & dds::palette_or_yuv) != 0) file.unsupported("DDS with a palette or YUV", dds_remedy);
  if (bits == 0 || bits > 32 || bits % 8 != 0) {
    file.corrupt("header", fmt::format("its texels have {} bits", bits));
  }
  std::array<std::uint32_t, 4> masks{};
  for (int c = 0; c < 4; ++c) masks[c] = file.little_endian(dds::masks + 4 * c, 4);
  if ((flags & (dds::any_alpha | dds::signed_values)) == 0) masks[3] = 0;
  const auto fits = [&](std::uint64_t mask) { return mask >> bits == 0; };
  if ((flags & dds::luminance) != 0) {
    // For L8 and A8L8, Pillow writes the masks of 32-bit texels, and version 9 their size too.
    if (bits > 16 && masks[1] != 0 && masks[1] != masks[0]) bits -= 16;
    if (!fits(masks[0] | masks[3])) masks = {0xff, 0, 0, bits == 16 ? 0xff00U : 0};
    masks[1] = masks[2] = masks[0];
  }
  if (masks == std::array<std::uint32_t, 4>{}) file.corrupt("header", "it has no channel");

  const Numeric numeric = (flags & dds::signed_values) != 0 ? Numeric::snorm : Numeric::unorm;
  TexelFormat format{.bytes = static_cast<std::uint8_t>(bits / 8)};
  for (int c = 0; c < 4; ++c) {
    if (masks[c] == 0) continue;
    const auto shift = static_cast<std::uint8_t>(std::countr_zero(masks[c]));
    format.channels[c] = {numeric, static_cast<std::uint8_t>(std::popcount(masks[c])), shift};
    if (!fits(masks[c]) || std::countr_one(masks[c] >> shift) != format.channels[c].bits) {
      file.corrupt("header", fmt::format("{:#x} is no mask of {} bits", masks[c], bits));
    }
  }
  return {format};
}

TextureFormat format_of_code(const ImageSource& file) {
  using namespace std::string_view_literals;
  // To DXGI's numbers. The codes that are not text are Direct3D 9's numbers.
  constexpr std::pair<std::string_view, std::uint32_t> codes[] = {
      {"DXT1", 71},         {"DXT2", 74},         {"DXT3", 74},         {"DXT4", 77},
      {"DXT5", 77},         {"ATI1", 80},         {"BC4U", 80},         {"BC4S", 81},
      {"ATI2", 83},         {"BC5U", 83},         {"BC5S", 84},         {"\x24\0\0\0"sv, 11},
      {"\x6e\0\0\0"sv, 13}, {"\x6f\0\0\0"sv, 54}, {"\x70\0\0\0"sv, 34}, {"\x71\0\0\0"sv, 10},
      {"\x72\0\0\0"sv, 41}, {"\x73\0\0\0"sv, 16}, {"\x74\0\0\0"sv, 2}};
  const std::string_view code = file.text().substr(dds::format_code, 4);
  std::uint32_t dxgi = code == "DX10" ? file.little_endian(dds::dxgi_format, 4) : 0;
  for (const auto& [known, number] : codes) {
    if (code == known) dxgi = number;
  }
  if (const std::optional<TextureFormat> format = TextureFormat::of_dxgi(dxgi)) return *format;
  const bool is_text = excerpt(code) == code;
  file.unsupported(code == "DX10" ? fmt::format("DXGI format {}", dxgi)
                   : is_text
                       ? fmt::format("the DDS format {}", code)
                       : fmt::format("DDS format {}", file.little_endian(dds::format_code, 4)),
                   dds_remedy);
}

class DdsFile {
 public:
  explicit DdsFile(const ImageSource& file) : file_(file) {
    file.at(0, 128);
    if (word(dds::header_size) != 124) file.corrupt("header", "its size is not 124");
    const bool has_code = (word(dds::format_flags) & dds::has_code) != 0;
    extended_ = has_code && file.has(dds::format_code, "DX10");
    format_ = has_code ? format_of_code(file) : format_of_masks(file);
    shape_ = file.shape(word(dds::width), word(dds::height), format_.pixel_format());
    read_stack();

    // Writers forget the flag beside a right count, and leave a wrong count without it.
    constexpr std::uint32_t max_levels = 32;
    levels_ = static_cast<int>(std::clamp(word(dds::level_count), 1U, max_levels));
    if ((word(dds::flags) & dds::has_level_count) == 0 && !is_whole()) levels_ = 1;
    // Some old writers pad rows to four bytes.
    if (format_.texel.bc == 0 && word(dds::pitch) != format_.stored_bytes(shape_.width, 1)) {
      format_.row_alignment = 4;
      if (word(dds::pitch) != format_.stored_bytes(shape_.width, 1) || !is_whole()) {
        format_.row_alignment = 1;
      }
    }
    if (!is_whole()) file.truncated();
  }

  ImageShape shape() const { return shape_; }

  DecodedImage decode() const {
    const std::uint64_t chosen = stack_.choose(file_);
    std::uint64_t at = start() + chosen * (is_volume_ ? slice_bytes(0) : chain_bytes());
    const auto next_level = [&](int level) {
      const auto bytes = file_.at(at, slice_bytes(level));
      at += bytes.size();
      return format_.decode(bytes, mip_side(shape_.width, level), mip_side(shape_.height, level));
    };
    DecodedImage decoded{next_level(0)};
    // A volume's levels mix its slices.
    const int levels = is_volume_ ? 1 : std::min(levels_, full_mip_count(shape_));
    for (int level = 1; level < levels; ++level) decoded.mips.push_back(next_level(level));

    // UNORM says nothing: most such files hold sRGB colors.
    if (format_.texel.is_srgb()) decoded.declared_curve = Curve::srgb();
    decoded.coding = coding_of(format_.texel);
    if (extended_ ? (word(dds::alpha_mode) & 7) == dds::premultiplied
                  : file_.has(dds::format_code, "DXT2") || file_.has(dds::format_code, "DXT4")) {
      note_premultiplied(decoded);
    }
    stack_.note_choice(file_, decoded);
    return decoded;
  }

 private:
  std::uint32_t word(dds::Offset offset) const { return file_.little_endian(offset, 4); }
  std::uint64_t start() const { return extended_ ? 148 : 128; }

  void read_stack() {
    const std::uint32_t caps = word(dds::caps2);
    const bool is_deep =
        extended_ ? word(dds::dimension) == dds::dx10_volume : (caps & dds::volume) != 0;
    is_volume_ = is_deep && word(dds::depth) > 1;
    const std::uint64_t layers = extended_ ? std::max(word(dds::array_size), 1U) : 1;
    unsigned faces = (caps & dds::cube) != 0 ? caps >> 10 & 63 : 0;
    if (extended_ && (word(dds::misc_flags) & dds::dx10_cube) != 0) faces = 63;
    stack_ = is_volume_   ? Stack{word(dds::depth), "slices"}
             : faces != 0 ? Stack{layers * std::popcount(faces), "cube faces", faces}
                          : Stack{layers};
    // Which also keeps the sums below from overflowing.
    if (stack_.count > file_.bytes.size() / slice_bytes(0)) file_.truncated();
  }

  std::uint64_t slice_bytes(int level) const {
    return format_.stored_bytes(mip_side(shape_.width, level), mip_side(shape_.height, level));
  }

  std::uint64_t chain_bytes() const {
    std::uint64_t bytes = 0;
    for (int level = 0; level < levels_; ++level) {
      const std::uint64_t slices = is_volume_ ? stack_.count >> level : 1;
      bytes += slice_bytes(level) * std::max<std::uint64_t>(slices, 1);
    }
    return bytes;
  }

  bool is_whole() const {
    return start() + chain_bytes() * (is_volume_ ? 1 : stack_.count) <= file_.bytes.size();
  }

  const ImageSource& file_;
  bool extended_ = false;
  bool is_volume_ = false;
  TextureFormat format_;
  ImageShape shape_;
  Stack stack_;
  int levels_ = 1;
};

}  // namespace

ImageShape dds_shape(const ImageSource& file) { return DdsFile(file).shape(); }

DecodedImage decode_dds(const ImageSource& file, ImageShape /*shape*/) {
  return DdsFile(file).decode();
}

}  // namespace graycard
