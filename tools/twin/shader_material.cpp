#include "twin/shader_material.h"

#include <fmt/core.h>
#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <regex>

namespace graycard::twin {
namespace {

/// In the order of Supplied.
constexpr std::array<std::string_view, 8> supplied_names = {"model",
                                                            "view",
                                                            "projection",
                                                            "view_projection",
                                                            "model_view_projection",
                                                            "normal_matrix",
                                                            "camera_position",
                                                            "resolution"};

template <typename Floats>
std::vector<float> floats_of(const Floats& value) {
  return {glm::value_ptr(value), glm::value_ptr(value) + sizeof(value) / sizeof(float)};
}

std::vector<float> supplied_value(Supplied what, const SceneData& scene, const glm::dmat4& model,
                                  bool in_floats) {
  const glm::dmat4& view = scene.view.view_from_world;
  const glm::dmat4& projection = scene.view.clip_from_view;
  const glm::mat4 float_product = glm::mat4(projection) * glm::mat4(view);
  switch (what) {
    case Supplied::model:
      return floats_of(glm::mat4(model));
    case Supplied::view:
      return floats_of(glm::mat4(view));
    case Supplied::projection:
      return floats_of(glm::mat4(projection));
    case Supplied::view_projection:
      return floats_of(in_floats ? float_product : glm::mat4(projection * view));
    case Supplied::model_view_projection:
      return floats_of(in_floats ? float_product * glm::mat4(model)
                                 : glm::mat4(projection * view * model));
    case Supplied::normal_matrix:
      return floats_of(glm::mat3(glm::transpose(glm::inverse(glm::dmat3(model)))));
    case Supplied::camera_position:
      // A parallel projection has its eye at infinity.
      return floats_of(glm::vec3(scene.view.eye.w != 0 ? scene.view.eye : glm::inverse(view)[3]));
    case Supplied::resolution:
      break;
  }
  return floats_of(glm::vec2(scene.output.width, scene.output.height));
}

/// The twin has the picture's top at row 0, so what counts upward for the shader is turned over.
Source with_conventions(Source source, const SceneData& scene) {
  // A shader may ask for others, in a declaration that the macro would spoil.
  const bool from_top = source.text.find("origin_upper_left") != std::string::npos;
  const bool whole_centers = source.text.find("pixel_center_integer") != std::string::npos;
  static const std::regex declaration(R"((layout\s*\([^)]*\)\s*)?\bin\s+vec4\s+gl_FragCoord\s*;)");
  source.text = std::regex_replace(source.text, declaration, "");

  const bool y_is_up = scene.view.clip_space == ClipSpace::opengl;
  std::string place = "gl_FragCoord";
  if (y_is_up && !from_top) {
    place = fmt::format("vec4(gl_FragCoord.x, {}.0 - gl_FragCoord.y, gl_FragCoord.zw)",
                        scene.output.height);
  }
  if (whole_centers) place = fmt::format("({} - vec4(0.5, 0.5, 0.0, 0.0))", place);
  return with_macros(std::move(source), Defines().set("gl_FragCoord", place).text() +
                                            (y_is_up ? shader_text("user_y_up.glsl") : ""));
}

/// Ends the shader as surface.frag ends. Only the driver's reading of it tells what its output is.
Source with_material_output(const Source& vertex, Source fragment, Resources& resources,
                            const Material& material) {
  const std::vector<Resource> outputs =
      active_resources(resources.programs.get(vertex, fragment), GL_PROGRAM_OUTPUT);
  const auto output = std::find_if(outputs.begin(), outputs.end(), [](const Resource& each) {
    return each[GL_LOCATION] == 0 || each.name() == "gl_FragColor" ||
           each.name().starts_with("gl_FragData");
  });
  if (output == outputs.end()) refuse(fmt::format("{}, which has no color output", fragment.name));

  Defines defines(wrapper_prefix);
  defines.set("OUTPUT", output->name()).set("ALPHA_CUTOFF", glsl(material.alpha_cutoff));
  constexpr std::array<int, 3> narrow_types = {GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3};
  const auto channels = std::find(narrow_types.begin(), narrow_types.end(), (*output)[GL_TYPE]) -
                        narrow_types.begin() + 1;
  defines.set("CHANNELS", std::to_string(channels));
  if (channels < 4) {
    // OpenGL would leave the rest undefined, so the output becomes a plain variable.
    const std::regex declaration(
        fmt::format(R"((layout\s*\([^)]*\)\s*)?\bout\s+((\w+\s+)+{}\s*;))", output->name()));
    fragment.text = std::regex_replace(fragment.text, declaration, "$2");
  }
  specialize_alpha(defines, material, resources.faults);
  specialize_output(defines, resources.target_format);
  return wrapped(std::move(fragment), "user_fragment.glsl", defines);
}

GLuint link_material(Resources& resources, const Material& material, bool points) {
  const SceneData& scene = resources.scene;
  VertexChanges changes{.flip_y = scene.view.clip_space != ClipSpace::vulkan,
                        .depth_from_minus_one = scene.view.clip_space == ClipSpace::opengl,
                        .points = points};
  if (resources.faults.contains(Fault::half_pixel_offset)) {
    changes.shift = 1.0 / glm::dvec2(scene.output.width, scene.output.height);
  }
  const Source vertex = user_vertex_source(*material.shader->vertex.code, changes);
  const Source fragment = with_conventions(user_source(*material.shader->fragment.code), scene);
  return resources.programs.get(vertex,
                                with_material_output(vertex, fragment, resources, material));
}

SampledTexture sampled_as_color(Resources& resources, Texture texture, int texture_unit) {
  const Faults& faults = resources.faults;
  const TextureCurves curves = texture_curves(texture, true, resources.scene.pipeline);
  if (curves.after_filter != Curve::linear() || faults.contains(Fault::double_decode) ||
      faults.contains(Fault::flip_v) || faults.contains(Fault::half_texel_offset)) {
    refuse("a change to how a shader material samples; make it in the shader");
  }
  if (faults.contains(Fault::no_mipmaps)) texture.sampler.mip_filter = MipFilter::none;
  return {texture_unit, resources.textures.get(texture, curves),
          create_full_sampler(texture.sampler, false)};
}

}  // namespace

GpuShaderMaterial::GpuShaderMaterial(Resources& resources, const Material& material, bool points)
    : scene_(resources.scene),
      shaders_(*material.shader),
      float_matrices_(resources.practice.float_matrices),
      state_(resources, material),
      program_(link_material(resources, material, points)),
      uniforms_(program_, shaders_.vertex, shaders_.fragment,
                unit::first_shadow_map + static_cast<int>(resources.lighting.shadow_maps().size())),
      white_(create_buffer(floats_of(glm::vec4(1)).data(), sizeof(glm::vec4))) {
  for (const SamplerSlot& slot : uniforms_.samplers()) {
    // A sampler that no result depends on needs no value.
    if (slot.handle >= shaders_.textures.size()) continue;
    textures_.push_back(
        sampled_as_color(resources, shaders_.textures[slot.handle], slot.texture_unit));
  }
}

void GpuShaderMaterial::bind() const {
  uniforms_.bind();
  for (const SampledTexture& texture : textures_) texture.bind();
  state_.set();
  glProvokingVertex(scene_.view.clip_space == ClipSpace::opengl ? GL_LAST_VERTEX_CONVENTION
                                                                : GL_FIRST_VERTEX_CONVENTION);
}

GLuint GpuShaderMaterial::create_vertex_array(const GpuMesh& mesh) const {
  GLuint array = 0;
  glCreateVertexArrays(1, &array);
  glVertexArrayElementBuffer(array, mesh.index_buffer);
  const std::vector<Port>& ports = shaders_.vertex.code->program.input_ports;
  for (std::size_t i = 0; i < shaders_.attributes.size(); ++i) {
    const std::optional<MeshAttribute>& attribute = shaders_.attributes[i];
    const int location = attribute ? attribute_location(program_, ports[i]) : -1;
    if (!attribute || location < 0) continue;
    const GpuMesh::Attribute& data = mesh.attributes[static_cast<int>(*attribute)];
    const bool is_present = data.buffer != 0;
    if (!is_present && *attribute != MeshAttribute::color) continue;
    glVertexArrayVertexBuffer(array, location, is_present ? data.buffer : white_, 0,
                              4 * data.floats);
    glVertexArrayAttribFormat(array, location, is_present ? data.floats : 4, GL_FLOAT, GL_FALSE, 0);
    glEnableVertexArrayAttrib(array, location);
  }
  return array;
}

Command GpuShaderMaterial::prepare(const Object& object, const GpuMesh& mesh) const {
  std::vector<std::pair<const UniformSlot*, std::vector<float>>> values;
  for (const UniformSlot& slot : uniforms_.slots()) {
    const auto supplied = std::find_if(
        shaders_.supplied.begin(), shaders_.supplied.end(), [&](const SuppliedUniform& each) {
          return supplied_names[static_cast<int>(each.what)] == slot.name;
        });
    if (supplied == shaders_.supplied.end()) continue;
    values.emplace_back(
        &slot, supplied_value(supplied->what, scene_, object.world_from_mesh, float_matrices_));
  }
  GpuMesh rebound = mesh;
  rebound.vertex_array = create_vertex_array(mesh);
  return [values, rebound] {
    for (const auto& [slot, floats] : values) slot->write(floats.data());
    rebound.draw();
  };
}

}  // namespace graycard::twin
