#include "twin/scene_frame.h"

#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "color/curve.h"

namespace graycard::twin {
namespace {

Target create_scene_target(const Output& output, const TargetFormat& format, bool depth24) {
  const Target target =
      create_color_target(format.format, output.width, output.height, output.samples);
  add_depth_buffer(target, depth24 ? GL_DEPTH_COMPONENT24 : GL_DEPTH_COMPONENT32F, output.samples);
  return target;
}

/// Through the same curves as a fragment, then premultiplied.
glm::vec4 clear_color(const SceneData& scene, const TargetFormat& format) {
  LinearRgba color = scene.output.background.in(scene.pipeline);
  if (format.stray_encode) color = as_if_linear(encode(Curve::srgb(), color));
  return to_vec4(as_if_linear(encode(format.held, color)) * color.a);
}

/// Takes (x, y, 1), in pixels, to the direction of the ray through there.
glm::dmat3 ray_from_pixel(const View& view) {
  if (view.eye.w == 0) return {glm::dvec3(0), glm::dvec3(0), -glm::dvec3(view.eye)};
  glm::dmat3 pixel_from_ray;
  for (int i = 0; i < 3; ++i) {
    const glm::dvec4& column = view.screen_from_world[i];
    pixel_from_ray[i] = {column.x, column.y, column.w};
  }
  return glm::inverse(pixel_from_ray);
}

/// 0 when the environment is not visible.
GLuint create_sky_program(Resources& resources) {
  const SceneData& scene = resources.scene;
  if (!scene.environment || !scene.environment->visible) return 0;
  Defines defines;
  specialize_output(defines, resources.target_format);
  const GLuint program = resources.programs.get("screen.vert", "sky.frag", defines);
  resources.lighting.set_uniforms(program);
  set_uniform(program, "u_ray_from_pixel", glm::mat4(glm::mat3(ray_from_pixel(scene.view))));
  return program;
}

void clear_depth(float depth) {
  glDepthMask(GL_TRUE);
  glClearBufferfv(GL_DEPTH, 0, &depth);
}

}  // namespace

SceneFrame::SceneFrame(const SceneData& scene, const Options& options)
    : label_(scene.pipeline.gamma_space ? Curve::srgb() : scene.pipeline.encode),
      scene_(with_faults(scene, options.faults)),
      resources_{scene_,
                 options.faults,
                 options.practice,
                 choose_target_format(scene_, options),
                 Lighting(scene_),
                 Textures(options.faults.contains(Fault::swap_texture_red_blue),
                          options.practice.driver_mips)},
      target_(
          create_scene_target(scene_.output, resources_.target_format, options.practice.depth24)),
      sky_(create_sky_program(resources_)),
      objects_(resources_, scene_.view, target_, Pass::color),
      screen_passes_(resources_, target_) {
  for (const ShadowMap& map : resources_.lighting.shadow_maps()) {
    casters_.emplace_back(resources_, map.view, map.target, Pass::shadow);
  }
}

void SceneFrame::render(Image& image) const {
  draw_shadow_maps();
  draw_scene();
  screen_passes_.run();
  read_back(image);
}

void SceneFrame::draw_shadow_maps() const {
  auto casters = casters_.begin();
  for (const ShadowMap& map : resources_.lighting.shadow_maps()) {
    map.target.bind();
    clear_depth(1);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LESS);
    glDisable(GL_CULL_FACE);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(map.slope_bias, 0);
    (casters++)->draw();
  }
}

void SceneFrame::draw_scene() const {
  target_.bind();
  clear_depth(scene_.output.clear_depth);
  const glm::vec4 background = clear_color(scene_, resources_.target_format);
  glClearBufferfv(GL_COLOR, 0, &background.x);
  if (sky_ != 0) cover_target(sky_);
  glEnable(GL_DEPTH_TEST);
  glLineWidth(scene_.output.samples > 1 ? 1.4F : 1);  // Direct3D's widths.
  objects_.draw();
}

void SceneFrame::read_back(Image& image) const {
  if (image.width() != target_.width || image.height() != target_.height ||
      image.format() != PixelFormat::rgba8) {
    image = Image(target_.width, target_.height, PixelFormat::rgba8, label_);
  }
  image.set_curve(label_);
  glReadPixels(0, 0, target_.width, target_.height, GL_RGBA, GL_UNSIGNED_BYTE,
               image.bytes().data());
}

}  // namespace graycard::twin
