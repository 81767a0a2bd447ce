#include "load/shaders/uniforms.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>

#include "program/limits.h"

namespace graycard {
namespace {

/// How many numbers it is; 0 if it is anything else, or has no length.
std::size_t numbers_in(const Layout& layout) {
  if (layout.is_sequence()) return layout.count * numbers_in(layout.parts[0]);
  return layout.kind == Layout::Kind::scalar ? 1 : 0;
}

double read_scalar(const JsonValue& json, const Layout& layout) {
  if (json.is_boolean()) return json.boolean();
  if (layout.scalar == Scalar::floating) return json.number();
  const double codes = layout.bits == 16 ? 0x1p16 : 0x1p32;
  const double least = layout.scalar == Scalar::integer ? -codes / 2 : 0;
  const double value = json.number({least, least + codes - 1});
  if (value != std::floor(value)) json.reject("an integer");
  return value;
}

/// The names under which a block may be given as one object.
std::vector<std::string> names_of_block(const Uniform& block) {
  std::vector<std::string> names = {block.is_push_constant ? "push_constants" : binding_of(block)};
  const auto hides_it = [&](const Layout& member) { return member.name == block.name; };
  if (std::none_of(block.layout.parts.begin(), block.layout.parts.end(), hides_it))
    names.push_back(block.name);
  return names;
}

std::string listed(const std::set<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text.empty() ? "none" : text;
}

}  // namespace

/// Fills one buffer.
class UniformReader::Writer {
 public:
  Writer(UniformReader& reader, const Program& program, std::uint32_t buffer,
         std::uint32_t first_buffer, std::vector<std::uint8_t> contents)
      : bytes(std::move(contents)),
        reader_(reader),
        program_(program),
        buffer_(buffer),
        first_buffer_(first_buffer) {}

  /// One that has a name of its own, and may therefore be supplied.
  void write_named(const std::string& name, const std::optional<JsonValue>& json,
                   const Layout& layout) {
    const Address at = {layout.offset, layout.offset};
    if (json) return write(name, *json, layout, at);
    if (!is_read(layout, at)) return;
    const auto& supply = reader_.hooks_.supply;
    if (!supply || !supply(name, program_.stage, buffer_, layout))
      fail_for_lack(reader_.owner_, name, layout);
  }

  std::vector<std::uint8_t> bytes;

 private:
  struct Address {
    std::size_t exact;
    std::size_t in_first;  ///< Of the same member in the first element of each array.
  };

  bool is_read(const Layout& layout, Address at) const {
    const std::size_t size = layout.size > 0 ? layout.size : layout.stride;
    return std::any_of(
        program_.uniform_reads.begin(), program_.uniform_reads.end(), [&](const UniformRead& read) {
          const auto covers = [&](std::size_t start) {
            return read.offset >= start && read.offset < start + size;
          };
          if (read.buffer != buffer_ && !(read.indexed && read.buffer == first_buffer_))
            return false;
          return covers(at.exact) || (read.indexed && covers(at.in_first));
        });
  }

  [[noreturn]] void fail_for_lack(const JsonValue& place, const std::string& name,
                                  const Layout& layout) const {
    place.fail(fmt::format(
        "{} reads the uniform {} ({}), which has no value; give it one under \"uniforms\"",
        program_.name, name, type_name(layout)));
  }

  void write(const std::string& name, const JsonValue& json, const Layout& layout, Address at) {
    if (layout.is_handle()) {
      const std::uint32_t handle = reader_.hooks_.handle(json, layout);
      std::memcpy(&bytes[at.exact], &handle, sizeof handle);
    } else if (layout.kind == Layout::Kind::scalar) {
      if (json.is_array() || json.is_object() || json.is_string()) reject(name, json, layout);
      write_uniform(layout, std::array{read_scalar(json, layout)},
                    std::span(bytes).subspan(at.exact));
    } else if (layout.kind == Layout::Kind::structure) {
      write_members(name, json, layout, at);
    } else {
      write_elements(name, json, layout, at);
    }
  }

  [[noreturn]] static void reject(const std::string& name, const JsonValue& json,
                                  const Layout& layout) {
    std::string shape = layout.kind == Layout::Kind::structure ? "an object" : "a number";
    if (layout.is_sequence()) {
      const bool is_array = layout.kind == Layout::Kind::array;
      shape = layout.count == 0
                  ? "a list"
                  : fmt::format("a list of {} {}", is_array ? layout.count : numbers_in(layout),
                                is_array ? "elements" : "numbers");
    }
    json.reject(fmt::format("{}, since the type of {} is {}", shape, name, type_name(layout)));
  }

  void write_members(const std::string& name, const JsonValue& json, const Layout& layout,
                     Address at) {
    if (!json.is_object()) reject(name, json, layout);
    std::vector<std::string_view> names;
    names.reserve(layout.parts.size());
    for (const Layout& member : layout.parts) names.emplace_back(member.name);
    json.check_keys(names);
    for (const Layout& member : layout.parts) {
      const Address inner = {at.exact + member.offset, at.in_first + member.offset};
      if (const JsonValue value = json[member.name]) {
        write(name + "." + member.name, value, member, inner);
      } else if (is_read(member, inner)) {
        fail_for_lack(json, name + "." + member.name, member);
      }
    }
  }

  void write_elements(const std::string& name, const JsonValue& json, const Layout& layout,
                      Address at) {
    if (!json.is_array()) reject(name, json, layout);
    const std::size_t count = json.size();
    if (count > layout.count && count == numbers_in(layout)) {
      std::vector<double> flat;
      for (const JsonValue& each : json.items()) flat.push_back(read_scalar(each, layout));
      return write_uniform(layout, flat, std::span(bytes).subspan(at.exact));
    }
    if (layout.count > 0 && count != layout.count) reject(name, json, layout);
    if (layout.count == 0) {
      const std::size_t end = at.exact + count * std::max(layout.stride, layout.parts[0].size);
      if (end > limits::max_uniform_bytes)
        json.fail("the list is too long; give the block as data");
      bytes.resize(std::max(bytes.size(), end));
    }
    for (std::size_t i = 0; i < count; ++i) {
      write(fmt::format("{}[{}]", name, i), json.at(i), layout.parts[0],
            {at.exact + i * layout.stride, at.in_first});
    }
  }

  UniformReader& reader_;
  const Program& program_;
  std::uint32_t buffer_;
  std::uint32_t first_buffer_;  ///< Of an array of blocks.
};

std::optional<JsonValue> UniformReader::find(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

BoundShader UniformReader::bind(const std::shared_ptr<const ShaderCode>& code) {
  const Program& program = code->program;
  BoundShader shader = {code, std::vector<BufferRange>(program.buffer_count)};
  Writer loose(*this, program, loose_buffer, loose_buffer, program.loose_defaults);
  for (const Uniform& uniform : program.uniforms) {
    if (uniform.buffer != loose_buffer) {
      bind_block(uniform, program, shader);
    } else if (uniform.name == "gl_DepthRange" && code->glsl) {
      const auto [near, far] = hooks_.depth_range;
      for (const Layout& member : uniform.layout.parts) {
        const double value = member.name == "near" ? near : member.name == "far" ? far : far - near;
        write_uniform(member, {&value, 1},
                      std::span(loose.bytes).subspan(uniform.layout.offset + member.offset));
      }
    } else if (uniform.name == "gl_NumSamples" && code->glsl) {
      write_uniform(uniform.layout, {&hooks_.samples, 1},
                    std::span(loose.bytes).subspan(uniform.layout.offset));
    } else {
      const std::optional<JsonValue> by_binding = find(binding_of(uniform));
      const std::optional<JsonValue> by_name = find(uniform.name);
      if (!by_name && !by_binding && uniform.has_initializer) continue;
      loose.write_named(uniform.name.empty() ? binding_of(uniform) : uniform.name,
                        by_name ? by_name : by_binding, uniform.layout);
    }
  }
  shader.buffers[loose_buffer] = BufferRange::whole(std::move(loose.bytes));
  return shader;
}

void UniformReader::bind_block(const Uniform& uniform, const Program& program,
                               BoundShader& shader) {
  const std::vector<BufferRange> given =
      hooks_.whole_blocks ? hooks_.whole_blocks(uniform) : std::vector<BufferRange>();
  const std::vector<std::string> names = names_of_block(uniform);
  const std::optional<JsonValue> whole =
      find(names.back()) ? find(names.back()) : find(names.front());
  if (whole && uniform.block_count) whole->size(*uniform.block_count, *uniform.block_count);

  for (std::uint32_t i = 0; i < uniform.block_count.value_or(1); ++i) {
    const std::optional<JsonValue> object = whole && uniform.block_count ? whole->at(i) : whole;
    const auto value_of = [&](const Layout& member) -> std::optional<JsonValue> {
      if (object && (*object)[member.name]) return (*object)[member.name];
      return uniform.block_count ? std::nullopt : find(member.name);
    };
    Writer writer(*this, program, uniform.buffer + i, uniform.buffer, {});
    if (!given.empty()) {
      // Members that are given by name are written over a copy of the data.
      shader.buffers[uniform.buffer + i] = given[i];
      if (std::ranges::none_of(uniform.layout.parts,
                               [&](const Layout& member) { return value_of(member).has_value(); }))
        continue;
      writer.bytes.assign(given[i].bytes.begin(), given[i].bytes.end());
    }
    writer.bytes.resize(std::max<std::size_t>(writer.bytes.size(), uniform.layout.size));
    for (const Layout& member : uniform.layout.parts) {
      const std::optional<JsonValue> value = value_of(member);
      if (!value && !given.empty()) continue;
      const bool is_stripped = uniform.block_name.empty();
      writer.write_named(
          is_stripped ? fmt::format("{} of the block {}", member.name, names.front()) : member.name,
          value, member);
    }
    shader.buffers[uniform.buffer + i] = BufferRange::whole(std::move(writer.bytes));
  }
}

void UniformReader::check_names(std::initializer_list<const ShaderCode*> stages) const {
  std::set<std::string> declared;
  // The stages may each declare a part of one block.
  std::map<std::string, std::vector<std::string_view>> members_of_block;
  for (const ShaderCode* code : stages) {
    for (std::size_t i = 0; code != nullptr && i < code->program.uniforms.size(); ++i) {
      const Uniform& uniform = code->program.uniforms[i];
      if (uniform.buffer == loose_buffer) {
        declared.insert({uniform.name, binding_of(uniform)});
        continue;
      }
      for (const Layout& member : uniform.layout.parts) {
        if (!uniform.block_count && !uniform.block_name.empty()) declared.insert(member.name);
        for (const std::string& name : names_of_block(uniform))
          members_of_block[name].push_back(member.name);
      }
    }
  }
  for (const auto& [name, value] : values_) check_binding_is_unique(name, value, stages, false);
  for (const auto& [name, members] : members_of_block) {
    declared.insert(name);
    const std::optional<JsonValue> given = find(name);
    if (!given) continue;
    for (const JsonValue& object : given->is_array() ? given->items() : std::vector{*given})
      object.check_keys(members);
  }
  declared.erase("");
  for (const auto& [name, value] : values_) {
    if (declared.contains(name)) continue;
    value.fail(
        fmt::format("the uniform {} is not declared; the shaders have {}", name, listed(declared)));
  }
}

void check_binding_is_unique(const std::string& key, const JsonValue& value,
                             std::initializer_list<const ShaderCode*> stages, bool only_blocks) {
  std::set<std::string> names;
  for (const ShaderCode* code : stages) {
    for (std::size_t i = 0; code != nullptr && code->glsl && i < code->program.uniforms.size();
         ++i) {
      const Uniform& uniform = code->program.uniforms[i];
      const bool is_block = uniform.buffer != loose_buffer;
      if (key.empty() || key != binding_of(uniform) || (only_blocks && !is_block)) continue;
      names.insert(is_block ? uniform.block_name : uniform.name);
    }
  }
  if (names.size() > 1)
    value.fail(fmt::format("{} all have this binding; give each by its name", listed(names)));
}

std::string binding_of(const Uniform& uniform) {
  return uniform.binding ? fmt::format("{}.{}", uniform.set.value_or(0), *uniform.binding) : "";
}

std::string type_name(const Layout& layout) {
  const auto scalar = static_cast<int>(layout.scalar);
  switch (layout.kind) {
    case Layout::Kind::scalar:
      return std::array{"float", "int", "uint", "bool"}[scalar];
    case Layout::Kind::vector:
      return fmt::format("{}vec{}", std::array{"", "i", "u", "b"}[scalar], layout.count);
    case Layout::Kind::matrix:
      return layout.count == layout.parts[0].count
                 ? fmt::format("mat{}", layout.count)
                 : fmt::format("mat{}x{}", layout.count, layout.parts[0].count);
    case Layout::Kind::array:
      return fmt::format("{}[{}]", type_name(layout.parts[0]),
                         layout.count > 0 ? std::to_string(layout.count) : "");
    case Layout::Kind::structure:
      return "struct";
    case Layout::Kind::sampler:
      return "sampler";
    default:
      break;
  }
  const ImageType& image = layout.image;
  return fmt::format(
      "{}{}{}{}{}{}", std::array{"", "i", "u", ""}[static_cast<int>(image.scalar)],
      layout.kind == Layout::Kind::image ? "texture" : "sampler",
      std::array{"1D", "2D", "3D", "Cube", "2DRect", "Buffer"}[static_cast<int>(image.shape)],
      image.multisampled ? "MS" : "", image.arrayed ? "Array" : "", image.compares ? "Shadow" : "");
}

std::optional<JsonValue> value_for(const Port& port, const NamedValues& values) {
  auto found = values.find(port.name);
  if (found == values.end() && port.location) found = values.find(std::to_string(*port.location));
  return found == values.end() ? std::nullopt : std::optional(found->second);
}

void check_input_names(const Program& program, const NamedValues& values) {
  std::set<std::string> names;
  for (const Port& port : program.input_ports) {
    if (port.builtin != Builtin::none) continue;
    if (!port.name.empty()) names.insert(port.name);
    if (port.location) names.insert(std::to_string(*port.location));
  }
  for (const auto& [name, value] : values) {
    if (names.contains(name)) continue;
    value.fail(fmt::format("{} has no such input; it has {}", program.name, listed(names)));
  }
}

bool is_attribute(const Program& program, std::size_t port) {
  return program.input_ports[port].builtin == Builtin::none &&
         std::any_of(program.inputs.begin(), program.inputs.end(),
                     [&](const Wire& wire) { return wire.port == static_cast<int>(port); });
}

NamedValues named_values(const JsonValue& json) {
  const auto members = json.members();
  return {members.begin(), members.end()};
}

}  // namespace graycard
