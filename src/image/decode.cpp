#include "image/decode.h"

#include "graycard/error.h"
#include "image/codecs.h"
#include "image/layers.h"
#include "image/origin.h"

namespace graycard {
namespace {

using namespace std::string_view_literals;

struct Decoder {
  ImageShape (*shape)(const ImageSource&);
  DecodedImage (*decode)(const ImageSource&, ImageShape);
  bool has_layers = false;
};

/// Why a file that no decoder takes is not an image, as far as its first bytes tell.
std::string explain_unknown(const ImageSource& file) {
  if (file.bytes.empty()) return "the file is empty";
  if (file.has(0, "version https://git-lfs")) {
    return "this is a Git LFS pointer, not the image; run git lfs pull";
  }
  if (file.has(1, "PNG")) {
    return "the PNG signature is corrupt, as after a transfer in text mode; copy it as binary";
  }
  if (file.has(0, "\xabKTX 11")) {
    return "KTX 1 is not supported; convert it to KTX2 with ktx2ktx2, or save it as DDS";
  }
  constexpr std::pair<std::string_view, const char*> others[] = {{"GIF8", "GIF"},
                                                                 {"8BPS", "PSD"},
                                                                 {"\xff\x0a", "JPEG XL"},
                                                                 {"\0\0\0\x0cJXL"sv, "JPEG XL"},
                                                                 {"qoif", "QOI"}};
  for (const auto& [signature, format] : others) {
    if (file.has(0, signature)) return std::string(format) + " is not supported; save it as PNG";
  }
  return "this is not an image in a known format; use PNG, JPEG, WebP, AVIF, TIFF, TGA, BMP, PPM, "
         "PGM, PAM, PFM, HDR, EXR, DDS or KTX2";
}

Decoder recognize(const ImageSource& file) {
  if (file.has(0, "\x89PNG\r\n\x1a\n")) return {png_shape, decode_png};
  if (file.has(0, "\xff\xd8\xff")) return {jpeg_shape, decode_jpeg};
  if (file.has(0, "v/1\x01")) return {exr_shape, decode_exr, true};
  if (file.has(0, "BM")) return {bmp_shape, decode_bmp};
  if (file.has(0, "#?")) return {hdr_shape, decode_hdr};
  if (file.has(0, "PF") || file.has(0, "Pf")) return {pfm_shape, decode_pfm};
  if (file.has(0, "DDS ")) return {dds_shape, decode_dds, true};
  if (file.has(0, "\xabKTX 20\xbb\r\n\x1a\n")) return {ktx2_shape, decode_ktx2, true};
  // In each byte order, and as BigTIFF.
  for (const std::string_view signature : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (file.has(0, signature)) return {tiff_shape, decode_tiff, true};
  }
  if (file.has(0, "RIFF") && file.has(8, "WEBP")) return {webp_shape, decode_webp};
  if (looks_like_avif(file)) return {avif_shape, decode_avif};
  if (looks_like_pnm(file)) return {pnm_shape, decode_pnm};
  if (looks_like_tga(file)) return {tga_shape, decode_tga};
  throw Error(file.name, explain_unknown(file));
}

Decoder decoder_for(const ImageSource& file) {
  const Decoder decoder = recognize(file);
  if (!decoder.has_layers && heeds_layer(file, 1)) no_such_layer(file, "one image");
  return decoder;
}

}  // namespace

DecodedImage decode_image(std::span<const std::uint8_t> file, const std::string& name,
                          const Layer& layer) {
  const ImageSource source{file, name, layer};
  const Decoder decoder = decoder_for(source);
  DecodedImage decoded = decoder.decode(source, decoder.shape(source));
  if (decoder.decode == decode_jpeg) decoded.coding = Coding::lossy;
  if (decoded.declared_curve) decoded.image.set_curve(*decoded.declared_curve);
  for (Image& level : decoded.mips) level.set_curve(decoded.image.curve());
  return decoded;
}

std::uint64_t decoded_bytes(std::span<const std::uint8_t> file, const std::string& name,
                            const Layer& layer) {
  const ImageSource source{file, name, layer};
  return decoder_for(source).shape(source).bytes();
}

Image read_image(const std::filesystem::path& path) {
  return read_from(path, decode_image(read_file(path), path.string()).image);
}

}  // namespace graycard
