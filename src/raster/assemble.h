// From a cluster to the primitives that can cover a sample: transform, cull, clip and snap.
#pragma once

#include <glm/mat4x4.hpp>

#include <span>
#include <vector>

#include "raster/primitive.h"
#include "raster/rules.h"
#include "raster/transform.h"
#include "raster/vertex_stage.h"

namespace graycard {

/// All that the geometry stage knows of an object.
struct Draw {
  const ClusteredMesh* mesh;
  const glm::dmat4* world_from_mesh;
  bool mirrored;  ///< Clockwise is front.
  bool draws_front;
  bool draws_back;
  std::uint32_t instance = 0;
  /// If there is one, it places the vertices, and neither matrix nor the mesh's positions are used.
  const VertexStage* stage = nullptr;
};

struct Viewport {
  glm::dmat4 screen_from_world;
  SamplePattern samples;
  PixelBox scissor;  ///< The pixels that are wanted.
  RasterRules rules{};

  // Only validation uses the rest.
  /// Moves the image right and down, in pixels.
  glm::dvec2 shift{0};
  /// By draw: moves it further the same way, by this over each vertex's w. It may be empty.
  std::span<const glm::dvec2> slack;
  bool names_planes = false;  ///< Fills PrimitiveList::planes.
};

/// Primitives in drawing order.
struct PrimitiveList {
  std::vector<Primitive> primitives;
  std::vector<CornerWeights> weights;
  /// What vertex shaders gave, and by primitive, where in that its three corners' start. These end
  /// with the last primitive that has any.
  std::vector<float> varyings;
  std::vector<std::array<std::uint32_t, 3>> corners;
  /// Beside `corners`: the same for primitives whose vertex shaders gave the same positions, and 0
  /// for those that have none.
  std::vector<std::uint32_t> planes;

  std::size_t bytes() const {
    return primitives.size() * sizeof(Primitive) + weights.size() * sizeof(CornerWeights) +
           varyings.size() * sizeof(float) + corners.size() * sizeof corners[0];
  }
  void clear() {
    primitives.clear();
    weights.clear();
    varyings.clear();
    corners.clear();
    planes.clear();
  }
  const CornerWeights* weights_of(const Primitive& primitive) const {
    return primitive.weights == 0 ? nullptr : &weights[primitive.weights - 1];
  }
};

class Assembler {
 public:
  Assembler(Simd simd, const Viewport& viewport, PrimitiveList& out)
      : simd_(simd), viewport_(viewport), out_(out) {}

  void begin_draw(const Draw& draw, std::uint32_t number);
  void add_cluster(std::size_t number);
  /// The pixels that the draw may write.
  const PixelBox& scissor() const { return scissor_; }

 private:
  glm::dvec2 draw_slack() const;
  void add_shaded(const Cluster& cluster, std::uint32_t first_index);
  void add_primitives(const Cluster& cluster, std::uint32_t first_index);
  void add_line(ScreenVertex from, ScreenVertex to, std::uint32_t index,
                const CornerWeights& weights);
  bool is_out_of_view(const Cluster& cluster) const;
  void add_triangles(const Cluster& cluster, std::uint32_t first_index);
  void add_clipped(const Cluster& cluster, const std::uint16_t* corners, std::uint32_t index);
  void add(const Primitive& primitive, const CornerWeights& weights);
  bool is_back_facing(bool clockwise) const { return clockwise != draw_.mirrored; }
  bool draws(bool back_facing) const { return back_facing ? draw_.draws_back : draw_.draws_front; }

  Simd simd_;
  const Viewport& viewport_;
  PrimitiveList& out_;
  Draw draw_{};
  std::uint32_t draw_number_ = 0;
  glm::dmat4 screen_from_mesh_{1};
  glm::dvec2 clip_slack_{0};  ///< For a vertex shader's positions.
  PixelBox scissor_{};
  ScreenVertices vertices_;
  ShadedVertices shaded_;
};

}  // namespace graycard
