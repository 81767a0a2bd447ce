#include <gtest/gtest.h>

#include "load/json_scene.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/schema_check.h"

namespace graycard {
namespace {

TEST(SceneSchema, IsInStepWithTheLoader) {
  const test::ScratchFolder folder;
  write_image(folder / "a.png", Image(1, 1, PixelFormat::rgba8, Curve::srgb()));
  folder.write("a.gltf",
               R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [
    {"camera": 0, "mesh": 0, "extensions": {"KHR_lights_punctual": {"light": 0}}}],
    "extensions": {"KHR_lights_punctual": {"lights": [{"name": "a", "type": "spot", "spot": {}}]}},
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
    "accessors": [{"componentType": 5126, "type": "VEC3", "count": 3}],
    "materials": [{"name": "a", "emissiveTexture": {"index": 0}}],
    "textures": [{"name": "a", "source": 0}], "images": [{"uri": "a.png"}],
    "cameras": [{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}]})");
  std::vector<std::string> common = {"/textures/a/pixels=[[[0,0,0]]]", "/environment/file=a.png",
                                     "/lights/0/type=spot", "/objects/0/model=a.gltf"};
  for (const std::string role : {"color", "alpha", "specular", "metallic_roughness", "emissive",
                                 "normal", "displacement", "occlusion", "lightmap"}) {
    common.push_back("/materials/a/" + role + "_texture/texture=a");
    common.push_back("/objects/0/materials/a/" + role + "_texture/texture=a");
  }
  common.emplace_back("/objects/0/textures/a/pixels=[[[0,0,0]]]");
  std::string ramp = "/display/red=[";
  for (int i = 0; i < 256; ++i) ramp += "0,";
  ramp += "]";

  // Between them, these have a place for every key.
  const std::string triangle = R"(/meshes/a={"positions": [[0,0,0]], "indices": [0,0,0]})";
  const std::vector<std::vector<std::string>> variants = {
      {"/camera/type=perspective", "/post/0/type=bloom", triangle, ramp,
       "/display/green=" + ramp.substr(13), "/display/blue=" + ramp.substr(13)},
      {"/camera/type=orthographic", "/post/0/type=exposure", "/meshes/a/shape=quad"},
      {"/camera/type=matrix", "/post/0/type=tonemap"},
      {"/camera/type=model", R"(/textures/a={"file": "a.png"})",
       R"(/objects/0/textures/a={"file": "a.png"})"}};
  std::vector<test::Probe> probes;
  probes.reserve(variants.size());
  for (const std::vector<std::string>& variant : variants) {
    probes.emplace_back([&](const std::string& assignment) {
      std::vector<std::string> overrides = common;
      overrides.insert(overrides.end(), variant.begin(), variant.end());
      overrides.push_back(assignment);
      return test::error_from([&] { test::scene_from("{}", overrides, folder.path()); });
    });
  }
  test::expect_reader_matches_schema("scene.schema.json", probes);
}

}  // namespace
}  // namespace graycard
