// The file formats, one source file each. Other folders use decode.h and encode.h.
//
// A *_shape function reads the header alone. A decode_* function is given that shape.
#pragma once

#include "image/decode.h"
#include "image/encode.h"
#include "image/source.h"

namespace graycard {

ImageShape png_shape(const ImageSource& file);
ImageShape jpeg_shape(const ImageSource& file);
ImageShape bmp_shape(const ImageSource& file);
ImageShape tga_shape(const ImageSource& file);
ImageShape hdr_shape(const ImageSource& file);
ImageShape pfm_shape(const ImageSource& file);
ImageShape exr_shape(const ImageSource& file);
ImageShape pnm_shape(const ImageSource& file);
ImageShape dds_shape(const ImageSource& file);
ImageShape ktx2_shape(const ImageSource& file);
ImageShape tiff_shape(const ImageSource& file);
ImageShape webp_shape(const ImageSource& file);
ImageShape avif_shape(const ImageSource& file);

DecodedImage decode_png(const ImageSource& file, ImageShape shape);
DecodedImage decode_jpeg(const ImageSource& file, ImageShape shape);
DecodedImage decode_bmp(const ImageSource& file, ImageShape shape);
DecodedImage decode_tga(const ImageSource& file, ImageShape shape);
DecodedImage decode_hdr(const ImageSource& file, ImageShape shape);
DecodedImage decode_pfm(const ImageSource& file, ImageShape shape);
DecodedImage decode_exr(const ImageSource& file, ImageShape shape);
DecodedImage decode_pnm(const ImageSource& file, ImageShape shape);
DecodedImage decode_dds(const ImageSource& file, ImageShape shape);
DecodedImage decode_ktx2(const ImageSource& file, ImageShape shape);
DecodedImage decode_tiff(const ImageSource& file, ImageShape shape);
DecodedImage decode_webp(const ImageSource& file, ImageShape shape);
DecodedImage decode_avif(const ImageSource& file, ImageShape shape);

/// These have no fixed signature. TGA has only a plausible header.
bool looks_like_tga(const ImageSource& file);
bool looks_like_pnm(const ImageSource& file);
bool looks_like_avif(const ImageSource& file);

/// Records that the file has this ICC profile. The standard sRGB one counts as a tag.
inline void note_icc_profile(std::string_view profile, DecodedImage& decoded) {
  decoded.has_icc_profile = true;
  if (profile.find("sRGB IEC61966") != std::string_view::npos)
    decoded.declared_curve = Curve::srgb();
}

/// A texture's texels stay as a GPU would read them, though integer images are taken as straight.
inline void note_premultiplied(DecodedImage& decoded) {
  if (decoded.image.format() == PixelFormat::rgba32f) return;
  decoded.warn("its colors are premultiplied by alpha, and are read as they are stored");
}

/// For files that have been checked: stb_image trusts what it reads.
Image decode_with_stb(const ImageSource& file, ImageShape shape);

/// From rgba8 or rgba16.
Bytes encode_png(const Image& image);
Bytes encode_pnm(const Image& image, FileType type);
/// From rgba8.
Bytes encode_jpeg(const Image& image);
Bytes encode_bmp(const Image& image);
Bytes encode_tga(const Image& image);
/// From rgba32f.
Bytes encode_hdr(const Image& image);
Bytes encode_pfm(const Image& image);
/// From rgba16f or rgba32f.
Bytes encode_exr(const Image& image);

}  // namespace graycard
