#include "program/spirv/types.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "program/limits.h"

namespace graycard::spirv {
namespace {

/// Structs of structs can describe more members than there is memory for.
constexpr std::uint32_t most_layout_parts = 1 << 18;

std::uint32_t counted(std::uint64_t words) {
  return std::min<std::uint64_t>(words, limits::max_shader_scalars + 1);
}

std::uint32_t checked_size(std::uint64_t bytes) {
  if (bytes > limits::max_uniform_bytes) {
    throw Fault{fmt::format("a block takes more than {} MiB", limits::max_uniform_bytes >> 20)};
  }
  return bytes;
}

std::uint32_t rounded_up(std::uint32_t bytes, std::uint32_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

/// For a layout that no decoration gives.
std::uint32_t alignment_of(const Layout& layout, std::uint32_t least) {
  if (layout.kind == Layout::Kind::matrix) return std::max(layout.stride, layout.parts[0].stride);
  if (layout.kind <= Layout::Kind::vector) return std::bit_ceil(layout.size);
  std::uint32_t alignment = least;
  for (const Layout& part : layout.parts)
    alignment = std::max(alignment, alignment_of(part, least));
  return alignment;
}

Dimensions shape_of(std::uint32_t dimension) {
  if (dimension == spv::DimSubpassData) throw Fault{"input attachments are not supported"};
  constexpr std::array shapes = {Dimensions::line, Dimensions::plane,     Dimensions::volume,
                                 Dimensions::cube, Dimensions::rectangle, Dimensions::buffer};
  return shapes.at(dimension);
}

}  // namespace

std::pair<const Type*, std::uint32_t> Type::part(std::uint32_t index) const {
  if (is_sequence() && index < count) return {parts[0], index * parts[0]->words};
  if (op != spv::OpTypeStruct || index >= parts.size()) throw Fault{"an index is out of range"};
  std::uint32_t first = 0;
  for (std::uint32_t i = 0; i < index; ++i) first += parts[i]->words;
  return {parts[index], first};
}

void Types::add(const Instruction& in, std::uint32_t length) {
  Type type;
  const auto inherit = [&](Id id) {
    const Type& part = (*this)[id];
    type = part;
    type.parts = {&part};
    ++type.depth;
  };
  switch (in.op) {
    case spv::OpTypeBool:
      type = {.scalar = Scalar::boolean, .words = 1};
      break;
    case spv::OpTypeInt:
    case spv::OpTypeFloat:
      if (in[0] != 16 && in[0] != 32) {
        throw Fault{fmt::format("{}-bit {} are not supported; use 32 or 16 bits", in[0],
                                in.op == spv::OpTypeInt ? "integers" : "floats")};
      }
      type = {.bits = static_cast<int>(in[0]), .words = 1};
      if (in.op == spv::OpTypeInt)
        type.scalar = in[1] != 0 ? Scalar::integer : Scalar::unsigned_integer;
      break;
    case spv::OpTypeVector:
    case spv::OpTypeMatrix:
    case spv::OpTypeArray:
    case spv::OpTypeRuntimeArray:
      inherit(in[0]);
      type.count = in.op == spv::OpTypeVector || in.op == spv::OpTypeMatrix ? in[1] : length;
      if (in.op == spv::OpTypeRuntimeArray) break;
      if (type.count == 0 || type.count > INT32_MAX) throw Fault{"an array has no elements"};
      type.words = counted(std::uint64_t{type.words} * type.count);
      break;
    case spv::OpTypeStruct:
      for (const Id member : in.operands) {
        type.parts.push_back(&(*this)[member]);
        type.words = counted(type.words + type.parts.back()->words);
        type.depth = std::max(type.depth, type.parts.back()->depth + 1);
      }
      // So that no value is made of more parts than it has words.
      if (type.words == 0) throw Fault{"structs without members are not supported"};
      break;
    case spv::OpTypeImage:
      type.image = {shape_of(in[1]), in[3] != 0, in[4] != 0, in[2] == 1, (*this)[in[0]].scalar};
      type.words = 1;
      break;
    case spv::OpTypeSampler:
      type.words = 1;
      break;
    case spv::OpTypeSampledImage:
      inherit(in[0]);
      type.words = 2;
      break;
    case spv::OpTypePointer:
      inherit(in[1]);
      type.words = 2;
      break;
    default:
      break;
  }
  if (type.depth > limits::max_shader_nesting) {
    throw Fault{fmt::format("types nest more than {} deep", limits::max_shader_nesting)};
  }
  type.id = in.result;
  type.op = in.op;
  if (!types_.emplace(in.result, std::move(type)).second) throw Fault{"an id is defined twice"};
}

const Type& Types::operator[](Id id) const {
  const auto found = types_.find(id);
  if (found == types_.end()) throw Fault{fmt::format("%{} is not a type that graycard knows", id)};
  return found->second;
}

Layout Types::layout_of(const Type& type, bool is_storage) {
  return layout_by(type, {is_storage ? 1U : 16U});
}

Layout Types::layout_by(const Type& type, const Rules& rules) {
  if (++layout_parts_ > most_layout_parts) throw Fault{"its uniforms have too many members"};
  Layout layout = {.scalar = type.scalar, .bits = type.bits, .image = type.image};
  if (type.op == spv::OpTypeStruct) {
    lay_out_members(type, rules, layout);
  } else if (type.is_sequence()) {
    layout.parts = {layout_by(*type.parts[0], rules)};
    Layout& element = layout.parts[0];
    layout.count = type.count;
    layout.kind = Layout::Kind::array;
    layout.stride =
        module_.decoration(spv::DecorationArrayStride, type.id)
            .value_or(rounded_up(element.size, alignment_of(layout, rules.least_alignment)));
    if (type.op == spv::OpTypeVector) {
      layout.kind = Layout::Kind::vector;
      layout.stride = element.size;
    }
    if (type.op == spv::OpTypeMatrix) {
      layout.kind = Layout::Kind::matrix;
      const std::uint32_t line = (rules.row_major ? type.count : element.count) * element.stride;
      layout.stride =
          rules.matrix_stride.value_or(std::max(std::bit_ceil(line), rules.least_alignment));
      if (rules.row_major) {
        std::swap(layout.stride, element.stride);
        element.size =
            checked_size(std::uint64_t{element.count - 1} * element.stride + layout.stride);
      }
    }
    layout.size = type.count == 0
                      ? 0
                      : checked_size(std::uint64_t{type.count - 1} * layout.stride + element.size);
    if (checked_size(layout.stride) == 0) throw Fault{"an array's stride is 0"};
  } else if (type.op == spv::OpTypeImage) {
    layout.kind = Layout::Kind::image;
  } else if (type.op == spv::OpTypeSampler) {
    layout.kind = Layout::Kind::sampler;
  } else if (type.op == spv::OpTypeSampledImage) {
    layout.kind = Layout::Kind::sampled_image;
  } else if (type.words == 1) {
    layout.size = type.bits / 8;
  } else {
    throw Fault{"pointers in buffers are not supported"};
  }
  return layout;
}

void Types::lay_out_members(const Type& type, const Rules& rules, Layout& layout) {
  layout.kind = Layout::Kind::structure;
  layout.size = 0;
  std::uint32_t next = 0;
  for (std::uint32_t i = 0; i < type.parts.size(); ++i) {
    const auto decoration = [&](spv::Decoration kind) {
      return module_.decoration(kind, type.id, i);
    };
    Layout member =
        layout_by(*type.parts[i], {rules.least_alignment, decoration(spv::DecorationMatrixStride),
                                   decoration(spv::DecorationRowMajor).has_value()});
    member.name = module_.name_of(type.id, i);
    if (member.name.empty()) member.name = fmt::format("_m{}", i);
    const std::uint32_t alignment = alignment_of(member, rules.least_alignment);
    const bool is_padded = member.kind > Layout::Kind::vector;
    member.offset = decoration(spv::DecorationOffset).value_or(rounded_up(next, alignment));
    next = member.offset + (is_padded ? rounded_up(member.size, alignment) : member.size);
    layout.size = std::max(layout.size, checked_size(std::uint64_t{member.offset} + member.size));
    layout.parts.push_back(std::move(member));
  }
}

}  // namespace graycard::spirv
