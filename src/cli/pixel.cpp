#include "cli/command.h"
#include "cli/console.h"
#include "cli/json_object.h"
#include "cli/scene_options.h"
#include "render/renderer.h"
#include "report/pixel_summary.h"

namespace graycard::cli {
namespace {

Exit run_pixel(const Arguments& arguments) {
  const Scene loaded = load_scene_argument(arguments);
  const SceneData& scene = SceneAccess::data(loaded);
  const auto x = static_cast<int>(arguments.find("X")->integer(0, scene.output.width - 1));
  const auto y = static_cast<int>(arguments.find("Y")->integer(0, scene.output.height - 1));
  Renderer renderer(scene, arguments.execution());
  const PixelHistory history = renderer.trace_pixel(x, y, arguments.execution());
  if (arguments.json()) {
    JsonObject result;
    add_pixel_json(result.json(), scene, history);
    result.print();
  } else {
    print(describe_pixel(scene, history));
  }
  return Exit::done;
}

}  // namespace

Command pixel_command() {
  return {"pixel",
          "Show how one pixel got its color: depth tests, texels, shading terms and blends",
          "graycard pixel scene.json 320 240",
          scene_options() + Options{{"X", "N", "The column, from 0 at the left"},
                                    {"Y", "N", "The row, from 0 at the top"}},
          run_pixel};
}

}  // namespace graycard::cli
