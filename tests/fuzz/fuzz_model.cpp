// The input is a glTF or GLB file, or else an OBJ file, then a line "#mtl", then input.mtl.
#include "harness.h"
#include "load/load.h"
#include "load/scene_files.h"

namespace graycard::fuzz {
namespace {

std::filesystem::path write_model(std::string_view input) {
  if (input.starts_with('{') || input.starts_with("glTF")) return write_input("input.gltf", input);
  const std::size_t split = std::min(input.find("\n#mtl\n"), input.size());
  write_input("input.mtl", input.substr(split));
  return write_input("input.obj", input.substr(0, split));
}

}  // namespace
}  // namespace graycard::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace graycard;
  const std::string_view input = fuzz::as_text(data, size);
  const std::filesystem::path file = fuzz::write_model(input);
  SceneSurvey().files_of(file, {});
  LoadOptions options;
  if (input.find("\"animations\"") != std::string_view::npos) {
    options.overrides = {"/objects/0/time=0.4"};
  }
  if (input.find("\"lamp\"") != std::string_view::npos) {
    options.overrides.insert(
        options.overrides.end(),
        {"/lights/0/intensity=2", "/materials/*/roughness=0.5", "/textures/*/anisotropy=4"});
  }
  fuzz::expect_success_or_error([&] {
    AssetCache assets;
    // The renderer trusts these without looking.
    for (const Object& object : load_scene(file, options, assets).objects) {
      for (const std::uint32_t index : object.mesh->indices) {
        if (index >= object.mesh->positions.size()) std::abort();
      }
    }
  });
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  return graycard::fuzz::mutate_text(data, size, room, seed);
}
