// What the samples of a TIFF page mean, and rows of them as pixels. Only tiff.cpp uses this.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "color/pixel_format.h"
#include "image/samples.h"
#include "image/tiff_page.h"

namespace graycard {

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

  int used() const { return colors + (has_alpha ? 1 : 0); }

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
    return packed(row, index);
  }

  /// The same for up to 16 bits that are stored from the highest, with no padding.
  unsigned packed(const std::uint8_t* row, std::size_t index) const {
    const std::size_t end = (index + 1) * bits;
    unsigned word = 0;
    for (std::size_t i = index * bits / 8; 8 * i < end; ++i) word = word << 8 | row[i];
    return word >> -end % 8 & ((1U << bits) - 1);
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

/// Sample s of pixel x is number `first` + x * stride of its bytes.
struct TiffRow {
  struct Start {
    const std::uint8_t* bytes = nullptr;
    int first = 0;
  };
  std::array<Start, 5> samples{};
  std::size_t stride = 1;
};

/// Turns rows of samples into pixels. Most files need no arithmetic for each pixel.
class TiffConverter {
 public:
  TiffConverter(const TiffSamples& samples, PixelFormat format)
      : samples_(samples), last_(1, 1, format, Curve::linear()) {
    const bool keeps_alpha = !samples.has_alpha || samples.premultiplied == is_float(format);
    copies_ =
        keeps_alpha && samples.type != SAMPLEFORMAT_INT &&
        samples.bits == static_cast<int>(2 * bytes_per_pixel(format)) &&
        (samples.photometric == PHOTOMETRIC_RGB || samples.photometric == PHOTOMETRIC_MINISBLACK);
    if (samples.used() == 1 && samples.type == SAMPLEFORMAT_UINT && samples.bits <= 8) {
      table_ = Image(1 << samples.bits, 1, format, Curve::linear());
      for (int code = 0; code < table_.width(); ++code) {
        store_pixel(table_, code, 0, samples.pixel({code + 0.0}, format));
      }
    }
    store_pixel(last_, 0, 0, samples.pixel(last_values_, format));
  }

  void convert(const TiffRow& row, std::span<std::uint8_t> to) {
    if (last_.format() == PixelFormat::rgba8) return convert_to<std::uint8_t>(row, to, 255);
    if (last_.format() == PixelFormat::rgba16) return convert_to<std::uint16_t>(row, to, 65535);
    convert_to<float>(row, to, 1);
  }

 private:
  template <typename Word>
  void convert_to(const TiffRow& row, std::span<std::uint8_t> to, Word opaque) {
    constexpr std::size_t size = 4 * sizeof(Word);
    const std::size_t count = to.size() / size;
    if (copies_) {
      for (std::size_t x = 0; x < count; ++x) {
        std::array<Word, 4> pixel = {0, 0, 0, opaque};
        for (int c = 0; c < (samples_.has_alpha ? 4 : 3); ++c) {
          const TiffRow::Start from = row.samples[samples_.colors == 1 ? c / 3 : c];
          std::memcpy(&pixel[c], from.bytes + (from.first + x * row.stride) * sizeof(Word),
                      sizeof(Word));
        }
        std::memcpy(&to[x * size], pixel.data(), size);
      }
    } else if (const std::span<const std::uint8_t> table = table_.bytes(); !table.empty()) {
      for (std::size_t x = 0; x < count; ++x) {
        const unsigned code = samples_.packed(row.samples[0].bytes, x * row.stride);
        std::memcpy(&to[x * size], &table[code * size], size);
      }
    } else {
      for (std::size_t x = 0; x < count; ++x) std::memcpy(&to[x * size], computed(row, x), size);
    }
  }

  const std::uint8_t* computed(const TiffRow& row, std::size_t x) {
    bool is_new = false;
    for (int s = 0; s < samples_.used(); ++s) {
      const double value =
          samples_.sample(row.samples[s].bytes, row.samples[s].first + x * row.stride);
      is_new |=
          std::bit_cast<std::uint64_t>(value) != std::bit_cast<std::uint64_t>(last_values_[s]);
      last_values_[s] = value;
    }
    if (is_new) store_pixel(last_, 0, 0, samples_.pixel(last_values_, last_.format()));
    return last_.bytes().data();
  }

  const TiffSamples& samples_;
  bool copies_ = false;
  Image table_;  ///< The pixel for each code, where there is one small sample.
  std::array<double, 5> last_values_{};
  Image last_;  ///< The pixel for those.
};

}  // namespace graycard
