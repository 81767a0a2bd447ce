#include "oracle/sampling.h"

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vector_relational.hpp>

#include <algorithm>
#include <cmath>

#include "oracle/blend.h"
#include "oracle/color.h"

namespace graycard::oracle {
namespace {

using Kind = spirv::ImageRead::Kind;

/// For each face of a cube, the directions of s, of t, and of its center.
const std::array<glm::dmat3, 6> cube_faces = {
    glm::dmat3(0, 0, -1, 0, -1, 0, 1, 0, 0), glm::dmat3(0, 0, 1, 0, -1, 0, -1, 0, 0),
    glm::dmat3(1, 0, 0, 0, 0, 1, 0, 1, 0),   glm::dmat3(1, 0, 0, 0, 0, -1, 0, -1, 0),
    glm::dmat3(1, 0, 0, 0, -1, 0, 0, 0, 1),  glm::dmat3(-1, 0, 0, 0, -1, 0, 0, 0, -1)};

/// On a tie, z wins over y, and y over x.
int face_toward(Vec3 direction) {
  const Vec3 size = glm::abs(direction);
  const int axis = size.z >= size.y && size.z >= size.x ? 2 : size.y >= size.x ? 1 : 0;
  return 2 * axis + int{direction[axis] < 0};
}

/// Outside the image for a border.
int wrapped_index(int i, int size, Wrap wrap) {
  const auto modulo = [&](int period) { return (i % period + period) % period; };
  const auto mirror = [](int n) { return n >= 0 ? n : -1 - n; };
  if (wrap == Wrap::repeat) return modulo(size);
  if (wrap == Wrap::mirror) return size - 1 - mirror(modulo(2 * size) - size);
  if (wrap == Wrap::border) return i;
  return std::clamp(wrap == Wrap::mirror_once ? mirror(i) : i, 0, size - 1);
}

bool is_within(glm::ivec3 texel, glm::ivec3 size) {
  return glm::all(glm::greaterThanEqual(texel, glm::ivec3(0))) &&
         glm::all(glm::lessThan(texel, size));
}

class ImageReader {
 public:
  ImageReader(const ViewedImage& image, const Sampler& sampler, const spirv::ImageRead& read)
      : image_(image), sampler_(sampler), read_(read), axes_(is_cube() ? 2 : read.axes()) {
    const int faces = is_cube() ? 6 : 1;
    const int last_layer = image.sizes[0].z / faces - 1;
    layer_ =
        faces * static_cast<int>(std::clamp<double>(std::nearbyint(read.layer), 0, last_layer));
    if (is_cube()) project_onto_a_face();
    if (!sampler.unnormalized && read.dim != spv::DimRect) return;
    for (Vec3* each : {&read_.place, &read_.along_x, &read_.along_y}) *each /= size_at(0);
  }

  Vec4 sample() const {
    const double taps = std::ceil(anisotropy());
    const Vec3 step = rho(read_.along_x) > rho(read_.along_y) ? read_.along_x : read_.along_y;
    Vec4 sum(0);
    for (int i = 1; i <= taps; ++i) sum += tap(read_.place + (i / (taps + 1) - 0.5) * step);
    return read_.reference ? sum / taps : swizzled(sum / taps);
  }

  Vec4 gather() const {
    const glm::ivec3 first = glm::floor(texel_place(0, read_.place) - Vec3(0.5, 0.5, 0));
    const auto at = [&](int x, int y) {
      const Vec4 value = texel(0, first + glm::ivec3(x, y, 0), Filter::linear);
      return read_.reference ? value.r : swizzled(value)[read_.component];
    };
    return {at(0, 1), at(1, 1), at(1, 0), at(0, 0)};
  }

  Vec4 levels_of_detail() const { return {level(), unclamped_lod(), 0, 0}; }

  Vec4 swizzled(Vec4 value) const {
    const std::array<double, 6> choices = {value.r, value.g, value.b, value.a, 0, 1};
    for (int c = 0; c < 4; ++c) value[c] = choices[static_cast<int>(image_.swizzle[c])];
    return value;
  }

 private:
  bool is_cube() const { return read_.dim == spv::DimCube; }
  Vec3 size_at(int level) const { return image_.sizes[level]; }
  double rho(Vec3 change) const { return glm::length(change * size_at(0)); }

  void project_onto_a_face() {
    face_ = face_toward(read_.place);
    const Vec3 on_face = read_.place * cube_faces[face_];
    for (Vec3* each : {&read_.along_x, &read_.along_y}) {
      const Vec3 change = *each * cube_faces[face_];
      *each = (change * on_face.z - on_face * change.z) / (2 * on_face.z * on_face.z);
    }
    read_.place = {Vec2(on_face) / (2 * on_face.z) + 0.5, 0};
  }

  double anisotropy() const {
    const auto [least, most] = std::minmax({rho(read_.along_x), rho(read_.along_y)});
    if (read_.lod || most <= 1 || axes_ == 3 || image_.format.is_integer()) return 1;
    return std::min<double>(sampler_.anisotropy, most / least);
  }

  double unclamped_lod() const {
    const double most = std::max(rho(read_.along_x), rho(read_.along_y));
    return read_.lod.value_or(std::log2(most / anisotropy())) + sampler_.lod_bias + read_.bias;
  }

  double lod() const {
    const double least = std::max<double>(sampler_.min_lod, read_.least_lod);
    return std::min<double>(std::max(unclamped_lod(), least), sampler_.max_lod);
  }

  double level() const {
    if (sampler_.mip_filter == MipFilter::none) return 0;
    const double level = std::clamp(lod(), 0.0, static_cast<double>(image_.sizes.size()) - 1);
    const bool mixes = sampler_.mip_filter == MipFilter::linear && !image_.format.is_integer();
    return mixes ? level : std::ceil(level + 0.5) - 1;
  }

  Vec4 tap(Vec3 place) const {
    if (is_cube()) place = glm::clamp(place, 0.0, 1.0);
    Filter filter = lod() <= 0 ? sampler_.mag_filter : sampler_.min_filter;
    if (image_.format.is_integer()) filter = Filter::nearest;
    const int finer = static_cast<int>(level());
    const double share = level() - finer;
    if (share == 0) return filtered(finer, filter, place);
    return glm::mix(filtered(finer, filter, place), filtered(finer + 1, filter, place), share);
  }

  Vec3 texel_place(int level, Vec3 place) const { return place * size_at(level) + read_.offset; }

  Vec4 filtered(int level, Filter filter, Vec3 place) const {
    place = texel_place(level, place);
    if (filter == Filter::nearest) return texel(level, glm::floor(place), filter);
    Vec4 sum(0);
    for (int corner = 0; corner < 1 << axes_; ++corner) {
      glm::ivec3 index(0);
      double weight = 1;
      for (int axis = 0; axis < axes_; ++axis) {
        index[axis] = static_cast<int>(std::floor(place[axis] - 0.5)) + (corner >> axis & 1);
        weight *= 1 - std::abs(place[axis] - 0.5 - index[axis]);
      }
      sum += weight * texel(level, index, filter);
    }
    return sum;
  }

  Vec4 texel(int level, glm::ivec3 index, Filter filter) const {
    if (is_cube() && filter == Filter::linear) return compared(seamless_texel(level, index));
    const std::array wraps = {sampler_.wrap[0], sampler_.wrap[1], sampler_.wrap_depth};
    for (int axis = 0; axis < axes_; ++axis) {
      index[axis] = wrapped_index(index[axis], image_.sizes[level][axis],
                                  is_cube() ? Wrap::clamp : wraps[axis]);
    }
    if (axes_ < 3) index.z = layer_ + face_;
    if (is_within(index, image_.sizes[level])) return compared(image_.texel(level, index, 0));
    Vec4 border(0, 0, 0, 1);
    for (int c = 0; c < 4; ++c) {
      if (image_.format.channels[c]) border[c] = sampler_.border[c];
    }
    return compared(border);
  }

  Vec4 seamless_texel(int level, glm::ivec2 index) const {
    const int side = image_.sizes[level].x;
    const glm::ivec2 inside = glm::clamp(index, 0, side - 1);
    if (index.x != inside.x && index.y != inside.y) {
      if (image_.format.is_integer()) return seamless_texel(level, inside);
      return (seamless_texel(level, inside) + seamless_texel(level, {index.x, inside.y}) +
              seamless_texel(level, {inside.x, index.y})) /
             3.0;
    }
    // The direction through the texel's center leads into the texel across the edge.
    const Vec3 direction = cube_faces[face_] * Vec3(2 * index + 1 - side, side);
    const int face = face_toward(direction);
    const Vec3 there = direction * cube_faces[face];
    const glm::ivec2 found = glm::floor((Vec2(there) / there.z + 1.0) * (side / 2.0));
    return image_.texel(level, {found, layer_ + face}, 0);
  }

  Vec4 compared(Vec4 value) const {
    if (!read_.reference) return value;
    const bool clamps = image_.format.channels[0].is_normalized();
    return Vec4(
        passes(sampler_.compare, clamps ? saturate(*read_.reference) : *read_.reference, value.r));
  }

  const ViewedImage& image_;
  const Sampler& sampler_;
  spirv::ImageRead read_;  ///< With normalized coordinates, on one face of a cube.
  int axes_;
  int layer_ = 0;
  int face_ = 0;
};

}  // namespace

Vec4 read_image(const ViewedImage& image, const Sampler& sampler, const spirv::ImageRead& read) {
  const ImageReader reader(image, sampler, read);
  if (read.kind == Kind::sample) return reader.sample();
  if (read.kind == Kind::gather) return reader.gather();
  if (read.kind == Kind::lod) return reader.levels_of_detail();
  if (read.kind == Kind::levels) return Vec4(image.sizes.size());
  if (read.kind == Kind::samples) return Vec4(image.samples);

  const int level = static_cast<int>(read.lod.value_or(0));
  if (level < 0 || level >= std::ssize(image.sizes)) return Vec4(0);
  const glm::ivec3 size = image.sizes[level];
  if (read.kind == Kind::size) {
    return {size.x, read.axes() == 1 ? size.z : size.y, size.z / (read.dim == spv::DimCube ? 6 : 1),
            0};
  }
  const glm::ivec3 texel = read.place + read.offset + Vec3(0, 0, read.layer);
  if (!is_within(texel, size) || read.sample < 0 || read.sample >= image.samples) return Vec4(0);
  return reader.swizzled(image.texel(level, texel, read.sample));
}

}  // namespace graycard::oracle
