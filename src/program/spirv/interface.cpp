// Inputs, outputs and uniforms.
#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "program/limits.h"
#include "program/spirv/translator.h"

namespace graycard::spirv {
namespace {

Builtin builtin_of(std::uint32_t decoration) {
  static const std::map<std::uint32_t, Builtin> known = {
      {spv::BuiltInPosition, Builtin::position},
      {spv::BuiltInPointSize, Builtin::point_size},
      {spv::BuiltInVertexId, Builtin::vertex_index},
      {spv::BuiltInVertexIndex, Builtin::vertex_index},
      {spv::BuiltInInstanceId, Builtin::instance_index},
      {spv::BuiltInInstanceIndex, Builtin::instance_index},
      {spv::BuiltInBaseVertex, Builtin::base_vertex},
      {spv::BuiltInBaseInstance, Builtin::base_instance},
      {spv::BuiltInDrawIndex, Builtin::draw_index},
      {spv::BuiltInFragCoord, Builtin::frag_coord},
      {spv::BuiltInFrontFacing, Builtin::front_facing},
      {spv::BuiltInPointCoord, Builtin::point_coord},
      {spv::BuiltInPrimitiveId, Builtin::primitive_id},
      {spv::BuiltInSampleId, Builtin::sample_id},
      {spv::BuiltInSamplePosition, Builtin::sample_position},
      {spv::BuiltInSampleMask, Builtin::sample_mask},
      {spv::BuiltInHelperInvocation, Builtin::helper_invocation},
      {spv::BuiltInFragDepth, Builtin::frag_depth}};
  return known.contains(decoration) ? known.at(decoration) : Builtin::unsupported;
}

/// Cuts a variable into ports.
class PortList {
 public:
  /// Where an input is evaluated: Builtin::none for the pixel's center.
  struct Piece {
    Port port;
    Builtin offset = Builtin::none;
    int bits = 32;
  };

  PortList(const Module& module, Id variable, const Type& type) : module_(module) {
    Piece piece;
    const Type* block = &type;
    while (block->op == spv::OpTypeArray) block = block->parts[0];
    const bool is_block = module.decoration(spv::DecorationBlock, block->id).has_value();
    piece.port.name = module.name_of(is_block ? block->id : variable);
    decorate(piece, variable, Module::whole);
    add(type, piece);
  }

  std::vector<Piece> pieces;

 private:
  void decorate(Piece& piece, Id id, std::uint32_t member) {
    const auto find = [&](spv::Decoration kind) { return module_.decoration(kind, id, member); };
    Port& port = piece.port;
    if (const auto builtin = find(spv::DecorationBuiltIn)) port.builtin = builtin_of(*builtin);
    if (const auto location = find(spv::DecorationLocation)) location_ = *location % (1 << 16);
    if (const auto component = find(spv::DecorationComponent)) port.component = *component % 4;
    if (const auto index = find(spv::DecorationIndex)) port.index = *index % 2;
    if (find(spv::DecorationFlat)) port.interpolation = Interpolation::flat;
    if (find(spv::DecorationNoPerspective)) port.interpolation = Interpolation::linear;
    if (find(spv::DecorationRelaxedPrecision)) port.relaxed = true;
    if (find(spv::DecorationCentroid)) piece.offset = Builtin::centroid_offset;
    if (find(spv::DecorationSample)) piece.offset = Builtin::sample_offset;
  }

  void add(const Type& type, const Piece& whole) {
    if (type.op == spv::OpTypeStruct) {
      for (std::uint32_t i = 0; i < type.parts.size(); ++i) {
        Piece member = whole;
        decorate(member, type.id, i);
        member.port.name = member.port.builtin == Builtin::none ? whole.port.name + "." : "";
        member.port.name += module_.name_of(type.id, i);
        add(*type.parts[i], member);
      }
    } else if (type.is_sequence() && type.op != spv::OpTypeVector) {
      for (std::uint32_t i = 0; i < type.count; ++i) {
        Piece element = whole;
        element.port.name += fmt::format("[{}]", i);
        add(*type.parts[0], element);
      }
    } else {
      Piece& piece = pieces.emplace_back(whole);
      piece.bits = type.bits;
      piece.port.count = static_cast<int>(type.words);
      piece.port.scalar = type.scalar;
      if (type.scalar != Scalar::floating) piece.port.interpolation = Interpolation::flat;
      if (location_) piece.port.location = (*location_)++;
      if (piece.port.component + piece.port.count > 4)
        throw Fault{"a vector overflows its location"};
    }
  }

  const Module& module_;
  std::optional<int> location_;
};

void write_initializer(const Layout& layout, std::uint32_t start, std::span<const Number>& words,
                       std::vector<std::uint8_t>& bytes) {
  for (std::uint32_t i = 0; layout.is_sequence() && i < layout.count; ++i) {
    write_initializer(layout.parts[0], start + i * layout.stride, words, bytes);
  }
  if (layout.kind == Layout::Kind::structure) {
    for (const Layout& member : layout.parts)
      write_initializer(member, start + member.offset, words, bytes);
  }
  if (layout.kind != Layout::Kind::scalar || words.empty()) return;
  const bool is_half = layout.bits == 16 && layout.scalar == Scalar::floating;
  const Number value = is_half ? words[0](Op::to_half_bits) : words[0];
  const std::uint32_t word = value.graph->constant_of(value.value).value_or(0);
  std::memcpy(&bytes[start], &word, layout.size);
  words = words.subspan(1);
}

}  // namespace

void Translator::declare_port_variable(const Instruction& in, bool is_input) {
  const Type& type = *types_[in.type].parts.at(0);
  if (type.words == 0 || type.words > limits::max_shader_interface) {
    throw Fault{
        fmt::format("an input or output must have 1 to {} scalars", limits::max_shader_interface)};
  }
  std::vector<Port>& ports = is_input ? program_.input_ports : program_.output_ports;
  std::vector<Wire> wires;
  Numbers values;
  for (const PortList::Piece& piece : PortList(module_, in.result, type).pieces) {
    const auto port = static_cast<int>(ports.size());
    ports.push_back(piece.port);
    for (int component = 0; component < piece.port.count; ++component) {
      wires.push_back({port, component});
      if (!is_input) continue;
      const Number value = piece.offset == Builtin::none || program_.stage == Stage::vertex
                               ? read_input(port, component)
                               : read_input_at(port, component, read_builtin(piece.offset, 2));
      // An attribute's bits are the user's own, also where they spell a NaN.
      const bool is_given =
          program_.stage == Stage::vertex && piece.port.scalar == Scalar::floating;
      values.push_back(narrowed(is_given ? value(Op::as_float) : value,
                                {.scalar = piece.port.scalar, .bits = piece.bits}));
    }
  }
  // OpenGL's gl_InstanceID counts from the draw's first instance.
  if (is_input && module_.decoration(spv::DecorationBuiltIn, in.result) == spv::BuiltInInstanceId) {
    values.at(0) = values.at(0)(Op::int_subtract, read_builtin(Builtin::base_instance, 1)[0]);
  }
  if (!is_input) values = in.size() > 1 ? words(in[1]) : zeros(type);
  const std::size_t variable = add_variable(values);
  (is_input ? input_variables_ : output_variables_)[variable] = wires;
  define(in, {word(0), word(0)}, Place{.type = &type, .variable = variable});
}

Number Translator::read_input(int port, int component, Part part) {
  const auto [entry, is_new] = input_values_.try_emplace({port, component, part});
  if (is_new) {
    entry->second = graph_.append(Op::input, {}, program_.inputs.size());
    program_.inputs.push_back({port, component, part});
  }
  return of(entry->second);
}

Numbers Translator::read_builtin(Builtin builtin, int count) {
  std::vector<Port>& ports = program_.input_ports;
  const auto is_it = [&](const Port& port) { return port.builtin == builtin; };
  const auto port =
      static_cast<int>(std::find_if(ports.begin(), ports.end(), is_it) - ports.begin());
  if (port == std::ssize(ports)) ports.push_back({.builtin = builtin, .count = count});
  Numbers values;
  for (int i = 0; i < count; ++i) values.push_back(read_input(port, i));
  return values;
}

Number Translator::read_input_at(int port, int component, const Numbers& offset) {
  const Number center = read_input(port, component);
  const Port described = program_.input_ports[port];
  if (described.interpolation == Interpolation::flat || described.builtin != Builtin::none) {
    return center;
  }
  const Number change = dot_product(
      {read_input(port, component, Part::slope_x), read_input(port, component, Part::slope_y)},
      offset);
  if (described.interpolation == Interpolation::linear) return center + change;
  return center + change / (1 + dot_product(read_builtin(Builtin::w_slope, 2), offset));
}

Number Translator::read_conventions(std::size_t offset, Number address) {
  return of(graph_.make(Op::load, {graph_.word(conventions_buffer), address.value}, offset));
}

Numbers Translator::interpolate_at(const Object& pointer, const Numbers& offset) {
  if (!pointer.place || pointer.place->space != Place::Space::values ||
      !input_variables_.contains(pointer.place->variable) || program_.stage != Stage::fragment) {
    throw Fault{"only an input of a fragment shader can be interpolated"};
  }
  std::vector<Value> moved;
  for (const Wire& wire : input_variables_.at(pointer.place->variable)) {
    moved.push_back(read_input_at(wire.port, wire.component, offset).value);
  }
  return load_among(pointer, moved);
}

void Translator::declare_uniform(const Instruction& in) {
  const Type& type = *types_[in.type].parts.at(0);
  Uniform& uniform = uniforms_.emplace_back(
      Uniform{.name = module_.name_of(in.result),
              .set = module_.decoration(spv::DecorationDescriptorSet, in.result),
              .binding = module_.decoration(spv::DecorationBinding, in.result)});
  Place place = {Place::Space::buffer, &type};
  if (in[0] == spv::StorageClassUniformConstant) {
    if (type.op == spv::OpTypeRuntimeArray) throw Fault{"an array of images must have a length"};
    std::vector<std::uint8_t>& bytes = program_.loose_defaults;
    uniform.layout = types_.layout_of(type);
    place.starts[0] = uniform.layout.offset = bytes.size();
    if (bytes.size() + uniform.layout.size > limits::max_uniform_bytes) {
      throw Fault{
          fmt::format("its uniforms take more than {} MiB", limits::max_uniform_bytes >> 20)};
    }
    bytes.resize(bytes.size() + (uniform.layout.size + 3) / 4 * 4);
    uniform.has_initializer = in.size() > 1;
    const Numbers initializer = uniform.has_initializer ? words(in[1]) : Numbers();
    std::span<const Number> remaining = initializer;
    if (!remaining.empty()) write_initializer(uniform.layout, place.starts[0], remaining, bytes);
  } else {
    const Type& block = type.is_sequence() ? *type.parts[0] : type;
    if (block.op != spv::OpTypeStruct || type.op == spv::OpTypeRuntimeArray) {
      throw Fault{"an array of blocks must have one dimension, and a length"};
    }
    if (type.is_sequence()) {
      uniform.block_count = type.count;
      place.space = Place::Space::blocks;
    }
    uniform.is_push_constant = in[0] == spv::StorageClassPushConstant;
    uniform.block_name = module_.name_of(block.id);
    uniform.layout =
        types_.layout_of(block, in[0] == spv::StorageClassStorageBuffer ||
                                    module_.decoration(spv::DecorationBufferBlock, block.id));
    block_bytes_ += std::uint64_t{uniform.layout.size} * uniform.block_count.value_or(1);
    if (block_bytes_ > limits::max_uniform_bytes) {
      throw Fault{fmt::format("its blocks take more than {} MiB", limits::max_uniform_bytes >> 20)};
    }
    uniform.buffer = program_.buffer_count;
    program_.buffer_count += uniform.block_count.value_or(1);
    if (program_.buffer_count > limits::max_shader_buffers) {
      throw Fault{fmt::format("it has more than {} blocks", limits::max_shader_buffers)};
    }
  }
  place.layout = &uniform.layout;
  place.uniform = &uniform;
  define(in, {word(0), word(uniform.buffer)}, place);
}

std::vector<Value> Translator::collect_outputs() {
  int colors = 0;
  bool any_unplaced = false;
  for (const auto& [variable, wires] : output_variables_) {
    const Port& port = program_.output_ports[wires.at(0).port];
    if (program_.stage != Stage::fragment || port.builtin != Builtin::none) continue;
    ++colors;
    any_unplaced |= !port.location;
  }
  if (colors > 1 && any_unplaced)
    throw Fault{"it has several outputs, so each needs a layout(location)"};

  std::vector<Value> values;
  for (const auto& [variable, wires] : output_variables_) {
    const Numbers held = read_variable(path_, variable);
    for (std::size_t i = 0; i < wires.size(); ++i) {
      if (held.at(i).value == unset) continue;
      program_.outputs.push_back(wires[i]);
      values.push_back(held[i].value);
    }
  }
  return values;
}

void Translator::finish_interface(const std::vector<bool>& needed) {
  const auto check = [](const std::vector<Wire>& wires, const std::vector<Port>& ports) {
    const auto is_value = [](const Wire& wire) { return wire.part == Part::value; };
    if (std::count_if(wires.begin(), wires.end(), is_value) > limits::max_shader_interface) {
      throw Fault{
          fmt::format("more than {} scalars enter or leave it", limits::max_shader_interface)};
    }
    for (const Wire& wire : wires) {
      const Port& port = ports[wire.port];
      if (port.builtin != Builtin::unsupported) continue;
      throw Fault{fmt::format("the built-in variable {} is not supported",
                              port.name.substr(0, port.name.find('[')))};
    }
  };
  check(program_.inputs, program_.input_ports);
  check(program_.outputs, program_.output_ports);
  for (const Port& port : program_.input_ports) {
    const Builtin builtin = port.builtin;
    program_.per_sample |= builtin == Builtin::sample_id || builtin == Builtin::sample_position ||
                           builtin == Builtin::sample_offset;
  }
  program_.uniforms.assign(uniforms_.begin(), uniforms_.end());
  for (const auto& [value, read] : uniform_reads_) {
    if (needed[value]) program_.uniform_reads.push_back(read);
  }
}

}  // namespace graycard::spirv
