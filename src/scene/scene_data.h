// A scene as the loaders leave it: checked, with defaults filled in and models flattened.
#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec4.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "color/pipeline.h"
#include "graycard/scene.h"
#include "scene/light.h"
#include "scene/material.h"
#include "scene/mesh.h"

namespace graycard {

enum class OutputAlpha { straight, premultiplied, none };

struct Output {
  int width = 512;
  int height = 512;
  int samples = 1;
  SceneColor background;  ///< Straight alpha.
  float clear_depth = 1;
  OutputAlpha alpha = OutputAlpha::straight;
};

enum class ClipSpace { opengl, d3d, vulkan };

/// What any camera comes down to, for one image size.
struct View {
  /// To (x w, y w, z w, w): x and y in pixels from the top-left corner, z the depth from 0 to 1.
  glm::dmat4 screen_from_world{1};
  /// The viewer's position with w = 1, or for a parallel projection the unit direction toward the
  /// viewer with w = 0.
  glm::dvec4 eye{0, 0, -1, 0};
  /// The same camera as shaders are told it.
  glm::dmat4 view_from_world{1};
  glm::dmat4 clip_from_view{1};
  ClipSpace clip_space = ClipSpace::opengl;
};

/// One draw. A mesh whose material has a normal texture has tangents.
struct Object {
  std::shared_ptr<const Mesh> mesh;
  std::uint32_t material = 0;  ///< Into SceneData::materials.
  glm::dmat4 world_from_mesh{1};
  std::uint32_t source = 0;  ///< Its entry in the file's `objects`; a model's parts share one.
};

struct Recording;

/// Copies share their meshes and images, so a changed copy is cheap.
struct SceneData {
  /// Whether anything that is drawn is the work of the user's shaders.
  bool has_programs() const {
    return recording || std::any_of(objects.begin(), objects.end(), [&](const Object& object) {
             return materials[object.material].shader;
           });
  }

  std::string file;  ///< For messages.
  Output output;
  View view;
  SceneColor ambient;
  std::vector<Light> lights;
  std::optional<Environment> environment;
  std::vector<Material> materials;
  std::vector<Object> objects;  ///< In drawing order.
  ColorPipeline pipeline;
  std::vector<PostPass> post;
  std::optional<DisplayCurve> display;
  /// If there is one it is the frame, and only the file, the size and the warnings count beside it.
  std::shared_ptr<const Recording> recording;
  std::vector<std::string> warnings;
  std::shared_ptr<const SourceFiles> sources;  ///< Set by Scene::load and Scene::parse.
  /// What its files ask for and graycard does not draw as asked, as clauses of a sentence.
  std::vector<std::string> caveats;
};

/// The library's way into the public handle.
struct SceneAccess {
  static const SceneData& data(const Scene& scene) { return *scene.data_; }
  static Scene wrap(SceneData data) {
    return Scene(std::make_shared<const SceneData>(std::move(data)));
  }
};

}  // namespace graycard
