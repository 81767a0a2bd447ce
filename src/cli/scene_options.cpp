#include "cli/scene_options.h"

#include "cli/console.h"
#include "core/run_files.h"
#include "load/scene_files.h"

namespace graycard::cli {

Options scene_options() {
  return {
      {"SCENE", "", "A JSON scene, a recording, or a glTF, GLB or OBJ model"},
      {"--size", "WxH", "Override the scene's size"},
      {"--samples", "1|2|4|8|16", "Override the scene's samples a pixel"},
      {"--set", "/POINTER=VALUE", "Override any key, such as /camera/fov_y=60; repeatable",
       Occurs::repeated},
  };
}

LoadOptions read_load_options(const Arguments& arguments) {
  LoadOptions options;
  options.execution = arguments.execution();
  for (const Argument& change : arguments.all("--set")) options.overrides.push_back(change.text);
  if (const auto given = arguments.find("--size")) {
    const Size size = given->size();
    options.overrides.push_back("/output/width=" + std::to_string(size.width));
    options.overrides.push_back("/output/height=" + std::to_string(size.height));
  }
  if (const auto samples = arguments.find("--samples")) {
    samples->choice({"1", "2", "4", "8", "16"});
    options.overrides.push_back("/output/samples=" + samples->text);
  }
  return options;
}

Scene load_scene_argument(const Arguments& arguments) {
  const std::string file = arguments.text("SCENE");
  const LoadOptions options = read_load_options(arguments);
  declare_input(file, "the scene");
  // Loading records what it reads. This adds the roles, and the files that go unread.
  if (RunFiles* run = file_context().run; run != nullptr && run->replaces_files()) {
    for (const FileUse& use : SceneSurvey().files_of(file, options.overrides)) run->add_input(use);
  }
  Scene scene = Scene::load(file, options);
  print_warnings(scene.warnings());
  return scene;
}

}  // namespace graycard::cli
