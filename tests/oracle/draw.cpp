#include "oracle/draw.h"

#include <algorithm>

#include "oracle/blend.h"
#include "oracle/color.h"

namespace graycard::oracle {
namespace {

struct Draw {
  const Object& object;
  const Material& state;
  const Shader& shader;
  DepthTarget& target;
  const FragmentSink& sink;

  bool has_triangles() const { return object.mesh->topology == Topology::triangles; }

  bool is_back(const Shape& shape) const {
    return has_triangles() && shape.counter_clockwise == is_mirrored(object);
  }

  Fragment fragment_at(const Shape& shape, int x, int y) const {
    const auto at = [&](int i, int j) { return shape.attributes_at(center_of(i, j)); };
    const int left = x - x % 2;
    const int top = y - y % 2;
    const bool has_normals = !object.mesh->normals.empty();
    Vertex here = at(x, y);
    // A face's own normal is on the viewer's side; the fragment's is on the front.
    if (!has_normals && is_back(shape)) here.normal = -here.normal;
    return {.here = here,
            .quad = {at(left, top), at(left + 1, top), at(left, top + 1)},
            .reverses_normal = is_back(shape),
            .can_be_lit = has_normals || has_triangles()};
  }

  void draw_pixel(const Shape& shape, double depth_offset, int x, int y) const {
    std::vector<float>& stored = target.depths.at(x, y);
    const auto place = [&](int s) { return Subpixel(x, y) * subpixels + target.pattern[s]; };
    const auto depth = [&](int s) {
      return static_cast<float>(saturate(shape.depth_at(place(s)) + depth_offset));
    };

    std::vector<int> samples;
    for (int s = 0; s < std::ssize(stored); ++s) {
      if (shape.covers(place(s)) && passes(state.depth_test, depth(s), stored[s])) {
        samples.push_back(s);
      }
    }
    if (samples.empty()) return;

    const Fragment fragment = fragment_at(shape, x, y);
    if (state.alpha_mode == AlphaMode::mask && shader.base(fragment).a < state.alpha_cutoff) return;
    if (state.depth_write) {
      for (const int s : samples) stored[s] = depth(s);
    }
    sink(x, y, fragment, samples);
  }

  void draw_shape(const Shape& shape) const {
    if (has_triangles() && state.cull == (is_back(shape) ? Cull::back : Cull::front)) return;
    const double depth_offset = has_triangles() ? shape.depth_offset(state.depth_bias) : 0;
    const int right = std::min(shape.last_pixel.x, target.depths.width - 1);
    const int bottom = std::min(shape.last_pixel.y, target.depths.height - 1);
    for (int y = std::max(shape.first_pixel.y, 0); y <= bottom; ++y) {
      for (int x = std::max(shape.first_pixel.x, 0); x <= right; ++x) {
        draw_pixel(shape, depth_offset, x, y);
      }
    }
  }
};

}  // namespace

void draw(const Object& object, const Material& state, const Shader& shader, DepthTarget& target,
          const FragmentSink& sink) {
  const Draw call = {object, state, shader, target, sink};
  const Pen pen = pen_for(static_cast<int>(target.pattern.size()));
  for (std::size_t i = 0; i < object.mesh->primitive_count(); ++i) {
    for (const Shape& shape : shapes_of(clip(assemble(object, i, target.view)), pen)) {
      call.draw_shape(shape);
    }
  }
}

}  // namespace graycard::oracle
