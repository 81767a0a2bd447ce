#include "load/json/shader_material.h"

#include <fmt/core.h>

#include <algorithm>

#include "load/json/sections.h"
#include "load/shaders/uniforms.h"

namespace graycard {
namespace {

/// In the order of MeshAttribute.
constexpr std::array<std::string_view, 6> attribute_names = {"position", "normal", "tangent",
                                                             "uv",       "uv2",    "color"};

/// The name and the type of each Supplied.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> supplied_uniforms = {{
    {"model", "mat4"},
    {"view", "mat4"},
    {"projection", "mat4"},
    {"view_projection", "mat4"},
    {"model_view_projection", "mat4"},
    {"normal_matrix", "mat3"},
    {"camera_position", "vec3"},
    {"resolution", "vec2"},
}};

std::vector<std::optional<MeshAttribute>> read_attributes(const JsonValue& json,
                                                          const Program& program) {
  const NamedValues given = named_values(json["attributes"]);
  check_input_names(program, given);
  std::vector<std::optional<MeshAttribute>> attributes(program.input_ports.size());
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    const Port& port = program.input_ports[i];
    const std::optional<JsonValue> value = value_for(port, given);
    const std::size_t index =
        value ? value->index_in(attribute_names)
              : std::find(attribute_names.begin(), attribute_names.end(), port.name) -
                    attribute_names.begin();
    if (!is_attribute(program, i)) continue;
    const std::string name =
        port.name.empty() ? std::to_string(port.location.value_or(0)) : port.name;
    if (index == attribute_names.size()) {
      json["vertex"].fail(fmt::format(
          R"(it reads the input {0}, and meshes have position, normal, tangent, uv, uv2 and color; say which it is, as in "attributes": {{"{0}": "position"}})",
          name));
    }
    if (port.scalar != Scalar::floating) {
      json["vertex"].fail(
          fmt::format("the input {} is an integer, and a mesh's attributes are floats", name));
    }
    attributes[i] = static_cast<MeshAttribute>(index);
  }
  return attributes;
}

void check_first_output(const JsonValue& json, const Program& fragment) {
  for (const Wire& wire : fragment.outputs) {
    const Port& port = fragment.output_ports[wire.port];
    if (port.builtin != Builtin::none || attachment_of(fragment, wire.port) != 0 ||
        port.scalar == Scalar::floating)
      continue;
    json.fail(
        fmt::format("the output {} is an integer, and a scene's image holds floats", port.name));
  }
}

}  // namespace

std::shared_ptr<const ShaderMaterial> read_shader_material(
    const JsonValue& json, int samples, ShaderFiles& files,
    const std::function<Texture(const JsonValue&)>& texture_named) {
  if (!json["vertex"] || !json["fragment"]) {
    json.fail(R"(a shader material needs the files "vertex" and "fragment")");
  }
  const auto vertex = files.load(json["vertex"], Stage::vertex, json);
  const auto fragment = files.load(json["fragment"], Stage::fragment, json);
  check_constants(json["constants"], {vertex.get(), fragment.get()});
  blaming(json, [&] { return link(vertex->program, fragment->program); });
  check_first_output(json["fragment"], fragment->program);

  ShaderMaterial material = {.attributes = read_attributes(json, vertex->program)};
  UniformReader::Hooks hooks = {.samples = static_cast<double>(samples)};
  hooks.handle = [&](const JsonValue& value, const Layout& layout) {
    const ImageType& image = layout.image;
    const bool is_plain =
        (image.shape == Dimensions::plane || image.shape == Dimensions::rectangle) &&
        !image.arrayed && !image.multisampled && !image.compares &&
        image.scalar == Scalar::floating;
    if (!is_plain) {
      value.fail(
          fmt::format("this is a {}, and a scene's textures are 2D; a recording can hold any image",
                      type_name(layout)));
    }
    material.textures.push_back(texture_named(value));
    return static_cast<std::uint32_t>(material.textures.size() - 1);
  };
  hooks.supply = [&](const std::string& name, Stage stage, std::uint32_t buffer,
                     const Layout& layout) {
    const auto* known = std::find_if(supplied_uniforms.begin(), supplied_uniforms.end(),
                                     [&](const auto& each) { return each.first == name; });
    if (known == supplied_uniforms.end()) return false;
    if (type_name(layout) != known->second) {
      json.fail(
          fmt::format("the uniform {} is supplied as a {}, and is declared as {}; change that, or "
                      "give it a value",
                      name, known->second, type_name(layout)));
    }
    material.supplied.push_back(
        {static_cast<Supplied>(known - supplied_uniforms.begin()), stage, buffer, layout});
    return true;
  };
  UniformReader uniforms(named_values(json["uniforms"]), json, hooks);
  uniforms.check_names({vertex.get(), fragment.get()});
  material.vertex = uniforms.bind(vertex);
  material.fragment = uniforms.bind(fragment);
  return std::make_shared<ShaderMaterial>(std::move(material));
}

}  // namespace graycard
