#include "texture/image_operands.h"

#include "texture/cube_edges.h"

#include "core/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "texture/image_operands.cpp"
#include <hwy/foreach_target.h>

#include "core/lane_bits-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {
namespace {

/// A vector of an operand; 0 if it is absent.
HWY_INLINE Floats vector_of(const Lanes& operand, int i) {
  if (!operand) return splat(0);
  return operand.varies ? load(operand.words + i) : splat(operand.words[0]);
}

const BatchFloats* expand(const Lanes& operand, int count, BatchFloats& out) {
  for (int i = 0; i < count; i += lanes) store(vector_of(operand, i), &out[i]);
  return &out;
}

/// To nearest even, within `count` layers.
HWY_INLINE Floats layer_of(Floats coordinate, float count) {
  return (clamp(coordinate, splat(0), splat(count - 1)) + splat(0x1p23F)) - splat(0x1p23F);
}

/// The Vulkan specification's "Cube Map Face Selection" and "Cube Map Derivative Transformation". A
/// tie goes to z, and then to y.
void project_on_cube(const ImageOperands<Lanes>& operands, float cubes, int count,
                     SamplerArguments& out) {
  using Vector = std::array<Floats, 3>;
  for (int i = 0; i < count; i += lanes) {
    const auto three = [&](const auto& parts) HWY_ATTR {
      return Vector{vector_of(parts[0], i), vector_of(parts[1], i), vector_of(parts[2], i)};
    };
    const Vector direction = three(operands.coordinates);
    const Floats x = hn::Abs(direction[0]);
    const Floats y = hn::Abs(direction[1]);
    const Floats z = hn::Abs(direction[2]);
    const Mask on_z = hn::And(z >= x, z >= y);
    const Mask on_y = y >= x;
    const auto by_axis = [&](const Vector& v) HWY_ATTR {
      return hn::IfThenElse(on_z, v[2], hn::IfThenElse(on_y, v[1], v[0]));
    };
    const Mask backward = by_axis(direction) < splat(0);
    const Floats face =
        by_axis({splat(0), splat(2), splat(4)}) + hn::IfThenElseZero(backward, splat(1));
    // A vector along the face's u and v, and outward.
    const auto in_face = [&](const Vector& v) HWY_ATTR {
      Vector parts = {splat(0), splat(0),
                      hn::IfThenElse(backward, hn::Neg(by_axis(v)), by_axis(v))};
      for (int each = 0; each < 6; ++each) {
        for (int k = 0; k < 2; ++k) {
          const SignedAxis way = cube_face_axes[each][k];
          parts[k] = hn::IfThenElse(face == splat(static_cast<float>(each)),
                                    way.sign > 0 ? v[way.axis] : hn::Neg(v[way.axis]), parts[k]);
        }
      }
      return parts;
    };
    const Vector place = in_face(direction);
    const Floats s = place[0] / place[2];
    const Floats t = place[1] / place[2];
    store(splat(0.5) * s + splat(0.5), &out.at.u[i]);
    store(splat(0.5) * t + splat(0.5), &out.at.v[i]);
    store(layer_of(vector_of(operands.coordinates[3], i), cubes) * splat(6) + face, &out.w[i]);
    if (!operands.along_x[0]) continue;
    const Floats scale = splat(0.5) / place[2];
    const Vector along_x = in_face(three(operands.along_x));
    const Vector along_y = in_face(three(operands.along_y));
    store((along_x[0] - s * along_x[2]) * scale, &out.at.du_dx[i]);
    store((along_x[1] - t * along_x[2]) * scale, &out.at.dv_dx[i]);
    store((along_y[0] - s * along_y[2]) * scale, &out.at.du_dy[i]);
    store((along_y[1] - t * along_y[2]) * scale, &out.at.dv_dy[i]);
  }
}

int axes_before_layer(const ImageType& type) {
  return type.shape == Dimensions::line || type.shape == Dimensions::buffer ? 1 : 2;
}

void sampler_arguments(const ImageOperation& access, const TexelStore& texels,
                       const ImageOperands<Lanes>& operands, int count, SamplerArguments& out) {
  const auto if_given = [&](const Lanes& operand, BatchFloats& values)
                            HWY_ATTR { return operand ? expand(operand, count, values) : nullptr; };
  SampleExtras& extras = out.extras;
  extras = {.lod = operands.along_x[0] ? nullptr : expand(operands.lod, count, out.lod),
            .bias = if_given(operands.bias, out.bias),
            .least_lod = if_given(operands.least_lod, out.least_lod),
            .reference = if_given(operands.reference, out.reference)};
  for (int axis = 0; axis < 3; ++axis)
    extras.offset[axis] = if_given(operands.offset[axis], out.offset[axis]);
  if (access.kind == ImageOperation::Kind::gather) extras.gather = access.component;

  if (access.type.shape == Dimensions::cube) {
    extras.w = &out.w;
    return project_on_cube(operands, std::max(texels.slices[0] / 6, 1.0F), count, out);
  }
  const int axes = axes_before_layer(access.type);
  const float middle = 0.5;
  expand(operands.coordinates[0], count, out.at.u);
  expand(axes > 1 ? operands.coordinates[1] : Lanes{&middle}, count, out.at.v);
  if (operands.along_x[0]) {
    expand(operands.along_x[0], count, out.at.du_dx);
    expand(operands.along_x[1], count, out.at.dv_dx);
    expand(operands.along_y[0], count, out.at.du_dy);
    expand(operands.along_y[1], count, out.at.dv_dy);
    extras.dw_dx = if_given(operands.along_x[2], out.dw_dx);
    extras.dw_dy = if_given(operands.along_y[2], out.dw_dy);
  }
  extras.w = if_given(operands.coordinates[axes], out.w);
  for (int i = 0; access.type.arrayed && i < count; i += lanes) {
    store(layer_of(load(&out.w[i]), texels.slices[0]), &out.w[i]);
  }
}

void texel_places(const ImageType& type, const TexelStore& texels,
                  const ImageOperands<Lanes>& operands, int count, BatchColors& places) {
  const int axes = axes_before_layer(type);
  for (int i = 0; i < count; i += lanes) {
    // Far outside any image is far enough, and keeps the sums from overflowing.
    const auto integer = [&](const Lanes& operand) HWY_ATTR {
      return hn::Max(hn::Min(bits_of(vector_of(operand, i)), splat_int(1 << 24)),
                     splat_int(-(1 << 24)));
    };
    const auto moved = [&](int coordinate, int axis) HWY_ATTR {
      return integer(operands.coordinates[coordinate]) + integer(operands.offset[axis]);
    };
    const Ints sample = integer(operands.sample);
    const Mask has_sample =
        as_mask(hn::And(sample > splat_int(-1), sample < splat_int(texels.samples)));
    store(from_bits(moved(0, 0)), &places[0][i]);
    store(from_bits(axes > 1 ? moved(1, 1) : splat_int(0)), &places[1][i]);
    store(from_bits(select(has_sample, moved(axes, 2) * splat_int(texels.samples) + sample,
                           splat_int(-1))),
          &places[2][i]);
    store(vector_of(operands.lod, i), &places[3][i]);
  }
}

}  // namespace
}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graycard {

void find_sampler_arguments(Simd simd, const ImageOperation& access, const TexelStore& texels,
                            const ImageOperands<Lanes>& operands, int count,
                            SamplerArguments& out) {
  GRAYCARD_KERNEL(simd, sampler_arguments)(access, texels, operands, count, out);
}

void find_texel_places(Simd simd, const ImageType& type, const TexelStore& texels,
                       const ImageOperands<Lanes>& operands, int count, BatchColors& places) {
  GRAYCARD_KERNEL(simd, texel_places)(type, texels, operands, count, places);
}

}  // namespace graycard
#endif
