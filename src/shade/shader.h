// The seam between drawing and shading: a batch of fragments in, linear colors out.
#pragma once

#include <glm/mat4x4.hpp>

#include <array>
#include <optional>
#include <span>

#include "core/batch.h"
#include "program/executor.h"
#include "raster/fragments.h"
#include "scene/material.h"
#include "scene/mesh.h"
#include "texture/sampler.h"

namespace graycard {

/// One vertex's attribute. The compiler maps it to 128-bit registers, the same on every target.
using Float4 = float __attribute__((vector_size(16)));

inline Float4 narrowed(const glm::dvec3& v) {
  return Float4{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z), 0};
}

/// All that shading knows of an object. Shading space is world space moved so that the viewer, if
/// it has a position, is at the origin: floats are then most precise where the picture is.
struct Instance {
  const Mesh* mesh;
  std::array<Float4, 4> shading_from_mesh;  ///< Columns.
  std::array<Float4, 3> normal_matrix;      ///< The inverse transpose, times a positive number.
  float handedness;                         ///< -1 when the transform mirrors.
  std::uint32_t source;                     ///< Object::source.
  /// What shading_from_mesh was rounded from.
  const glm::dmat4* world_from_mesh;
  glm::dvec3 origin;
};

Instance make_instance(const Mesh& mesh, const glm::dmat4& world_from_mesh,
                       const glm::dvec3& origin, std::uint32_t source);

struct Varyings {
  BatchVectors position;
  BatchVectors normal;
  BatchColors tangent;
  BatchColors color;
  std::array<TextureCoordinates, texture_role_count> coordinates;
};

class Shader;

/// What a user's shader gives beside its first color.
struct ShaderResults {
  std::array<BatchColors, max_color_attachments - 1> more_colors;
  BatchColors second_source;
  BatchFloats depth;
  BatchFloats kept;  ///< Words, with a bit for each sample that is not discarded.
};

/// One thread's working memory.
struct ShadingScratch {
  Varyings varyings;
  std::array<BatchColors, texture_role_count> texels;
  BatchColors base;
  Executor executor;
  const Shader* bound = nullptr;  ///< Whose program the executor has.
  ShaderResults results;
};

struct ShadingContext {
  Simd simd;
  std::span<const Instance> instances;  ///< By Primitive::draw.
  ShadingScratch& scratch;
  std::optional<int> sample;  ///< For a shader that runs for each.
};

class Shader {
 public:
  virtual ~Shader() = default;

  /// Gives each fragment its color, with straight alpha. A fragment's color must not depend on
  /// which others share its batch.
  virtual void shade(const ShadingContext& context, const FragmentBatch& batch,
                     BatchColors& colors) const = 0;

  /// Which of ShaderResults it fills, and what that asks of drawing.
  struct Effects {
    unsigned attachments = 1;  ///< A bit for each color.
    bool masks_samples = false;
    bool writes_depth = false;
    bool tests_first = false;
    bool per_sample = false;
  };
  Effects effects;
};

}  // namespace graycard
