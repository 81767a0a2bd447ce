// Cameras and shadow views, checked against GLM's own matrices and against geometry.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "load/json_scene.h"
#include "scene/bounds.h"
#include "scene/shadow_view.h"
#include "support/files.h"
#include "support/random.h"

namespace graycard {
namespace {

using test::scene_from;

glm::dvec3 project(const View& view, glm::dvec3 point) {
  const glm::dvec4 screen = view.screen_from_world * glm::dvec4(point, 1);
  return glm::dvec3(screen) / screen.w;
}

View view_from(const std::string& camera, int clear_depth = 1) {
  return scene_from(R"({"output": {"width": 200, "height": 100}})",
                    {"/camera=" + camera, fmt::format("/output/clear_depth={}", clear_depth)})
      .view;
}

View view_from(const glm::dmat4& view, const glm::dmat4& projection, std::string_view clip_space) {
  return view_from(
      fmt::format(R"({{"type": "matrix", "view": [{}], "projection": [{}], "clip_space": "{}"}})",
                  fmt::join(std::span(glm::value_ptr(view), 16), ","),
                  fmt::join(std::span(glm::value_ptr(projection), 16), ","), clip_space));
}

#define EXPECT_CLOSE(a, b) EXPECT_LT(glm::distance(a, b), 1e-9)

void expect_same(const View& a, const View& b) {
  for (int i = 0; i < 4; ++i) EXPECT_CLOSE(a.screen_from_world[i], b.screen_from_world[i]);
  EXPECT_CLOSE(a.eye, b.eye);
}

TEST(Cameras, PixelsIsExactlyTheIdentity) {
  EXPECT_EQ(view_from(R"({"type": "pixels"})").screen_from_world, glm::dmat4(1));
}

TEST(Cameras, TheFrustumsCornersLandOnTheImages) {
  const View view = view_from(R"({"position": [0, 0, 5], "fov_y": 90, "near": 1, "far": 10})");
  EXPECT_CLOSE(project(view, {-2, 1, 4}), glm::dvec3(0, 0, 0));
  EXPECT_CLOSE(project(view, {20, -10, -5}), glm::dvec3(200, 100, 1));
  const View reversed = view_from(R"({"position": [0, 0, 5], "near": 10, "far": 1})", 0);
  EXPECT_CLOSE(project(reversed, {0, 0, 4}), glm::dvec3(100, 50, 1));
}

TEST(Cameras, EveryClipSpaceGivesTheViewOfTheSameCamera) {
  const glm::dmat4 view = glm::lookAtRH<double>(glm::dvec3(1, 2, 3), {0, 1, 0}, {1, 4, 0});
  const std::string place =
      R"("position": [1,2,3], "target": [0,1,0], "up": [1,4,0], "near": 1, "far": 9})";
  const View perspective = view_from(R"({"fov_y": 50, )" + place);
  const double fov = glm::radians(50.0);
  const glm::dmat4 d3d = glm::perspectiveRH_ZO(fov, 2.0, 1.0, 9.0);
  expect_same(view_from(view, glm::perspectiveRH_NO(fov, 2.0, 1.0, 9.0), "opengl"), perspective);
  expect_same(view_from(view, d3d, "d3d"), perspective);
  expect_same(view_from(view, glm::scale(glm::dmat4(1), {1, -1, 1}) * d3d, "vulkan"), perspective);
  expect_same(view_from(glm::dmat4(1), d3d * view, "d3d"), perspective);
  expect_same(view_from(view, glm::orthoRH_NO(-3.0, 3.0, -1.5, 1.5, 1.0, 9.0), "opengl"),
              view_from(R"({"type": "orthographic", "height": 3, )" + place));
}

TEST(Cameras, ALeftHandedParallelViewerIsWhereDepthIsLeast) {
  EXPECT_CLOSE(view_from(glm::dmat4(1), glm::orthoLH_ZO(-1.0, 1.0, -1.0, 1.0, 0.0, 9.0), "d3d").eye,
               glm::dvec4(0, 0, -1, 0));
}

TEST(Cameras, LookingStraightDownNeedsNoUp) {
  EXPECT_LT(project(view_from(R"({"position": [0, 5, 0]})"), {0, 0, -1}).y, 50);
}

TEST(Cameras, FramingHoldsRandomScenesOfAnyScaleAndFillsTheImage) {
  test::Random random(1);
  for (int round = 0; round < 90; ++round) {
    const double unit = std::pow(10, random.real(-6, 6));
    std::vector<std::string> overrides = {fmt::format("/output/width={}", 256 << round % 3)};
    if (round % 4 == 0) overrides.emplace_back("/camera/type=orthographic");
    for (int i = 0; i < 3; ++i) {
      const glm::dvec3 place{random.real(97, 103), random.real(-3, 3), random.real(-3, 3)};
      overrides.push_back(
          fmt::format(R"(/objects/-={{"mesh": "m", "scale": {}, "translation": [{}, {}, {}]}})",
                      unit, unit * place.x, unit * place.y, unit * place.z));
    }
    const SceneData scene = scene_from(R"({"meshes": {"m": {"shape": "cube"}}})", overrides);
    Box seen;
    for (const Object& object : scene.objects) {
      for (const glm::vec3& position : object.mesh->positions) {
        const glm::dvec3 point =
            project(scene.view, object.world_from_mesh * glm::dvec4(position, 1)) /
            glm::dvec3(scene.output.width, scene.output.height, 1);
        seen = {glm::min(seen.min, point), glm::max(seen.max, point)};
      }
    }
    EXPECT_GT(std::min({seen.min.x, seen.min.y, seen.min.z}), 0) << round;
    EXPECT_LT(std::max({seen.max.x, seen.max.y, seen.max.z}), 1) << round;
    EXPECT_GT(std::max(seen.size().x, seen.size().y), 0.85) << round;
  }
}

TEST(Cameras, AFlatSceneIsSeenFaceOnAndNonFiniteVerticesAreLeftOut) {
  const SceneData scene = scene_from(R"({"objects": [{"mesh": "m"}], "meshes": {"m":
      {"topology": "points", "positions": [[1, 1, 0], [3, 3, 0], [1e39, 0, 0]]}}})");
  EXPECT_CLOSE(glm::dvec2(scene.view.eye), glm::dvec2(2, 2));
  EXPECT_GT(scene.view.eye.z, 0);
  EXPECT_CLOSE(bounding_sphere(scene).center, glm::dvec3(2, 2, 0));
  EXPECT_DOUBLE_EQ(bounding_sphere(scene).radius, std::sqrt(2.0));
}

TEST(Cameras, AModelsCameraAndLightMoveWithIt) {
  const test::ScratchFolder folder;
  const auto path =
      folder.write("m.gltf", R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1]}],
    "extensionsUsed": ["KHR_lights_punctual"],
    "extensions": {"KHR_lights_punctual": {"lights": [{"type": "point"}]}},
    "cameras": [{"type": "perspective", "perspective": {"yfov": 1.5707963267948966, "znear": 1}},
                {"name": "side", "type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2, "znear": 1, "zfar": 9}}],
    "nodes": [{"camera": 0, "translation": [0, 0, 5], "scale": [3, 3, 3]},
              {"camera": 1, "translation": [0, 0, 5], "extensions": {"KHR_lights_punctual": {"light": 0}}}]})");
  AssetCache assets;
  const SceneData bare = load_scene(path, {}, assets);
  EXPECT_CLOSE(project(bare.view, {-2, 2, 3}), glm::dvec3(0, 0, 0.5));  // Infinitely far.
  EXPECT_EQ(bare.lights.size(), 1);

  const SceneData moved = load_scene(
      path,
      {.overrides = {"/camera/name=side", "/objects/0/scale=2", "/objects/0/translation=[7,0,0]"}},
      assets);
  EXPECT_CLOSE(project(moved.view, {7 + 4, -4, 0}), glm::dvec3(512, 512, 0.5));
  EXPECT_CLOSE(moved.lights.at(0).position, glm::dvec3(7, 0, 10));
}

TEST(ShadowViews, JustHoldTheBoundsOrTheCone) {
  const BoundingSphere bounds{{1, 0, 0}, 2};
  Light light{.position = {1, 5, 0}, .direction = {0, -1, 0}, .shadow = Shadow{.size = 100}};
  const View sun = shadow_view(light, bounds);
  EXPECT_CLOSE(project(sun, {1, 2, 0}), glm::dvec3(50, 50, 0));
  EXPECT_CLOSE(project(sun, {3, -2, 2}), glm::dvec3(100, 100, 1));
  light.type = LightType::spot;
  const View spot = shadow_view(light, bounds);
  EXPECT_CLOSE(project(spot, {1 - 3, 2, 0}), glm::dvec3(0, 50, 0));
  EXPECT_CLOSE(project(spot, {1, -2, 7}), glm::dvec3(50, 100, 1));
}

}  // namespace
}  // namespace graycard
