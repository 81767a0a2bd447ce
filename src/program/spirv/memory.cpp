// Variables, pointers, loads and stores.
#include <fmt/core.h>

#include <algorithm>

#include "program/limits.h"
#include "program/spirv/translator.h"

namespace graycard::spirv {
namespace {

/// A larger variable goes to local memory if it is written at computed places, since such a store
/// would touch every one of its words.
constexpr std::uint32_t most_indexed_words = 16;

bool extends_pointer(spv::Op op) {
  return op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain || op == spv::OpCopyObject;
}

const Place& place_of(const Object& pointer) {
  if (!pointer.place) throw Fault{"variable pointers are not supported"};
  return *pointer.place;
}

}  // namespace

Id root_of(const Module& module, Id pointer) {
  for (std::size_t step = 0; step < module.instructions.size(); ++step) {
    const Instruction* in = module.definition(pointer);
    if (in == nullptr || !extends_pointer(in->op)) break;
    pointer = (*in)[0];
  }
  return pointer;
}

std::size_t Translator::add_variable(const Numbers& words) {
  path_.versions.push_back(versions_.size());
  versions_.emplace_back();
  for (const Number& each : words) versions_.back().push_back(each.value);
  return path_.versions.size() - 1;
}

Numbers Translator::read_variable(const Path& path, std::size_t variable) {
  Numbers words;
  for (const Value value : versions_[path.versions.at(variable)]) words.push_back(of(value));
  spend(1 + words.size());
  return words;
}

void Translator::write_variable(Path& path, std::size_t variable, const Numbers& words) {
  std::vector<Value> values;
  values.reserve(words.size());
  for (const Number& each : words) values.push_back(each.value);
  const std::vector<Value>& before = versions_[path.versions.at(variable)];
  if (values.size() != before.size()) throw Fault{"a value does not fit its variable"};
  if (values == before) return;
  spend(8 + values.size());
  path.versions[variable] = versions_.size();
  versions_.push_back(std::move(values));
}

void Translator::declare_variable(const Instruction& in) {
  const Type& type = *types_[in.type].parts.at(0);
  switch (in[0]) {
    case spv::StorageClassInput:
    case spv::StorageClassOutput:
      // Another entry point's are none of this one's.
      if (!entry_interface_.contains(in.result) && !module_.is_opengl_glsl) return;
      return declare_port_variable(in, in[0] == spv::StorageClassInput);
    case spv::StorageClassUniformConstant:
    case spv::StorageClassUniform:
    case spv::StorageClassStorageBuffer:
    case spv::StorageClassPushConstant:
      return declare_uniform(in);
    case spv::StorageClassPrivate:
    case spv::StorageClassFunction:
      break;
    default:
      return;  // Only another stage of the module can use it.
  }
  Place place = {.type = &type};
  const Numbers blank = zeros(type);
  if (type.words > most_indexed_words && indexed_stores_.contains(in.result)) {
    place = {Place::Space::local, &type, {local_top_}};
    graph_.make(Op::clear_local, {graph_.word(type.words)}, local_top_);
    local_top_ += type.words;
    program_.local_words = std::max(program_.local_words, local_top_);
    if (local_top_ > limits::max_shader_scalars) {
      throw Fault{fmt::format("its arrays hold more than {} scalars", limits::max_shader_scalars)};
    }
  } else {
    place.variable = add_variable(blank);
  }
  define(in, {word(0), word(0)}, place);
  if (in.size() > 1) store(object(in.result), words(in[1]));
}

bool Translator::execute_memory(const Instruction& in) {
  switch (in.op) {
    case spv::OpLoad:
      define(in, load(object(in[0])));
      return true;
    case spv::OpStore:
      store(object(in[0]), words(in[1]));
      return true;
    case spv::OpCopyMemory:
      store(object(in[0]), load(object(in[1])));
      return true;
    case spv::OpAccessChain:
    case spv::OpInBoundsAccessChain: {
      Object pointer = object(in[0]);
      for (std::size_t i = 1; i < in.size(); ++i) index_into(pointer, in[i]);
      define(in, pointer.words, pointer.place);
      return true;
    }
    case spv::OpArrayLength: {
      const Object pointer = object(in[0]);
      if (place_of(pointer).space != Place::Space::buffer) throw Fault{"it is not in a buffer"};
      const Layout& array = place_of(pointer).layout->parts.at(in[1]);
      const Number bytes = pointer.words[1](Op::buffer_size)(Op::int_subtract, array.offset);
      define(in, {bytes(Op::int_maximum, 0)(Op::unsigned_divide, array.stride)});
      return true;
    }
    default:
      return false;
  }
}

void Translator::index_into(Object& pointer, Id index_id) {
  Place place = place_of(pointer);
  const Type& type = *place.type;
  Number& address = pointer.words.at(0);
  const bool in_buffer = place.space == Place::Space::buffer;
  if (type.op == spv::OpTypeStruct) {
    const std::uint32_t member = constant(index_id);
    const auto [part, first] = type.part(member);
    place.type = part;
    if (in_buffer) place.layout = &place.layout->parts.at(member);
    for (std::uint32_t& start : place.starts) start += in_buffer ? place.layout->offset : first;
    pointer.place = std::move(place);
    return;
  }
  if (!type.is_sequence()) throw Fault{"a scalar is indexed"};

  // An index that is out of range gives the nearest element. An array without a length has only
  // zeros past the end of its buffer, and no buffer is as long as the greatest index allowed here.
  place.type = type.parts[0];
  const std::uint32_t stride = in_buffer ? place.layout->stride : place.type->words;
  const std::uint32_t last = type.count > 0 ? type.count - 1 : INT32_MAX / std::max(stride, 1U);
  const Number index = scalar(index_id)(Op::int_maximum, 0)(Op::int_minimum, last);
  if (in_buffer) place.layout = &place.layout->parts.at(0);

  if (place.space == Place::Space::blocks) {
    place.space = Place::Space::buffer;
    pointer.words[1] = pointer.words[1](Op::int_add, index);
  } else if (const std::optional<std::uint32_t> known = graph_.constant_of(index.value)) {
    for (std::uint32_t& start : place.starts) start += *known * stride;
  } else if (place.space == Place::Space::values) {
    address = address(Op::int_multiply, type.count)(Op::int_add, index);
    std::vector<std::uint32_t> starts;
    for (const std::uint32_t start : place.starts) {
      spend(type.count);
      for (std::uint32_t i = 0; i < type.count; ++i) starts.push_back(start + i * stride);
    }
    place.starts = std::move(starts);
  } else {
    address = address(Op::int_add, index(Op::int_multiply, stride));
  }
  pointer.place = std::move(place);
}

Numbers Translator::load(const Object& pointer) {
  const Place& place = place_of(pointer);
  Numbers words = zeros(*place.type);
  switch (place.space) {
    case Place::Space::values:
      return load_among(pointer, versions_[path_.versions.at(place.variable)]);
    case Place::Space::local:
      for (std::uint32_t i = 0; i < words.size(); ++i) {
        words[i].value = graph_.make(Op::load_local, {pointer.words[0].value}, place.starts[0] + i);
      }
      return words;
    case Place::Space::buffer:
      words.clear();
      load_from_buffer(pointer, *place.layout, place.starts[0], words);
      return words;
    default:
      throw Fault{"an array of blocks is read as a whole"};
  }
}

Numbers Translator::load_among(const Object& pointer, std::span<const Value> variable) {
  const Place& place = place_of(pointer);
  Numbers words;
  for (std::uint32_t i = 0; i < place.type->words; ++i) {
    std::vector<Value> operands = {pointer.words[0].value};
    for (const std::uint32_t start : place.starts) {
      if (start + i >= variable.size()) throw Fault{"a pointer leaves its variable"};
      operands.push_back(variable[start + i]);
    }
    words.push_back(of(operands.size() == 2 ? operands[1] : graph_.append(Op::pick, operands)));
  }
  return words;
}

void Translator::load_from_buffer(const Object& pointer, const Layout& layout, std::uint32_t start,
                                  Numbers& out) {
  if (layout.kind == Layout::Kind::structure) {
    for (const Layout& member : layout.parts)
      load_from_buffer(pointer, member, start + member.offset, out);
    return;
  }
  if (layout.is_sequence()) {
    for (std::uint32_t i = 0; i < layout.count; ++i)
      load_from_buffer(pointer, layout.parts[0], start + i * layout.stride, out);
    return;
  }
  const Value address = pointer.words[0].value;
  const Value buffer = pointer.words[1].value;
  const bool is_short = layout.kind == Layout::Kind::scalar && layout.bits == 16;
  Number value = of(graph_.make(is_short ? Op::load_short : Op::load, {buffer, address}, start));
  const std::optional<std::uint32_t> known_buffer = graph_.constant_of(buffer);
  uniform_reads_.push_back({value.value,
                            {known_buffer.value_or(place_of(pointer).uniform->buffer), start,
                             !known_buffer || !graph_.constant_of(address)}});

  if (layout.kind == Layout::Kind::sampled_image) out.push_back(value);
  if (is_short) {
    value = layout.scalar == Scalar::floating
                ? value(Op::from_half_bits)
                : narrowed(value, {.scalar = layout.scalar, .bits = 16});
  } else if (layout.kind == Layout::Kind::scalar && layout.scalar == Scalar::boolean) {
    value = ~value(Op::int_equal, 0);
  }
  out.push_back(value);
}

void Translator::store(const Object& pointer, const Numbers& words) {
  const Place& place = place_of(pointer);
  const Number address = pointer.words.at(0);
  if (words.size() != place.type->words) throw Fault{"a value does not fit its variable"};
  if (place.space == Place::Space::local) {
    for (std::uint32_t i = 0; i < words.size(); ++i) {
      graph_.make(Op::store_local, {address.value, words[i].value, path_.mask},
                  place.starts[0] + i);
    }
    return;
  }
  if (place.space != Place::Space::values) {
    throw Fault{"writes to buffers are not supported; declare the buffer readonly"};
  }
  std::uint32_t& version = path_.versions.at(place.variable);
  if (version < unshared_) {
    spend(8 + versions_[version].size());
    versions_.push_back(versions_[version]);
    version = versions_.size() - 1;
  }
  std::vector<Value>& variable = versions_[version];
  for (std::uint32_t choice = 0; choice < place.starts.size(); ++choice) {
    const Number chosen = place.starts.size() == 1 ? of(always) : address(Op::int_equal, choice);
    for (std::size_t i = 0; i < words.size(); ++i) {
      Value& held = variable.at(place.starts[choice] + i);
      // An output that is given an unwritten variable has been written all the same.
      held = choose(chosen, words[i].value == unset ? word(0) : words[i], of(held)).value;
    }
  }
}

}  // namespace graycard::spirv
