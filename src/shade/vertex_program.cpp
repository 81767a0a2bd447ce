#include "shade/vertex_program.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "texture/texel_rows.h"

namespace graycard {
namespace {

constexpr std::size_t largest_element = 16;

template <std::size_t size>
void copy_elements(const VertexAttribute& attribute, std::span<const std::uint32_t> numbers,
                   std::uint8_t* out) {
  const std::span<const std::uint8_t> bytes = attribute.data.bytes;
  for (const std::uint32_t number : numbers) {
    const std::uint64_t start = std::uint64_t{number} * attribute.stride;
    // Copying more than an element is quicker, and the next one overwrites the rest.
    if (start + size <= bytes.size()) {
      std::memcpy(out, &bytes[start], size);
    } else {
      std::memset(out, 0, size);
      if (start < bytes.size()) std::memcpy(out, &bytes[start], bytes.size() - start);
    }
    out += attribute.format.bytes;
  }
}

void copy_output(const Executor& executor, Register from, int count, float* to, std::size_t step) {
  const float zero = 0;
  const Lanes lanes = from == no_register ? Lanes{&zero} : executor.read(from);
  const std::size_t lane_step = lanes.varies ? 1 : 0;
  for (int i = 0; i < count; ++i) to[i * step] = lanes.words[i * lane_step];
}

/// The pixels whose centers lie from `start` over `length`, which may be negative.
std::pair<int, int> pixels_along(double start, double length) {
  const auto first_from = [](double place) {
    return static_cast<int>(std::clamp<double>(std::ceil(place - 0.5), -guard_band, guard_band));
  };
  return std::minmax({first_from(start), first_from(start + length)});
}

}  // namespace

VertexProgram::VertexProgram(BoundShader shader, std::shared_ptr<const ShaderImages> images,
                             VertexInputs inputs, std::shared_ptr<const VaryingSlots> slots,
                             const RasterState& state, const PixelBox& pixels)
    : bound_(std::move(shader), std::move(images)),
      inputs_(std::move(inputs)),
      slots_(std::move(slots)) {
  raster = state;
  const ViewportBox& box = state.viewport;
  const double depth_offset = state.depth_from_minus_one ? 0.5 : 0;
  screen_from_clip[0].x = box.width / 2;
  screen_from_clip[1].y = box.height / 2;
  screen_from_clip[2].z = 1 - depth_offset;
  screen_from_clip[3] = {box.left + box.width / 2, box.top + box.height / 2, depth_offset, 1};
  const auto [left, right] = pixels_along(box.left, box.width);
  const auto [top, bottom] = pixels_along(box.top, box.height);
  scissor = intersection(pixels, {left, top, right, bottom});
  varying_count = static_cast<int>(slots_->outputs.size());
}

void VertexProgram::fill_inputs(Simd simd, std::span<const std::uint32_t> vertices,
                                std::uint32_t instance, Executor& executor) const {
  const Program& program = *executor.machine().program;
  const auto count = static_cast<int>(vertices.size());
  for (auto wire = program.inputs.begin(); wire != program.inputs.end();) {
    const int port = wire->port;
    Channels components{};
    for (; wire != program.inputs.end() && wire->port == port; ++wire) {
      components[wire->component] = executor.input(*wire);
    }
    const Builtin builtin = program.input_ports[port].builtin;
    if (builtin == Builtin::vertex_index && components[0] != nullptr) {
      std::memcpy(components[0], vertices.data(), vertices.size_bytes());
    } else if (const std::optional<VertexAttribute>& attribute = inputs_.attributes[port]) {
      std::array<std::uint32_t, batch_size> same;
      if (attribute->divisor > 0) same.fill(inputs_.first_instance + instance / attribute->divisor);
      std::array<std::uint8_t, (batch_size + 1) * largest_element> elements;
      copy_elements<largest_element>(
          *attribute, attribute->divisor > 0 ? std::span(same).first(count) : vertices,
          elements.data());
      unpack_texels(simd, attribute->format, elements.data(), count, components);
    } else {
      std::uint32_t word = 0;
      if (builtin == Builtin::instance_index) word = inputs_.first_instance + instance;
      if (builtin == Builtin::base_instance) word = inputs_.first_instance;
      if (builtin == Builtin::base_vertex) word = inputs_.base_vertex;
      for (float* lanes : components) {
        if (lanes != nullptr) std::fill_n(lanes, count, std::bit_cast<float>(word));
      }
    }
  }
}

void VertexProgram::run(Simd simd, const Cluster& cluster, std::uint32_t instance,
                        ShadedVertices& out, float* varyings) const {
  const Program& program = bound_.program();
  Executor& executor = out.executor;
  if (out.bound != this) bound_.bind(simd, executor);
  out.bound = this;

  const std::size_t total = cluster.vertices.size();
  const Register point_size = program.output(Builtin::point_size);
  auto& [x, y, z] = out.positions.coordinates;
  const std::array position = {&x, &y, &z, &out.positions.w};
  for (std::vector<float>* values : position) values->resize((total + 15) / 16 * 16);
  out.point_sizes.resize(point_size == no_register ? 0 : total);

  for (std::size_t first = 0; first < total; first += batch_size) {
    const int count = static_cast<int>(std::min<std::size_t>(batch_size, total - first));
    fill_inputs(simd, std::span(cluster.vertices).subspan(first, count), instance, executor);
    executor.run(count);
    for (int axis = 0; axis < 4; ++axis) {
      copy_output(executor, program.output(Builtin::position, axis), count,
                  &(*position[axis])[first], 1);
    }
    if (point_size != no_register)
      copy_output(executor, point_size, count, &out.point_sizes[first], 1);
    for (int slot = 0; slot < varying_count; ++slot) {
      if (const std::optional<std::size_t> output = slots_->outputs[slot]) {
        copy_output(executor, program.outputs[*output].at, count,
                    varyings + first * varying_count + slot, varying_count);
      }
    }
  }
}

ProgramTrace VertexProgram::trace(Simd simd, std::uint32_t vertex, std::uint32_t instance) const {
  const auto executor = std::make_unique<Executor>();
  return trace_program(simd, bound_, *executor, [&] {
    fill_inputs(simd, {&vertex, 1}, instance, *executor);
    return std::pair(1, 0);
  });
}

}  // namespace graycard
