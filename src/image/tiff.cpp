// Reading TIFF. libtiff finds and decompresses the strips or tiles; their samples are read here,
// because its own conversion to RGBA keeps only 8 bits.
#include <algorithm>

#include "color/pixel_format.h"
#include "image/codecs.h"
#include "image/convert.h"
#include "image/orient.h"
#include "image/tiff_samples.h"

namespace graycard {
namespace {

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
  const int used = samples.used();
  const int planes = planar ? used : 1;
  const std::size_t stride = planar ? 1 : samples.count;
  const std::size_t pitch = (chunk.width * stride * samples.bits + 7) / 8;
  const std::size_t plane_bytes = pitch * chunk.height;
  // All chunks may be the same few bytes of the file.
  file.check_growth(plane_bytes * planes * ((width - 1) / chunk.width + 1) *
                    ((height - 1) / chunk.height + 1));
  Bytes buffer(plane_bytes * planes);
  const std::size_t pixel_bytes = bytes_per_pixel(image.format());
  TiffConverter converter(samples, image.format());

  for (int top = 0; top < image.height(); top += chunk.height) {
    const int rows = std::min(chunk.height, image.height() - top);
    for (int left = 0; left < image.width(); left += chunk.width) {
      for (int plane = 0; plane < planes; ++plane) {
        page.read_chunk(left, top, plane,
                        {&buffer[plane * plane_bytes], tiled ? plane_bytes : pitch * rows});
      }
      const int columns = std::min(chunk.width, image.width() - left);
      for (int y = 0; y < rows; ++y) {
        TiffRow row{.stride = stride};
        for (int s = 0; s < used; ++s) {
          row.samples[s] = {&buffer[(planar ? s * plane_bytes : 0) + y * pitch], planar ? 0 : s};
        }
        converter.convert(row,
                          image.row(top + y).subspan(left * pixel_bytes, columns * pixel_bytes));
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
