// graycard-twin: draws a scene through OpenGL and saves the capture.

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "graycard/error.h"
#include "scene/scene_data.h"
#include "twin/drivers.h"
#include "twin/twin.h"

namespace graycard::twin {
namespace {

struct Arguments {
  std::string scene;
  std::string output;
  std::string size;
  std::string samples;
  std::vector<std::string> overrides;
  std::vector<std::string> faults;
  std::string driver;
  bool float_target = false;
  Practice practice;
};

LoadOptions load_options(const Arguments& arguments) {
  LoadOptions options{.overrides = arguments.overrides};
  if (!arguments.size.empty()) {
    const auto by = arguments.size.find_first_of("xX");
    if (by == std::string::npos) throw Error("--size", "not a size; write it as in 640x480");
    options.overrides.push_back("/output/width=" + arguments.size.substr(0, by));
    options.overrides.push_back("/output/height=" + arguments.size.substr(by + 1));
  }
  if (!arguments.samples.empty()) {
    options.overrides.push_back("/output/samples=" + arguments.samples);
  }
  return options;
}

void capture(const Arguments& arguments) {
  const Options options{.faults = faults_named(arguments.faults),
                        .float_target = arguments.float_target,
                        .practice = arguments.practice};
  if (!arguments.driver.empty()) use_driver(arguments.driver);
  const Scene scene = Scene::load(arguments.scene, load_options(arguments));
  for (const std::string& warning : scene.warnings()) fmt::print(stderr, "{}\n", warning);
  Renderer renderer(SceneAccess::data(scene), options);
  if (!arguments.driver.empty()) require_driver(arguments.driver, renderer.driver());
  Image image;
  renderer.render(image);
  write_image(arguments.output, image);
  fmt::print(stderr, "{}: drawn by {}\n", arguments.output, renderer.driver());
}

int run(int argc, char** argv) {
  Arguments arguments;
  CLI::App app(
      "Draws a graycard scene or recording through an OpenGL driver and saves the capture.");
  app.footer(fmt::format(
      "Faults:\n  {}\n\nExample:\n  graycard-twin scene.json -o capture.png --fault gamma_mipmaps",
      fmt::join(fault_names(), "\n  ")));
  app.add_option("SCENE", arguments.scene, "A JSON scene, a recording, or a glTF, GLB or OBJ model")
      ->required();
  app.add_option("-o,--output", arguments.output, "The image to write")->required();
  app.add_option("--size", arguments.size, "Override the scene's size")->type_name("WxH");
  app.add_option("--samples", arguments.samples, "Override its samples a pixel")->type_name("N");
  app.add_option("--set", arguments.overrides, "Override any key; repeatable")
      ->type_name("/json/pointer=value")
      ->allow_extra_args(false);
  app.add_option("--fault", arguments.faults, "Make this mistake; repeatable")
      ->type_name("NAME")
      ->allow_extra_args(false);
  app.add_flag("--float-target", arguments.float_target,
               "Draw into 32-bit floats where an engine would use 8 bits");
  app.add_option("--driver", arguments.driver,
                 fmt::format("Draw on one of {}", fmt::join(driver_names(), ", ")))
      ->type_name("NAME");
  Practice& practice = arguments.practice;
  app.add_flag("--driver-mips", practice.driver_mips, "Let the driver generate mips");
  app.add_flag("--depth24", practice.depth24, "Use a depth buffer of 24 normalized bits");
  app.add_flag("--float-matrices", practice.float_matrices,
               "Multiply matrices in floats, and transform through world space");
  app.add_flag("--mediump", practice.mediump, "Shade built-in materials in mediump");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  capture(arguments);
  return 0;
}

}  // namespace
}  // namespace graycard::twin

int main(int argc, char** argv) {
  try {
    return graycard::twin::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
