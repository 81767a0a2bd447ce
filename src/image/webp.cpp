// Reading WebP with libwebp, whose integer arithmetic gives the same bits on every CPU.
#include <webp/decode.h>
#include <webp/demux.h>

#include <algorithm>
#include <memory>

#include "image/codecs.h"
#include "image/shared_library.h"

namespace graycard {
namespace {

struct Webp {
  SharedLibrary library;
  GRAYCARD_IMPORT(WebPGetFeaturesInternal);
  GRAYCARD_IMPORT(WebPDecodeRGBAInto);
};

struct WebpAnimation {
  SharedLibrary library;
  GRAYCARD_IMPORT(WebPAnimDecoderNewInternal);
  GRAYCARD_IMPORT(WebPAnimDecoderGetNext);
  GRAYCARD_IMPORT(WebPAnimDecoderDelete);
};

const Webp& webp(const ImageSource& file) {
  static const Webp loaded{{Library::webp, file.name}};
  return loaded;
}

WebPBitstreamFeatures webp_features(const ImageSource& file) {
  file.at(8, file.little_endian(4, 4));
  WebPBitstreamFeatures features{};
  if (webp(file).WebPGetFeaturesInternal(file.bytes.data(), file.bytes.size(), &features,
                                         WEBP_DECODER_ABI_VERSION) != VP8_STATUS_OK) {
    file.corrupt("header", "it holds no WebP picture");
  }
  return features;
}

bool decode_first_frame(const ImageSource& file, Image& image) {
  static const WebpAnimation api{{Library::webp_demux, file.name}};
  const WebPData data{file.bytes.data(), file.bytes.size()};
  // The default options give straight RGBA.
  const std::unique_ptr<WebPAnimDecoder, void (*)(WebPAnimDecoder*)> decoder(
      api.WebPAnimDecoderNewInternal(&data, nullptr, WEBP_DEMUX_ABI_VERSION),
      api.WebPAnimDecoderDelete);
  std::uint8_t* canvas = nullptr;
  int time = 0;
  if (!decoder || api.WebPAnimDecoderGetNext(decoder.get(), &canvas, &time) == 0) return false;
  std::copy_n(canvas, image.bytes().size(), image.bytes().begin());
  return true;
}

}  // namespace

ImageShape webp_shape(const ImageSource& file) {
  const WebPBitstreamFeatures features = webp_features(file);
  return file.compressed_shape(features.width, features.height, PixelFormat::rgba8);
}

DecodedImage decode_webp(const ImageSource& file, ImageShape shape) {
  DecodedImage decoded{Image(shape.width, shape.height, shape.format, Curve::srgb())};
  const std::span<std::uint8_t> pixels = decoded.image.bytes();
  const WebPBitstreamFeatures features = webp_features(file);
  const bool animated = features.has_animation != 0;
  const bool whole =
      animated ? decode_first_frame(file, decoded.image)
               : webp(file).WebPDecodeRGBAInto(file.bytes.data(), file.bytes.size(), pixels.data(),
                                               pixels.size(), 4 * shape.width) != nullptr;
  if (!whole) file.corrupt("pixel data", "libwebp cannot decode it");
  if (features.format == 1) decoded.coding = Coding::lossy;
  if (animated) decoded.warn("this is an animation; its first frame is read");

  // A profile directly follows the extended header.
  constexpr std::size_t profile = 30;
  if (file.has(12, "VP8X") && file.has(profile, "ICCP")) {
    const std::size_t size = file.little_endian(profile + 4, 4);
    note_icc_profile(file.text().substr(profile + 8, size), decoded);
  }
  return decoded;
}

}  // namespace graycard
