#include "oracle/shader_material.h"

#include <glm/matrix.hpp>

#include <cstring>

#include "oracle/blend.h"
#include "oracle/color.h"
#include "oracle/program_draw.h"
#include "oracle/sampling.h"

namespace graycard::oracle {
namespace {

/// A vector is the first column.
glm::dmat4 supplied_value(Supplied what, const SceneData& scene, const Object& object) {
  const glm::dmat4& view = scene.view.view_from_world;
  const glm::dmat4& projection = scene.view.clip_from_view;
  const glm::dmat4& model = object.world_from_mesh;
  const auto column = [](Vec4 first) { return glm::dmat4(first, Vec4(0), Vec4(0), Vec4(0)); };
  switch (what) {
    case Supplied::model:
      return model;
    case Supplied::view:
      return view;
    case Supplied::projection:
      return projection;
    case Supplied::view_projection:
      return projection * view;
    case Supplied::model_view_projection:
      return projection * view * model;
    case Supplied::normal_matrix:
      return glm::transpose(glm::inverse(glm::dmat3(model)));
    case Supplied::camera_position:
      return column(glm::inverse(view)[3]);
    case Supplied::resolution:
      break;
  }
  return column({scene.output.width, scene.output.height, 0, 0});
}

void supply(const Layout& layout, const glm::dmat4& value, BufferRange& buffer) {
  std::vector<std::uint8_t> bytes(buffer.bytes.begin(), buffer.bytes.end());
  const bool is_matrix = layout.kind == Layout::Kind::matrix;
  const Layout& vector = is_matrix ? layout.parts[0] : layout;
  for (std::uint32_t column = 0; column < (is_matrix ? layout.count : 1); ++column) {
    for (std::uint32_t row = 0; row < vector.count; ++row) {
      const auto scalar = static_cast<float>(value[column][row]);
      std::memcpy(&bytes[layout.offset + column * layout.stride + row * vector.stride], &scalar, 4);
    }
  }
  buffer = BufferRange::whole(bytes);
}

Vec4 mesh_attribute(const Mesh& mesh, MeshAttribute attribute, std::uint32_t vertex) {
  const Vec4 nothing(0, 0, 0, 1);
  if (attribute == MeshAttribute::position) return {mesh.positions[vertex], 1};
  if (attribute == MeshAttribute::normal) {
    return mesh.normals.empty() ? nothing : Vec4(mesh.normals[vertex], 1);
  }
  if (attribute == MeshAttribute::tangent) {
    return mesh.tangents.empty() ? nothing : Vec4(mesh.tangents[vertex]);
  }
  if (attribute == MeshAttribute::color) {
    const LinearRgba color = mesh.colors.empty() ? LinearRgba{1, 1, 1, 1} : mesh.colors[vertex];
    return {color.r, color.g, color.b, color.a};
  }
  const std::vector<glm::vec2>& uvs = mesh.uv_set(attribute == MeshAttribute::uv2 ? 1 : 0);
  return uvs.empty() ? nothing : Vec4(uvs[vertex], 0, 1);
}

RecordedDraw as_recorded(const SceneData& scene, const Object& object) {
  const Material& material = scene.materials[object.material];
  RecordedDraw draw = {.vertex = material.shader->vertex,
                       .fragment = material.shader->fragment,
                       .topology = object.mesh->topology,
                       .indices = {object.mesh, &object.mesh->indices}};
  for (const SuppliedUniform& each : material.shader->supplied) {
    supply(each.layout, supplied_value(each.what, scene, object),
           (each.stage == Stage::vertex ? draw.vertex : draw.fragment).buffers[each.buffer]);
  }
  const bool is_opengl = scene.view.clip_space == ClipSpace::opengl;
  const double width = scene.output.width;
  const double height = scene.output.height;
  draw.state.raster = {scene.view.clip_space == ClipSpace::vulkan
                           ? ViewportBox{0, 0, width, height}
                           : ViewportBox{0, height, width, -height},
                       is_opengl, is_opengl, pen_for(scene.output.samples).line_width};
  draw.state.cull = material.cull;
  draw.state.clockwise_is_front = is_mirrored(object);
  draw.state.depth_bias = material.depth_bias;
  return draw;
}

ViewedImage viewed_texture(const MipTexture& texture) {
  ViewedImage image;
  for (const Picture& level : texture.levels())
    image.sizes.emplace_back(level.width, level.height, 1);
  image.texel = [&](int level, glm::ivec3 texel, int /*sample*/) {
    return texture.levels()[level].at(texel.x, texel.y);
  };
  return image;
}

}  // namespace

void draw_with_shaders(const SceneData& scene, const Object& object, DepthTarget& target,
                       const ColorSink& sink) {
  const Material& material = scene.materials[object.material];
  const ShaderMaterial& shaders = *material.shader;
  std::vector<MipTexture> textures;
  textures.reserve(shaders.textures.size());
  for (const Texture& each : shaders.textures) textures.emplace_back(each, true, scene.pipeline);

  const RecordedDraw recorded = as_recorded(scene, object);
  const Output& output = scene.output;
  ProgramDraw call = {recorded, {0, 0, output.width, output.height}, output.samples};
  if (scene.view.clip_space == ClipSpace::opengl) call.bottom = output.height;
  call.attribute = [&](int port, std::uint32_t vertex, std::uint32_t /*instance*/) {
    const std::optional<MeshAttribute> attribute = shaders.attributes[port];
    return attribute ? mesh_attribute(*object.mesh, *attribute, vertex) : Vec4(0);
  };
  call.image = [&](const spirv::ImageRead& read) {
    const MipTexture& texture = textures.at(read.image);
    const Vec4 value =
        read_image(viewed_texture(texture), shaders.textures.at(read.sampler).sampler, read);
    if (read.kind > spirv::ImageRead::Kind::fetch) return value;
    Vec4 light = to_light(texture.after_filter(), value);
    if (read.kind != spirv::ImageRead::Kind::gather) return light;
    light.a = to_light(texture.after_filter(), Vec4(value.a)).r;
    return read.component == 3 ? value : light;
  };

  draw_with_programs(call, [&](const ShadedFragment& fragment) {
    const Vec4 color = fragment.colors.contains(0) ? fragment.colors.at(0) : Vec4(0, 0, 0, 1);
    const bool is_cut = material.alpha_mode == AlphaMode::mask && color.a < material.alpha_cutoff;
    const std::uint32_t kept = is_cut ? 0 : fragment.kept;
    std::vector<float>& stored = target.depths.at(fragment.pixel.x, fragment.pixel.y);
    std::vector<int> samples;
    for (int s = 0; s < output.samples; ++s) {
      const auto depth = static_cast<float>(fragment.depths[s]);
      const bool is_tested = ((fragment.tests_early ? fragment.covered : kept) >> s & 1) != 0;
      if (!is_tested || !passes(material.depth_test, depth, stored[s])) continue;
      if (material.depth_write) stored[s] = depth;
      if ((kept >> s & 1) != 0) samples.push_back(s);
    }
    if (fragment.colors.contains(0)) sink(fragment.pixel.x, fragment.pixel.y, color, samples);
  });
}

}  // namespace graycard::oracle
