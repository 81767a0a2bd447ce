#include "frame/shader_objects.h"

#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <map>

#include "shade/fragment_program.h"
#include "shade/vertex_program.h"

namespace graycard {
namespace {

template <typename T>
std::vector<double> numbers_of(const T& value) {
  const double* first = glm::value_ptr(value);
  return {first, first + sizeof value / sizeof(double)};
}

/// The inverse transpose, or for a matrix that flattens, its cofactors.
glm::dmat3 normal_matrix_of(const glm::dmat3& m) {
  const glm::dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]),
                             glm::cross(m[0], m[1]));
  const double determinant = glm::dot(m[0], cofactors[0]);
  return determinant == 0 ? cofactors : cofactors / determinant;
}

std::vector<double> supplied_value(Supplied what, const SceneData& scene, const glm::dmat4& model) {
  const View& view = scene.view;
  switch (what) {
    case Supplied::model:
      return numbers_of(model);
    case Supplied::view:
      return numbers_of(view.view_from_world);
    case Supplied::projection:
      return numbers_of(view.clip_from_view);
    case Supplied::view_projection:
      return numbers_of(view.clip_from_view * view.view_from_world);
    case Supplied::model_view_projection:
      return numbers_of(view.clip_from_view * (view.view_from_world * model));
    case Supplied::normal_matrix:
      return numbers_of(normal_matrix_of(model));
    case Supplied::camera_position:
      return numbers_of(
          glm::dvec3(view.eye.w != 0 ? view.eye : glm::inverse(view.view_from_world)[3]));
    default:
      return numbers_of(glm::dvec2(scene.output.width, scene.output.height));
  }
}

bool depends_on_object(const SuppliedUniform& uniform) {
  return uniform.what == Supplied::model || uniform.what == Supplied::model_view_projection ||
         uniform.what == Supplied::normal_matrix;
}

BoundShader with_supplied(const ShaderMaterial& material, Stage stage, const SceneData& scene,
                          const Object& object) {
  BoundShader shader = stage == Stage::vertex ? material.vertex : material.fragment;
  std::map<std::uint32_t, std::vector<std::uint8_t>> changed;
  for (const SuppliedUniform& uniform : material.supplied) {
    if (uniform.stage != stage) continue;
    const std::span<const std::uint8_t> given = shader.buffers[uniform.buffer].bytes;
    auto& bytes = changed.try_emplace(uniform.buffer, given.begin(), given.end()).first->second;
    write_uniform(uniform.layout, supplied_value(uniform.what, scene, object.world_from_mesh),
                  std::span(bytes).subspan(uniform.layout.offset));
  }
  for (auto& [number, bytes] : changed)
    shader.buffers[number] = BufferRange::whole(std::move(bytes));
  return shader;
}

/// The mesh keeps the bytes.
template <typename Floats>
VertexAttribute attribute_from(std::span<const Floats> values) {
  VertexAttribute attribute = {
      .data = {.bytes = {reinterpret_cast<const std::uint8_t*>(values.data()),
                         values.size_bytes()}},
      .format = texel_format_of(FramebufferFormat::float32),
      .stride = values.size() > 1 ? std::uint32_t{sizeof(Floats)} : 0};
  attribute.format.bytes = sizeof(Floats);
  std::fill(attribute.format.channels.begin() + sizeof(Floats) / sizeof(float),
            attribute.format.channels.end(), Channel{});
  return attribute;
}

VertexAttribute attribute_of(const Mesh& mesh, MeshAttribute which) {
  static constexpr std::array<LinearRgba, 1> white = {{{1, 1, 1, 1}}};
  switch (which) {
    case MeshAttribute::position:
      return attribute_from<glm::vec3>(mesh.positions);
    case MeshAttribute::normal:
      return attribute_from<glm::vec3>(mesh.normals);
    case MeshAttribute::tangent:
      return mesh.tangents.empty() ? attribute_from<glm::vec3>({})
                                   : attribute_from<glm::vec4>(mesh.tangents);
    case MeshAttribute::color:
      return mesh.colors.empty() ? attribute_from<LinearRgba>(white)
                                 : attribute_from<LinearRgba>(mesh.colors);
    default:
      return attribute_from<glm::vec2>(mesh.uv_set(which == MeshAttribute::uv ? 0 : 1));
  }
}

/// What the objects of one material have in common.
struct SharedParts {
  SharedParts(const ShaderMaterial& material, const SceneData& scene, const TexelSource& texels)
      : slots(std::make_shared<VaryingSlots>(material.vertex.code->program,
                                             material.fragment.code->program)),
        shades_by_object(std::any_of(
            material.supplied.begin(), material.supplied.end(), [](const SuppliedUniform& each) {
              return each.stage == Stage::fragment && depends_on_object(each);
            })) {
    std::vector<ImageUnit> units;
    for (const Texture& texture : material.textures) {
      const TextureCurves curves = texture_curves(texture, true, scene.pipeline);
      units.push_back({std::make_shared<ViewTexels>(ViewTexels{texels(texture, curves)}),
                       texture.sampler, &texture, curves});
    }
    images = std::make_shared<ShaderImages>(std::move(units));
  }

  std::shared_ptr<const VaryingSlots> slots;
  bool shades_by_object;
  std::shared_ptr<const ShaderImages> images;
};

}  // namespace

void add_programs(const SceneData& scene, const TexelSource& texels, DrawList& list) {
  const auto width = static_cast<double>(scene.output.width);
  const auto height = static_cast<double>(scene.output.height);
  const bool is_opengl = scene.view.clip_space == ClipSpace::opengl;
  const RasterState raster = {.viewport = scene.view.clip_space == ClipSpace::vulkan
                                              ? ViewportBox{0, 0, width, height}
                                              : ViewportBox{0, height, width, -height},
                              .depth_from_minus_one = is_opengl,
                              .last_vertex_provokes = is_opengl,
                              .line_width = scene.output.samples > 1 ? multisampled_line_width : 1};

  std::map<const ShaderMaterial*, SharedParts> by_material;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    const ShaderMaterial* material = scene.materials[object.material].shader.get();
    if (material == nullptr) continue;
    const SharedParts& shared =
        by_material.try_emplace(material, *material, scene, texels).first->second;

    VertexInputs inputs;
    for (const std::optional<MeshAttribute>& attribute : material->attributes) {
      inputs.attributes.emplace_back();
      if (attribute) inputs.attributes.back() = attribute_of(*object.mesh, *attribute);
    }
    const auto stage = std::make_shared<VertexProgram>(
        with_supplied(*material, Stage::vertex, scene, object), shared.images, std::move(inputs),
        shared.slots, raster, PixelBox{0, 0, scene.output.width, scene.output.height});
    list.draws[i].stage = stage.get();
    list.holdings.push_back(stage);

    std::uint32_t& state = list.state_of_draw[i];
    if (list.states[state].shader) {
      if (!shared.shades_by_object) continue;
      list.states.push_back(list.states[state]);
      state = list.states.size() - 1;
    }
    list.states[state].shader = std::make_shared<FragmentProgram>(
        with_supplied(*material, Stage::fragment, scene, object), shared.images, shared.slots,
        FragmentSetting{
            .samples = scene.output.samples,
            .last_vertex_provokes = is_opengl,
            .flipped_height = is_opengl ? std::optional(scene.output.height) : std::nullopt,
            .bias = list.states[state].depth.bias});
  }
}

}  // namespace graycard
