// The instructions that read images.
#include "program/spirv/translator.h"

namespace graycard::spirv {
namespace {

struct Form {
  ImageOperation::Kind kind;
  bool has_reference = false;
  bool projects = false;
};

std::optional<Form> form_of(spv::Op op) {
  using Kind = ImageOperation::Kind;
  switch (op) {
    case spv::OpImageSampleImplicitLod:
    case spv::OpImageSampleExplicitLod:
      return Form{Kind::sample};
    case spv::OpImageSampleDrefImplicitLod:
    case spv::OpImageSampleDrefExplicitLod:
      return Form{Kind::sample, true};
    case spv::OpImageSampleProjImplicitLod:
    case spv::OpImageSampleProjExplicitLod:
      return Form{Kind::sample, false, true};
    case spv::OpImageSampleProjDrefImplicitLod:
    case spv::OpImageSampleProjDrefExplicitLod:
      return Form{Kind::sample, true, true};
    case spv::OpImageFetch:
    case spv::OpImageRead:
      return Form{Kind::fetch};
    case spv::OpImageGather:
      return Form{Kind::gather};
    case spv::OpImageDrefGather:
      return Form{Kind::gather, true};
    case spv::OpImageQueryLod:
      return Form{Kind::lod};
    case spv::OpImageQuerySize:
    case spv::OpImageQuerySizeLod:
      return Form{Kind::size};
    case spv::OpImageQueryLevels:
      return Form{Kind::levels};
    case spv::OpImageQuerySamples:
      return Form{Kind::samples};
    default:
      return std::nullopt;
  }
}

std::size_t axes_of(Dimensions shape) {
  if (shape == Dimensions::line || shape == Dimensions::buffer) return 1;
  return shape == Dimensions::volume || shape == Dimensions::cube ? 3 : 2;
}

void copy_values(const Numbers& from, std::span<Value> to) {
  for (std::size_t i = 0; i < std::min(from.size(), to.size()); ++i) to[i] = from[i].value;
}

}  // namespace

bool Translator::execute_image(const Instruction& in) {
  using Kind = ImageOperation::Kind;
  const std::optional<Form> form = form_of(in.op);
  if (!form) return false;
  const Object image = object(in[0]);
  ImageOperation access = {.kind = form->kind, .type = image.type->image, .line = graph_.line};
  ImageOperands<Value> operands;
  operands.for_each([](Value& each) { each = no_value; });
  operands.image = image.words.at(0).value;
  operands.sampler = image.words.back().value;

  std::size_t next = 1;
  const std::size_t axes = axes_of(access.type.shape);
  Numbers coordinates;
  if (in.op == spv::OpImageQuerySizeLod) operands.lod = scalar(in[next++]).value;
  if (form->kind <= Kind::lod) coordinates = words(in[next++]);
  if (form->has_reference) {
    const Number reference = scalar(in[next++]);
    operands.reference = (form->projects ? reference / coordinates.at(axes) : reference).value;
  } else if (form->kind == Kind::gather) {
    access.component = static_cast<int>(constant(in[next++]) % 4);
  }
  for (std::size_t i = 0; form->projects && i < axes; ++i) {
    coordinates[i] = coordinates.at(i) / coordinates.at(axes);
  }
  copy_values(coordinates, std::span(operands.coordinates).first(axes + int{access.type.arrayed}));

  // The optional operands follow in the order of their bits.
  const std::uint32_t given = next < in.size() ? in[next++] : 0;
  const auto take = [&](spv::ImageOperandsMask bit, std::span<Value> target) {
    if ((given & bit) != 0) copy_values(words(in[next++]), target);
  };
  take(spv::ImageOperandsBiasMask, {&operands.bias, 1});
  take(spv::ImageOperandsLodMask, {&operands.lod, 1});
  take(spv::ImageOperandsGradMask, operands.along_x);
  take(spv::ImageOperandsGradMask, operands.along_y);
  take(spv::ImageOperandsConstOffsetMask, operands.offset);
  take(spv::ImageOperandsOffsetMask, operands.offset);
  std::array<Value, 8> four_offsets = {no_value};
  take(spv::ImageOperandsConstOffsetsMask, four_offsets);
  take(spv::ImageOperandsSampleMask, {&operands.sample, 1});
  take(spv::ImageOperandsMinLodMask, {&operands.least_lod, 1});

  const bool needs_level = form->kind == Kind::sample || form->kind == Kind::lod;
  if (needs_level && operands.lod == no_value && operands.along_x[0] == no_value) {
    for (std::size_t i = 0; i < axes; ++i) {
      operands.along_x[i] = derivative(coordinates.at(i), QuadDifference::coarse_x).value;
      operands.along_y[i] = derivative(coordinates.at(i), QuadDifference::coarse_y).value;
    }
  }

  const Type& type = types_[in.type];
  if (type.words > 4) throw Fault{"an image read has more than four components"};
  Numbers result;
  Value read = no_value;
  for (std::uint32_t i = 0; i < type.words; ++i) {
    // With four offsets, each texel is the last of a gather of its own.
    const bool apart = four_offsets[0] != no_value;
    if (apart) operands.offset = {four_offsets[2 * i], four_offsets[2 * i + 1], no_value};
    if (apart || i == 0) {
      std::vector<Value> list;
      operands.for_each([&](Value each) { list.push_back(each); });
      read = graph_.append(Op::image, list, program_.image_accesses.size());
      program_.image_accesses.push_back(access);
    }
    result.push_back(of(graph_.make(Op::texel, {read}, apart ? 3 : i)));
  }
  for (Number& each : result) {
    // A fetched texel's bits are the user's own, also where they spell a NaN.
    if (form->kind == Kind::fetch && type.scalar == Scalar::floating) each = each(Op::as_float);
    each = narrowed(each, type);
  }
  define(in, std::move(result));
  return true;
}

}  // namespace graycard::spirv
