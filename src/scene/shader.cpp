#include "scene/shader.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "color/pixel_format.h"
#include "graycard/error.h"

namespace graycard {
namespace {

/// Which of the output's components is the input's `component`, if it feeds that.
std::optional<int> feeding_component(const Port& output, const Port& input, int component) {
  if (output.builtin != Builtin::none) return std::nullopt;
  if (output.location && input.location) {
    if (output.location != input.location) return std::nullopt;
    component += input.component - output.component;
  } else if (output.name != input.name) {
    return std::nullopt;
  }
  if (component < 0 || component >= output.count) return std::nullopt;
  return component;
}

std::optional<std::size_t> source_of(const Program& vertex, const Program& fragment,
                                     const Wire& wanted) {
  const Port& input = fragment.input_ports[wanted.port];
  const std::string name =
      input.location ? fmt::format("{} at location {}", input.name, *input.location) : input.name;
  for (int port = 0; port < std::ssize(vertex.output_ports); ++port) {
    const Port& output = vertex.output_ports[port];
    const std::optional<int> component = feeding_component(output, input, wanted.component);
    if (!component) continue;
    if ((output.scalar == Scalar::floating) != (input.scalar == Scalar::floating)) {
      throw Error(fragment.name,
                  fmt::format("the input {} has another type in {}", name, vertex.name));
    }
    for (std::size_t i = 0; i < vertex.outputs.size(); ++i) {
      if (vertex.outputs[i].port == port && vertex.outputs[i].component == component) return i;
    }
    return std::nullopt;
  }
  throw Error(fragment.name,
              fmt::format("it reads the input {}, and {} has no such output of that size", name,
                          vertex.name));
}

}  // namespace

void write_uniform(const Layout& layout, std::span<const double> values,
                   std::span<std::uint8_t> bytes) {
  if (layout.is_sequence()) {
    const std::size_t each = values.size() / layout.count;
    for (std::size_t i = 0; i < layout.count; ++i) {
      write_uniform(layout.parts[0], values.subspan(i * each, each),
                    bytes.subspan(i * layout.stride));
    }
    return;
  }
  std::uint32_t word = 0;
  if (layout.scalar != Scalar::floating) {
    word = static_cast<std::int64_t>(values[0]);
  } else {
    const auto value = static_cast<float>(values[0]);
    word = layout.bits == 16 ? float_to_half(value) : std::bit_cast<std::uint32_t>(value);
  }
  std::memcpy(bytes.data(), &word, layout.size);
}

std::vector<std::optional<std::size_t>> link(const Program& vertex, const Program& fragment) {
  std::vector<std::optional<std::size_t>> sources;
  for (const Wire& wire : fragment.inputs) {
    const bool is_builtin = fragment.input_ports[wire.port].builtin != Builtin::none;
    sources.push_back(is_builtin ? std::nullopt : source_of(vertex, fragment, wire));
  }
  return sources;
}

int attachment_of(const Program& fragment, int port) {
  const std::vector<Port>& ports = fragment.output_ports;
  const auto is_unplaced = [](const Port& each) {
    return each.builtin == Builtin::none && !each.location;
  };
  return ports[port].location.value_or(
      std::count_if(ports.begin(), ports.begin() + port, is_unplaced));
}

}  // namespace graycard
