// The instructions that look beyond one invocation's values: derivatives, images, and inputs at
// other places.
#include <spirv/unified1/GLSL.std.450.h>

#include <cmath>

#include "oracle/spirv/invocation.h"

namespace graycard::oracle::spirv {
namespace {

bool is_one_of(spv::Op op, std::initializer_list<spv::Op> ops) {
  return std::find(ops.begin(), ops.end(), op) != ops.end();
}

ImageRead::Kind kind_of(spv::Op op) {
  using Kind = ImageRead::Kind;
  if (op == spv::OpImageFetch || op == spv::OpImageRead) return Kind::fetch;
  if (op == spv::OpImageGather || op == spv::OpImageDrefGather) return Kind::gather;
  if (op == spv::OpImageQuerySize || op == spv::OpImageQuerySizeLod) return Kind::size;
  if (op == spv::OpImageQueryLod) return Kind::lod;
  if (op == spv::OpImageQueryLevels) return Kind::levels;
  return op == spv::OpImageQuerySamples ? Kind::samples : Kind::sample;
}

/// The divisor of an instruction's coordinates.
double projection_of(const Module& module, const Instruction& in, const Invocation& self) {
  if (in.op < spv::OpImageSampleProjImplicitLod || in.op > spv::OpImageSampleProjDrefExplicitLod) {
    return 1;
  }
  return self.values[in.operands[1]][ImageRead{.dim = module.type_of(in.operands[0]).dim}.axes()];
}

Vec3 first_of(const Scalars& values, int count) {
  Vec3 vector(0);
  for (int i = 0; i < count && i < std::ssize(values); ++i) vector[i] = values[i];
  return vector;
}

}  // namespace

Scalars Evaluator::image_result(const Instruction& in, const Invocation& self,
                                const Scalars& along_x, const Scalars& along_y) const {
  std::size_t next = 0;
  const auto take = [&]() -> const Scalars& { return self.values[in.operands[next++]]; };
  const Type& type = module_.type_of(in.operands[0]);
  const Scalars& handles = take();
  ImageRead read = {kind_of(in.op), static_cast<std::uint32_t>(handles.front()),
                    static_cast<std::uint32_t>(handles.back()), type.dim, type.arrayed};
  const int axes = read.axes();
  read.along_x = first_of(along_x, axes);
  read.along_y = first_of(along_y, axes);

  const double divisor = projection_of(module_, in, self);
  if (in.op == spv::OpImageQuerySizeLod) read.lod = take()[0];
  if (read.kind <= ImageRead::Kind::lod) {
    const Scalars& coordinates = take();
    read.place = first_of(coordinates, axes) / divisor;
    if (read.arrayed && axes < std::ssize(coordinates)) read.layer = coordinates[axes];
  }
  if (is_one_of(in.op, {spv::OpImageSampleDrefImplicitLod, spv::OpImageSampleDrefExplicitLod,
                        spv::OpImageSampleProjDrefImplicitLod,
                        spv::OpImageSampleProjDrefExplicitLod, spv::OpImageDrefGather})) {
    read.reference = take()[0] / divisor;
  }
  if (in.op == spv::OpImageGather) read.component = static_cast<int>(take()[0]);

  const std::uint32_t mask = next < in.operands.size() ? in.operands[next++] : 0;
  const auto has = [&](spv::ImageOperandsMask bit) { return (mask & bit) != 0; };
  if (has(spv::ImageOperandsBiasMask)) read.bias = take()[0];
  if (has(spv::ImageOperandsLodMask)) read.lod = take()[0];
  if (has(spv::ImageOperandsGradMask)) {
    read.along_x = first_of(take(), axes);
    read.along_y = first_of(take(), axes);
  }
  if (has(spv::ImageOperandsConstOffsetMask) || has(spv::ImageOperandsOffsetMask)) {
    read.offset = first_of(take(), axes);
  }
  const Scalars offsets = has(spv::ImageOperandsConstOffsetsMask) ? take() : Scalars();
  if (has(spv::ImageOperandsSampleMask)) read.sample = static_cast<int>(take()[0]);
  if (has(spv::ImageOperandsMinLodMask)) read.least_lod = take()[0];

  Vec4 texel = surroundings_->image(read);
  for (std::size_t i = 0; i < offsets.size() / 2; ++i) {
    read.offset = {offsets[2 * i], offsets[2 * i + 1], 0};
    texel[static_cast<int>(i)] = surroundings_->image(read)[3];
  }
  return Scalars(&texel.x, &texel.x + module_.types[in.type].scalars);
}

void Evaluator::execute_together(std::span<Invocation> all, std::size_t place) {
  const Instruction& in = module_.code[place];
  const bool is_derivative = in.op >= spv::OpDPdx && in.op <= spv::OpFwidthCoarse;
  const bool is_fine = is_derivative && in.op < spv::OpDPdxCoarse;
  const Id operand = in.operands[is_derivative ? 0 : 1];
  const auto is_here = [&](std::size_t i) {
    return i < all.size() && !all[i].ended && all[i].next == place;
  };
  const auto difference = [&](std::size_t from, std::size_t to) {
    Scalars change(module_.type_of(operand).scalars);
    for (std::size_t k = 0; k < change.size() && is_here(from) && is_here(to); ++k) {
      change[k] = all[to].values[operand][k] / projection_of(module_, in, all[to]) -
                  all[from].values[operand][k] / projection_of(module_, in, all[from]);
    }
    return change;
  };

  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!is_here(i)) continue;
    const std::size_t row = is_fine ? i / 2 * 2 : 0;
    const std::size_t column = is_fine ? i % 2 : 0;
    Scalars x = difference(row, row + 1);
    const Scalars y = difference(column, column + 2);
    for (std::size_t k = 0; k < x.size(); ++k) {
      if (is_one_of(in.op, {spv::OpDPdy, spv::OpDPdyFine, spv::OpDPdyCoarse})) {
        x[k] = y[k] * surroundings_->y_direction;
      } else if (is_one_of(in.op, {spv::OpFwidth, spv::OpFwidthFine, spv::OpFwidthCoarse})) {
        x[k] = std::abs(x[k]) + std::abs(y[k]);
      }
    }
    define(in, all[i], is_derivative ? x : image_result(in, all[i], x, y));
  }
  for (std::size_t i = 0; i < all.size(); ++i) all[i].next += int{is_here(i)};
}

Scalars Evaluator::interpolated(const Instruction& in, const Invocation& self) const {
  const Scalars& argument = self.values[in.operands.back()];
  InputPlace place = {InputPlace::Kind::centroid};
  if (in.operands[1] == GLSLstd450InterpolateAtSample) {
    place = {InputPlace::Kind::sample, static_cast<int>(argument[0])};
  } else if (in.operands[1] == GLSLstd450InterpolateAtOffset) {
    place = {InputPlace::Kind::offset, 0, {argument[0], argument[1]}};
  }
  const Pointer& pointer = self.pointers[in.operands[2]];
  Scalars whole;
  for (const Slot& slot : module_.inputs) {
    if (slot.variable != pointer.variable) continue;
    const Vec4 value = surroundings_->input(self.number, slot, place);
    whole.insert(whole.end(), &value.x, &value.x + slot.count);
  }
  const double* first = &whole[pointer.start];
  return Scalars(first, first + module_.types[in.type].scalars);
}

}  // namespace graycard::oracle::spirv
