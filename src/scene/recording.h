// A recording as its loader leaves it: checked, with defaults filled in and names resolved.
// docs/recordings.md says what each part means.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "color/texel_format.h"
#include "scene/mesh.h"
#include "scene/pipeline_state.h"
#include "scene/shader.h"

namespace graycard {

/// The first row of an image is y = 0 for a pass, and v = 0 for a shader.
struct ImageDescription {
  std::string name;
  TexelFormat format;
  int width = 1;
  int height = 1;
  int depth = 1;
  int layers = 1;  ///< Six for each cube: +X, -X, +Y, -Y, +Z, -Z.
  int levels = 1;
  int samples = 1;
  bool is_volume = false;
  /// What its first levels hold when the frame begins, slice after slice. The rest are zeros.
  std::vector<BufferRange> contents;
  Coding coding = Coding::exact;  ///< Of the file that they came from.

  int width_at(int level) const { return std::max(width >> level, 1); }
  int height_at(int level) const { return std::max(height >> level, 1); }
  /// Layers, or a volume's depth.
  int slices_at(int level) const { return is_volume ? std::max(depth >> level, 1) : layers; }
  std::uint64_t slice_bytes(int level) const {
    return format.size_of(width_at(level), height_at(level)) * samples;
  }
};

/// One slice of one level.
struct ImagePlane {
  std::uint32_t image = 0;
  int level = 0;
  int slice = 0;
  TexelFormat format;  ///< The image's, or another of the same size.
};

enum class Swizzle { r, g, b, a, zero, one };

/// What a shader sees of an image.
struct ImageView {
  std::uint32_t image = 0;
  TexelFormat format;  ///< For depth or stencil, one with that alone, as red.
  int first_level = 0;
  int levels = 1;
  int first_layer = 0;
  int layers = 1;
  bool is_cube = false;
  std::array<Swizzle, 4> swizzle = {Swizzle::r, Swizzle::g, Swizzle::b, Swizzle::a};

  bool operator==(const ImageView&) const = default;
};

/// What a handle stands for. That of a sampler alone has no view.
struct TextureUnit {
  std::optional<ImageView> view;
  Sampler sampler;
};

/// Element i starts at byte i * stride. What lies past the end reads as zero bytes.
struct VertexAttribute {
  BufferRange data;
  TexelFormat format;
  std::uint32_t stride = 0;
  /// 0: an element a vertex. Otherwise an element for so many instances, from the draw's first.
  std::uint32_t divisor = 0;
};

struct PipelineState {
  RasterState raster;
  std::optional<Rect> scissor;
  Cull cull = Cull::none;
  bool clockwise_is_front = false;  ///< In the image, with its first row on top.
  DepthTest depth_test = DepthTest::always;
  bool depth_write = false;
  DepthBias depth_bias;
  std::optional<Stencil> stencil;
  std::vector<Blend> blends;  ///< One a color attachment.
  bool alpha_to_coverage = false;
  std::uint32_t sample_mask = ~0U;
  bool sample_shading = false;
};

enum class Assembly { list, strip, loop, fan };

/// A draw's primitives as the file gives them, for other implementations to assemble.
struct WrittenPrimitives {
  Assembly assembly = Assembly::list;
  BufferRange indices;
  int index_bytes = 0;  ///< 0 without indices.
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  bool restart = false;
};

struct RecordedDraw {
  std::string name;
  PipelineState state;
  BoundShader vertex;
  BoundShader fragment;  ///< Without code if only depth and stencil are drawn.
  std::vector<TextureUnit> textures;
  /// By the vertex program's input port. Absent for a built-in, and for one that is not read.
  std::vector<std::optional<VertexAttribute>> attributes;

  Topology topology = Topology::triangles;
  /// Each primitive's vertices, with the base vertex added. Strips, fans and loops have become
  /// lists that keep their winding and their provoking vertex.
  std::shared_ptr<const std::vector<std::uint32_t>> indices;
  WrittenPrimitives written;
  std::int32_t base_vertex = 0;
  std::uint32_t first_instance = 0;
  std::uint32_t instances = 1;
};

struct ColorAttachment {
  ImagePlane plane;
  /// Linear, or an integer format's bits. Absent: the pass draws over what is there.
  std::optional<std::array<float, 4>> clear;
  std::optional<ImagePlane> resolve;
};

struct DepthAttachment {
  ImagePlane plane;
  std::optional<float> clear_depth;
  std::optional<std::uint8_t> clear_stencil;
};

/// Clears and resolves are such passes too, without draws.
struct RecordedPass {
  std::vector<std::optional<ColorAttachment>> colors;
  std::optional<DepthAttachment> depth;
  Rect area;  ///< Inside every attachment.
  int samples = 1;
  std::vector<RecordedDraw> draws;
};

/// Bytes as they are, between formats of one size.
struct Copy {
  ImagePlane from, to;
  Rect source;
  int x = 0;
  int y = 0;
};

/// Generating mipmaps is one of these for each level and slice.
struct Blit {
  ImagePlane from, to;
  /// x0, y0, x1, y1. A pair may be in reverse order, which mirrors.
  std::array<int, 4> source, target;
  Filter filter = Filter::nearest;
  /// Of a volume: the depth in the source at which to sample, in slices. Absent: `from` alone.
  std::optional<float> source_depth;
  bool generates_mipmap = false;  ///< The driver chooses the filter then.
};

struct RecordedStep {
  std::string name;
  std::size_t index = 0;  ///< In the file's `passes`. One entry there may make several steps.
  std::variant<RecordedPass, Copy, Blit> work;
};

struct RecordedOutput {
  ImagePlane plane;
  bool flip_y = false;  ///< The first row is the picture's bottom one.
  bool opaque = false;
  /// The values that the format gives are sRGB codes already, as when a shader encodes into unorm.
  bool holds_codes = false;
};

struct Recording {
  std::vector<ImageDescription> images;
  std::vector<RecordedStep> steps;
  RecordedOutput output;
};

}  // namespace graycard
