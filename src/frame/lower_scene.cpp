#include <fmt/core.h>

#include <map>

#include "frame/lower.h"
#include "frame/prepared_scene.h"

namespace graycard {
namespace {

TexelFormat float_depth() { return {{Channel{Numeric::sfloat, 32}}, 4, true}; }

void add_step(Frame& frame, std::string name, decltype(FrameStep::work) work) {
  frame.steps.push_back({std::move(name), frame.steps.size(), std::move(work)});
}

/// Returns their planes, and points the lights at them.
std::vector<ImagePlane> add_shadow_passes(const std::shared_ptr<PreparedScene>& scene,
                                          Frame& frame) {
  std::vector<ImagePlane> planes;
  std::map<int, std::shared_ptr<DrawList>> casters_by_filter;
  for (std::size_t light = 0; light < scene->lighting.lights.size(); ++light) {
    std::optional<ShadowMap>& map = scene->lighting.lights[light].shadow;
    if (!map) continue;
    std::shared_ptr<DrawList>& casters = casters_by_filter[map->filter];
    if (!casters) casters = std::make_shared<DrawList>(scene->casters_for(*map));
    const std::string name = fmt::format("shadow of light {}", light);
    const ImagePlane plane = frame.add_image({name, float_depth(), map->size, map->size});
    map->depth = reinterpret_cast<const float*>(frame.images.back()->edit(0, 0, false));
    planes.push_back(plane);
    add_step(frame, name,
             DrawPass{.depth = DepthAttachment{plane, 1},
                      .area = frame.box_of(plane),
                      .screen_from_world = map->view.screen_from_world,
                      .list = casters});
  }
  return planes;
}

/// Without its plane. `held` is the curve that the colors are already on.
FrameOutput output_of(const SceneData& scene, Curve held) {
  const ColorPipeline& pipeline = scene.pipeline;
  // Gamma-space values are meant for an sRGB monitor.
  return {.alpha = scene.output.alpha,
          .curve = pipeline.output_curve(),
          .held = held,
          .label = pipeline.gamma_space ? Curve::srgb() : pipeline.encode,
          .display = scene.display};
}

Frame lower_scene(const SceneData& scene, PreparedAssets& assets, Simd simd) {
  const auto prepared = std::make_shared<PreparedScene>(scene, assets, simd);
  Frame frame = {.primitive_count = prepared->primitive_count};
  const Output& output = scene.output;
  const auto add_image = [&](const char* name, const TexelFormat& format, int samples) {
    return frame.add_image({.name = name,
                            .format = format,
                            .width = output.width,
                            .height = output.height,
                            .samples = samples});
  };

  ColorTarget color = {
      {}, Storage(scene.pipeline), Background{output.background.in(scene.pipeline)}};
  const std::optional<ShadingEnvironment>& environment = prepared->lighting.environment;
  if (environment && environment->background) color.background = {{}, &*environment};
  color.plane = add_image("color", color.storage.format, output.samples);
  if (output.samples > 1) color.resolve = add_image("resolved", color.storage.format, 1);
  const ImagePlane picture = color.resolve.value_or(color.plane);

  std::vector<ImagePlane> shadow_maps = add_shadow_passes(prepared, frame);
  add_step(
      frame, "objects",
      DrawPass{.colors = {color},
               .depth = DepthAttachment{add_image("depth", float_depth(), 1), output.clear_depth},
               .area = frame.box_of(picture),
               .samples = output.samples,
               .screen_from_world = scene.view.screen_from_world,
               .list = {prepared, &prepared->objects},
               .shadow_maps = std::move(shadow_maps),
               .lighting = &prepared->lighting});

  if (!scene.post.empty()) frame.images[picture.image]->light.emplace();
  for (const PostPass& pass : scene.post) {
    add_step(frame, "post", LightPass{picture, pass, scene.pipeline.working_format()});
  }
  frame.output = output_of(scene, scene.post.empty() ? color.storage.held : Curve::linear());
  frame.output.plane = picture;
  return frame;
}

}  // namespace

Frame lower(const SceneData& scene, PreparedAssets& assets, Simd simd) {
  Frame frame =
      scene.recording ? lower_recording(*scene.recording) : lower_scene(scene, assets, simd);
  frame.file = scene.file;
  return frame;
}

}  // namespace graycard
