// What nodes hold besides meshes. A node's scale affects neither.
#include "load/gltf/cameras_and_lights.h"

#include <fmt/core.h>

#include "core/limits.h"
#include "core/math.h"
#include "scene/vectors.h"

namespace graycard::gltf {
namespace {

double degrees(double radians) { return radians * (180 / math::pi); }

/// The node's position, with unit axes at right angles that keep its -Z and its up.
glm::dmat4 without_scale(const Document& document, const Hierarchy& hierarchy, int node) {
  const glm::dmat4& matrix = hierarchy.model_from_node[node];
  const glm::dvec3 back = unit_or_zero(matrix[2]);
  const glm::dvec3 right = unit_or_zero(glm::cross(glm::dvec3(matrix[1]), back));
  if (right == glm::dvec3(0)) {
    document.fail(place_of("nodes", node),
                  "its transform leaves its camera no direction; give it a scale other than 0");
  }
  return {{right, 0}, {glm::cross(back, right), 0}, {back, 0}, matrix[3]};
}

ModelCamera camera_from(const Document& document, std::size_t index) {
  const tinygltf::Camera& source = document.model().cameras[index];
  ModelCamera camera;
  camera.name = source.name;
  camera.in_scene = false;
  camera.perspective = source.type == "perspective";
  if (camera.perspective) {
    const tinygltf::PerspectiveCamera& lens = source.perspective;
    camera.fov_y = degrees(lens.yfov);
    camera.near = lens.znear;
    if (lens.zfar > 0) camera.far = lens.zfar;
    if (lens.aspectRatio > 0) camera.aspect = lens.aspectRatio;
  } else {
    const tinygltf::OrthographicCamera& box = source.orthographic;
    if (box.xmag == 0 || box.ymag == 0) {
      document.fail(place_of("cameras", index), "the view is empty; xmag and ymag must not be 0");
    }
    camera.height = 2 * std::abs(box.ymag);
    camera.aspect = std::abs(box.xmag / box.ymag);
    camera.near = box.znear;
    camera.far = box.zfar;
  }
  if (camera.far && *camera.far <= camera.near) {
    document.fail(place_of("cameras", index), "the view is empty; zfar must be greater than znear");
  }
  return camera;
}

Light light_from(const tinygltf::Light& source, const glm::dmat4& model_from_node) {
  Light light;
  if (source.type == "point") light.type = LightType::point;
  if (source.type == "spot") light.type = LightType::spot;
  if (!source.color.empty()) {
    const glm::vec3 color(source.color[0], source.color[1], source.color[2]);
    light.color = {{color.r, color.g, color.b}};
  }
  light.intensity = static_cast<float>(source.intensity);
  light.position = model_from_node[3];
  // A node scaled to nothing still shines, along the model's -Z.
  if (const glm::dvec3 back = unit_or_zero(model_from_node[2]); back != glm::dvec3(0)) {
    light.direction = -back;
  }
  if (source.range > 0 && light.type != LightType::directional) light.range = source.range;
  light.inner_angle = degrees(source.spot.innerConeAngle);
  light.outer_angle = degrees(source.spot.outerConeAngle);
  return light;
}

}  // namespace

std::vector<ModelCamera> read_cameras(const Document& document, const Hierarchy& hierarchy) {
  const tinygltf::Model& model = document.model();
  std::vector<ModelCamera> cameras;
  for (std::size_t i = 0; i < model.cameras.size(); ++i)
    cameras.push_back(camera_from(document, i));
  for (const int node : hierarchy.scene_nodes) {
    if (model.nodes[node].camera < 0) continue;
    ModelCamera& camera = cameras[model.nodes[node].camera];
    if (camera.in_scene) continue;
    camera.in_scene = true;
    camera.model_from_camera = without_scale(document, hierarchy, node);
    // Exporters put the name that the artist gave on the node.
    if (camera.name.empty()) camera.name = model.nodes[node].name;
  }
  return cameras;
}

void add_lights(const Document& document, const Hierarchy& hierarchy, Model& result) {
  const tinygltf::Model& model = document.model();
  for (const int node : hierarchy.scene_nodes) {
    const tinygltf::Value* index =
        find_member(model.nodes[node].extensions, "KHR_lights_punctual", "light");
    if (!index) continue;
    if (result.lights.size() == limits::max_lights) {
      document.fail(place_of("nodes", node),
                    fmt::format("more than {} lights; remove some", limits::max_lights));
    }
    const tinygltf::Light& source = model.lights[index->GetNumberAsInt()];
    result.lights.push_back(light_from(source, hierarchy.model_from_node[node]));
    result.light_labels.push_back({index->GetNumberAsInt(), {source.name, model.nodes[node].name}});
  }
}

}  // namespace graycard::gltf
