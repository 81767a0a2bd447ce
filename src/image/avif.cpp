// Reading AVIF. libavif gives the planes, which AV1 defines to the bit. Its conversion to RGB
// rounds differently from one build to another, so that step is done here, by ITU-T H.273.
#include <avif/avif.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <new>

#include "core/execution.h"
#include "image/codecs.h"
#include "image/samples.h"
#include "image/shared_library.h"

namespace graycard {
namespace {

struct Avif {
  SharedLibrary library;
  GRAYCARD_IMPORT(avifDecoderCreate);
  GRAYCARD_IMPORT(avifDecoderDestroy);
  GRAYCARD_IMPORT(avifDecoderSetIOMemory);
  GRAYCARD_IMPORT(avifDecoderParse);
  GRAYCARD_IMPORT(avifDecoderNextImage);
  GRAYCARD_IMPORT(avifResultToString);
};

const Avif& avif(const ImageSource& file) {
  static const Avif loaded{{Library::avif, file.name}};
  return loaded;
}

void check_avif(const ImageSource& file, const char* place, avifResult result) {
  if (result == AVIF_RESULT_TRUNCATED_DATA) file.truncated();
  if (result != AVIF_RESULT_OK) {
    file.corrupt(place, fmt::format("libavif says \"{}\"", avif(file).avifResultToString(result)));
  }
}

using AvifDecoder = std::unique_ptr<avifDecoder, void (*)(avifDecoder*)>;

AvifDecoder parse_avif(const ImageSource& file) {
  const Avif& api = avif(file);
  AvifDecoder decoder(api.avifDecoderCreate(), api.avifDecoderDestroy);
  if (!decoder) throw std::bad_alloc();
  // Files from older libheif break the strict rules, and browsers show them.
  decoder->strictFlags = AVIF_STRICT_DISABLED;
  decoder->ignoreExif = decoder->ignoreXMP = AVIF_TRUE;
  check_avif(file, "header",
             api.avifDecoderSetIOMemory(decoder.get(), file.bytes.data(), file.bytes.size()));
  check_avif(file, "header", api.avifDecoderParse(decoder.get()));
  return decoder;
}

/// An image's planes as RGBA from 0 to 1.
class YuvReader {
 public:
  YuvReader(const ImageSource& file, const avifImage& image)
      : image_(image),
        highest_((1 << image.depth) - 1),
        halved_x_(image.yuvFormat != AVIF_PIXEL_FORMAT_YUV444),
        halved_y_(image.yuvFormat == AVIF_PIXEL_FORMAT_YUV420) {
    switch (static_cast<int>(image.matrixCoefficients)) {
      case AVIF_MATRIX_COEFFICIENTS_BT709:
        red_weight_ = 0.2126;
        blue_weight_ = 0.0722;
        break;
      case AVIF_MATRIX_COEFFICIENTS_BT2020_NCL:
        red_weight_ = 0.2627;
        blue_weight_ = 0.0593;
        break;
      case AVIF_MATRIX_COEFFICIENTS_IDENTITY:
      case AVIF_MATRIX_COEFFICIENTS_YCGCO:
      case AVIF_MATRIX_COEFFICIENTS_UNSPECIFIED:
      case AVIF_MATRIX_COEFFICIENTS_BT470BG:
      case AVIF_MATRIX_COEFFICIENTS_BT601:
        break;
      default:
        file.unsupported(fmt::format("AVIF with matrix coefficients {}",
                                     static_cast<int>(image.matrixCoefficients)),
                         "save it with those of BT.601 or BT.709");
    }
  }

  std::array<double, 4> pixel(int x, int y) const {
    const double alpha = image_.alphaPlane == nullptr
                             ? 1
                             : code(image_.alphaPlane, image_.alphaRowBytes, x, y) / highest_;
    const double scale = image_.alphaPremultiplied != 0 && alpha > 0 ? alpha : 1;
    const std::array<double, 3> rgb = color(x, y);
    return {rgb[0] / scale, rgb[1] / scale, rgb[2] / scale, alpha};
  }

 private:
  double code(const std::uint8_t* plane, std::size_t pitch, int x, int y) const {
    if (image_.depth == 8) return plane[y * pitch + x];
    std::uint16_t word = 0;
    std::memcpy(&word, &plane[y * pitch + 2 * x], sizeof word);
    return word;
  }

  /// Subsampled planes are interpolated linearly between the centers of their samples.
  double chroma_code(int plane, int x, int y) const {
    const auto taps = [](int at, bool halved, int size) {
      if (!halved) return std::array{at, at};
      return std::array{at / 2, std::clamp(at / 2 + (at % 2 == 0 ? -1 : 1), 0, (size - 1) / 2)};
    };
    const std::array<int, 2> xs = taps(x, halved_x_, static_cast<int>(image_.width));
    const std::array<int, 2> ys = taps(y, halved_y_, static_cast<int>(image_.height));
    const auto tap = [&](int i, int j) {
      return code(image_.yuvPlanes[plane], image_.yuvRowBytes[plane], xs[i], ys[j]);
    };
    return (9 * tap(0, 0) + 3 * (tap(1, 0) + tap(0, 1)) + tap(1, 1)) / 16;
  }

  std::array<double, 3> color(int x, int y) const {
    const bool full = image_.yuvRange == AVIF_RANGE_FULL;
    const double step = (highest_ + 1) / 256;
    const auto as_luma = [&](double v) { return full ? v / highest_ : (v / step - 16) / 219; };
    const auto as_chroma = [&](double v) {
      return (v - 128 * step) / (full ? highest_ : 224 * step);
    };
    const double luma = as_luma(code(image_.yuvPlanes[0], image_.yuvRowBytes[0], x, y));
    if (image_.yuvPlanes[1] == nullptr || image_.yuvPlanes[2] == nullptr) return {luma, luma, luma};
    const double u = chroma_code(1, x, y);
    const double v = chroma_code(2, x, y);
    if (image_.matrixCoefficients == AVIF_MATRIX_COEFFICIENTS_IDENTITY) {
      return {as_luma(v), luma, as_luma(u)};
    }
    const double cb = as_chroma(u);
    const double cr = as_chroma(v);
    if (image_.matrixCoefficients == AVIF_MATRIX_COEFFICIENTS_YCGCO) {
      return {luma - cb + cr, luma + cb, luma - cb - cr};
    }
    const double red = luma + 2 * (1 - red_weight_) * cr;
    const double blue = luma + 2 * (1 - blue_weight_) * cb;
    const double green_weight = 1 - red_weight_ - blue_weight_;
    return {red, (luma - red_weight_ * red - blue_weight_ * blue) / green_weight, blue};
  }

  const avifImage& image_;
  double highest_;
  bool halved_x_;
  bool halved_y_;
  double red_weight_ = 0.299;
  double blue_weight_ = 0.114;
};

ImageShape shape_of_avif(const ImageSource& file, const avifImage& image) {
  return file.compressed_shape(image.width, image.height,
                               image.depth > 8 ? PixelFormat::rgba16 : PixelFormat::rgba8);
}

}  // namespace

bool looks_like_avif(const ImageSource& file) {
  if (!file.has(4, "ftyp")) return false;
  const std::string_view brands = file.text().substr(0, file.big_endian(0, 4));
  return brands.find("avif") != brands.npos || brands.find("avis") != brands.npos;
}

ImageShape avif_shape(const ImageSource& file) {
  return shape_of_avif(file, *parse_avif(file)->image);
}

DecodedImage decode_avif(const ImageSource& file, ImageShape shape) {
  const AvifDecoder decoder = parse_avif(file);
  // A frame may be larger than its container says, but not by enough to matter.
  decoder->imageSizeLimit = std::max(shape.width * shape.height, 1 << 20);
  check_avif(file, "pixel data", avif(file).avifDecoderNextImage(decoder.get()));
  const avifImage& planes = *decoder->image;
  if (shape_of_avif(file, planes) != shape) file.corrupt("header", "it has two sizes or depths");

  DecodedImage decoded{Image(shape.width, shape.height, shape.format, Curve::srgb())};
  const YuvReader reader(file, planes);
  parallel_for_ranges(shape.height, 32, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < shape.width; ++x) store_pixel(decoded.image, x, y, reader.pixel(x, y));
    }
  });

  if (planes.matrixCoefficients != AVIF_MATRIX_COEFFICIENTS_IDENTITY)
    decoded.coding = Coding::lossy;
  if (planes.icc.size > 0) {
    note_icc_profile({reinterpret_cast<const char*>(planes.icc.data), planes.icc.size}, decoded);
  } else if (planes.transferCharacteristics == AVIF_TRANSFER_CHARACTERISTICS_SRGB) {
    decoded.declared_curve = Curve::srgb();
  } else if (planes.transferCharacteristics == AVIF_TRANSFER_CHARACTERISTICS_LINEAR) {
    decoded.declared_curve = Curve::linear();
  } else if (planes.transferCharacteristics == AVIF_TRANSFER_CHARACTERISTICS_SMPTE2084 ||
             planes.transferCharacteristics == AVIF_TRANSFER_CHARACTERISTICS_HLG) {
    decoded.warn("its values are on the PQ or HLG curve, which is not applied");
  }
  if ((planes.transformFlags & ~AVIF_TRANSFORM_PASP) != 0) {
    decoded.warn("it asks to be cropped, turned or mirrored, and is read as it is stored");
  }
  if (decoder->imageCount > 1) decoded.warn("this is an animation; its first frame is read");
  return decoded;
}

}  // namespace graycard
