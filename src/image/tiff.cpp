// Reading TIFF. libtiff finds and decompresses the strips or tiles; their samples are read here,
// because its own conversion to RGBA keeps only 8 bits.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "color/pixel_format.h"
#include "image/codecs.h"
#include "image/convert.h"
#include "image/orient.h"
#include "image/samples.h"
#include "image/tiff_page.h"

namespace graycard {
namespace {

/// What a page's samples mean.
struct TiffSamples {
  int photometric;
  int bits;
  int type;
  int count;       ///< For each pixel.
  int colors = 1;  ///< How many of them make the color. Alpha, if any, is next.
  bool has_alpha = false;
  bool premultiplied = false;
  std::array<std::uint16_t*, 3> palette{};

  TiffSamples(const ImageSource& file, const TiffPage& page)
      : photometric(page.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)),
        bits(page.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1)),
        type(page.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT)),
        count(page.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1)) {
    const char* remedy = "save it as gray or RGB, with 8 or 16 bits or floats";
    if (photometric == PHOTOMETRIC_RGB || photometric == PHOTOMETRIC_YCBCR) {
      colors = 3;
    } else if (photometric == PHOTOMETRIC_SEPARATED) {
      colors = 4;
    } else if (photometric > PHOTOMETRIC_PALETTE) {
      file.unsupported(fmt::format("TIFF in color space {} (Lab, LogLuv or raw)", photometric),
                       remedy);
    }
    const bool is_known = type == SAMPLEFORMAT_IEEEFP ? bits == 16 || bits == 32 || bits == 64
                          : type == SAMPLEFORMAT_INT  ? bits == 8 || bits == 16 || bits == 32
                                                      : type == SAMPLEFORMAT_UINT && bits >= 1 &&
                                                           (bits <= 16 || bits == 32);
    if (!is_known || count < colors) {
      file.unsupported(
          fmt::format("TIFF with {} samples of {} bits in format {}", count, bits, type), remedy);
    }
    if (photometric == PHOTOMETRIC_PALETTE &&
        (type != SAMPLEFORMAT_UINT || bits > 16 ||
         !page.read_field(TIFFTAG_COLORMAP, palette[0], palette[1], palette[2]))) {
      file.corrupt("header", "it has no palette");
    }
    std::uint16_t extras = 0;
    std::uint16_t* kinds = nullptr;
    page.read_field(TIFFTAG_EXTRASAMPLES, extras, kinds);
    const int kind = extras > 0 ? kinds[0] : EXTRASAMPLE_UNSPECIFIED;
    // Many writers do not say what RGB's one extra sample is.
    has_alpha = count > colors && (kind != EXTRASAMPLE_UNSPECIFIED || (colors == 3 && count == 4));
    premultiplied = kind == EXTRASAMPLE_ASSOCALPHA ||
                    (kind == EXTRASAMPLE_UNSPECIFIED && format() == PixelFormat::rgba32f);
  }

  PixelFormat format() const {
    if (photometric == PHOTOMETRIC_YCBCR) return PixelFormat::rgba8;
    if (type != SAMPLEFORMAT_UINT) return PixelFormat::rgba32f;
    if (photometric != PHOTOMETRIC_PALETTE) return format_for_codes((std::uint64_t{1} << bits) - 1);
    // Writers widen 8 bits by 257 or by 256.
    for (const std::uint16_t* channel : palette) {
      if (std::any_of(channel, channel + (1 << bits),
                      [](int v) { return v % 257 != 0 && v % 256 != 0; })) {
        return PixelFormat::rgba16;
      }
    }
    return PixelFormat::rgba8;
  }

  /// Sample `index` of a row, as it is stored.
  double sample(const std::uint8_t* row, std::size_t index) const {
    const auto as = [&](auto value) {
      std::memcpy(&value, row + index * sizeof value, sizeof value);
      return value;
    };
    if (type == SAMPLEFORMAT_IEEEFP) {
      return bits == 16 ? half_to_float(as(std::uint16_t{})) : bits == 32 ? as(0.0F) : as(0.0);
    }
    if (type == SAMPLEFORMAT_INT) {
      return bits == 8 ? as(std::int8_t{}) : bits == 16 ? as(std::int16_t{}) : as(std::int32_t{});
    }
    if (bits == 8) return row[index];
    if (bits == 16) return as(std::uint16_t{});
    if (bits == 32) return as(std::uint32_t{});
    unsigned code = 0;
    for (std::size_t bit = index * bits; bit < (index + 1) * bits; ++bit) {
      code = code << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
    }
    return code;
  }

  /// Straight for an integer `result`, and premultiplied for floats.
  std::array<double, 4> pixel(std::array<double, 5> v, PixelFormat result) const {
    const int magnitude_bits = type == SAMPLEFORMAT_IEEEFP ? 1
                               : type == SAMPLEFORMAT_INT  ? bits - 1
                                                           : bits;
    const auto one = static_cast<double>((std::uint64_t{1} << magnitude_bits) - 1);
    const double alpha = has_alpha ? v[colors] / one : 1;
    std::array<double, 4> rgba = {0, 0, 0, alpha};
    for (int c = 0; c < 3; ++c) {
      double value = v[colors == 1 ? 0 : c] / one;
      if (photometric == PHOTOMETRIC_MINISWHITE) value = 1 - value;
      if (photometric == PHOTOMETRIC_SEPARATED) value = (1 - value) * (1 - v[3] / one);
      if (photometric == PHOTOMETRIC_PALETTE) {
        const int entry = palette[c][static_cast<int>(v[0])];
        value = result == PixelFormat::rgba8 ? (entry >> 8) / 255.0 : entry / 65535.0;
      }
      if (is_float(result) && !premultiplied) value *= alpha;
      if (!is_float(result) && premultiplied && alpha > 0) value /= alpha;
      rgba[c] = value;
    }
    return rgba;
  }
};

void read_tiff_samples(const ImageSource& file, const TiffPage& page, const TiffSamples& samples,
                       Image& image) {
  const auto width = static_cast<std::uint32_t>(image.width());
  const auto height = static_cast<std::uint32_t>(image.height());
  const bool tiled = page.is_tiled();
  const ImageShape chunk =
      tiled ? file.shape(page.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                         page.field<std::uint32_t>(TIFFTAG_TILELENGTH), {})
            : file.shape(width, std::min(page.field(TIFFTAG_ROWSPERSTRIP, height), height), {});
  const bool planar = page.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const int used = samples.colors + (samples.has_alpha ? 1 : 0);
  const int planes = planar ? used : 1;
  const std::size_t stride = planar ? 1 : samples.count;
  const std::size_t pitch = (chunk.width * stride * samples.bits + 7) / 8;
  const std::size_t plane_bytes = pitch * chunk.height;
  // All chunks may be the same few bytes of the file.
  file.check_growth(plane_bytes * planes * ((width - 1) / chunk.width + 1) *
                    ((height - 1) / chunk.height + 1));
  Bytes buffer(plane_bytes * planes);

  for (int top = 0; top < image.height(); top += chunk.height) {
    const int rows = std::min(chunk.height, image.height() - top);
    for (int left = 0; left < image.width(); left += chunk.width) {
      for (int plane = 0; plane < planes; ++plane) {
        page.read_chunk(left, top, plane,
                        {&buffer[plane * plane_bytes], tiled ? plane_bytes : pitch * rows});
      }
      for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < std::min(chunk.width, image.width() - left); ++x) {
          std::array<double, 5> values{};
          for (int s = 0; s < used; ++s) {
            values[s] = planar ? samples.sample(&buffer[s * plane_bytes + y * pitch], x)
                               : samples.sample(&buffer[y * pitch], x * stride + s);
          }
          store_pixel(image, left + x, top + y, samples.pixel(values, image.format()));
        }
      }
    }
  }
}

/// From 0: the first pixel is at the top left, top right, bottom right or bottom left, and from 4
/// the same again with columns stored as rows.
int orientation_of(const TiffPage& page) {
  return (page.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT) - 1) & 7;
}

}  // namespace

ImageShape tiff_shape(const ImageSource& file) {
  const TiffPage page(file);
  ImageShape shape = file.compressed_shape(page.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                                           page.field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                                           TiffSamples(file, page).format());
  if (page.is_tiled()) {
    file.compressed_shape(page.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                          page.field<std::uint32_t>(TIFFTAG_TILELENGTH), shape.format);
  }
  if (orientation_of(page) >= 4) std::swap(shape.width, shape.height);
  return shape;
}

DecodedImage decode_tiff(const ImageSource& file, ImageShape shape) {
  const TiffPage page(file);
  const TiffSamples samples(file, page);
  const int orientation = orientation_of(page);
  if (orientation >= 4) std::swap(shape.width, shape.height);
  DecodedImage decoded{Image(shape.width, shape.height, shape.format, usual_curve(shape.format))};
  Image& image = decoded.image;
  if (samples.photometric == PHOTOMETRIC_YCBCR) {
    page.read_rgba8(image);
  } else {
    read_tiff_samples(file, page, samples, image);
  }
  if (orientation >= 4) image = transposed(image);
  if (orientation % 4 == 1 || orientation % 4 == 2) flip_columns(image);
  if (orientation % 4 >= 2) flip_rows(image);

  std::uint32_t size = 0;
  const char* profile = nullptr;
  if (page.read_field(TIFFTAG_ICCPROFILE, size, profile) && !is_float(shape.format)) {
    note_icc_profile({profile, size}, decoded);
  }
  page.pages().note_choice(file, decoded);
  return decoded;
}

}  // namespace graycard
