#include "render/plane_rows.h"

#include <algorithm>

namespace graycard {

PlaneRows::PlaneRows(ImageMemory& memory, const ImagePlane& plane)
    : format(plane.format),
      samples(memory.description.samples),
      light(memory.light ? &*memory.light : nullptr),
      width_(memory.description.width_at(plane.level)),
      height_(memory.description.height_at(plane.level)) {}

PlaneRows PlaneRows::to_read(const Frame& frame, const ImagePlane& plane) {
  ImageMemory& memory = *frame.images[plane.image];
  PlaneRows rows(memory, plane);
  if (!memory.light) rows.source_ = memory.read(plane.level, plane.slice);
  return rows;
}

PlaneRows PlaneRows::to_write(const Frame& frame, const ImagePlane& plane, const PixelBox& area,
                              bool keeps) {
  ImageMemory& memory = *frame.images[plane.image];
  PlaneRows rows(memory, plane);
  if (rows.light != nullptr) {
    rows.light->left = area.left;
    rows.light->top = area.top;
    rows.light->resize(area.width(), area.height());
  } else {
    rows.source_ = rows.target_ = memory.edit(plane.level, plane.slice, keeps);
  }
  return rows;
}

void PlaneRows::read(Simd simd, int sample, PixelPoint first, int count,
                     const Channels& values) const {
  if (light == nullptr) return unpack_texels(simd, format, bytes_at(sample, first), count, values);
  for (int c = 0; c < 4; ++c) {
    std::copy_n(light->row(c, first.y - light->top) + first.x - light->left, count, values[c]);
  }
}

void PlaneRows::write(Simd simd, int sample, PixelPoint first, int count,
                      const ConstChannels& values) const {
  if (light == nullptr)
    return pack_texels(simd, format, values, count, bytes_to_write_at(sample, first));
  for (int c = 0; c < 4; ++c) {
    std::copy_n(values[c], count, light->row(c, first.y - light->top) + first.x - light->left);
  }
}

}  // namespace graycard
