#include "twin/drivers.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

#include "graycard/error.h"

namespace graycard::twin {
namespace {

void set_variable(const char* name, const char* value) { setenv(name, value, 1); }

/// These drivers lack parts of OpenGL 4.5 that the twin does not use, such as tessellation, and so
/// call themselves older. What it does use, it asks for by extension.
void claim_versions() {
  set_variable("MESA_GL_VERSION_OVERRIDE", "4.5");
  set_variable("MESA_GLSL_VERSION_OVERRIDE", "450");
  set_variable("MESA_GLES_VERSION_OVERRIDE", "3.1");
  set_variable("MESA_EXTENSION_OVERRIDE", "+GL_ARB_ES3_1_compatibility");
}

void choose_llvmpipe() { set_variable("GALLIUM_DRIVER", "llvmpipe"); }

void choose_softpipe() {
  set_variable("GALLIUM_DRIVER", "softpipe");
  claim_versions();
}

/// SwiftShader is a Vulkan driver, so Mesa's Zink translates for it.
void choose_swiftshader() {
  const char* given = std::getenv("GRAYCARD_SWIFTSHADER");
  const std::filesystem::path folder = given != nullptr ? given : "/usr/lib/chromium";
  const std::filesystem::path manifest = folder / "vk_swiftshader_icd.json";
  if (!std::filesystem::exists(manifest)) {
    throw Error(manifest.string(),
                "no such file; install chromium, or set GRAYCARD_SWIFTSHADER to its folder");
  }
  // Zink opens Vulkan's loader by this name, and then gets Chromium's. Without it, the system's.
  dlopen((folder / "libvulkan.so.1").c_str(), RTLD_NOW);
  set_variable("VK_DRIVER_FILES", manifest.c_str());
  set_variable("VK_ICD_FILENAMES", manifest.c_str());
  set_variable("GALLIUM_DRIVER", "zink");
  set_variable("MESA_LOADER_DRIVER_OVERRIDE", "zink");
  claim_versions();
}

struct NamedDriver {
  std::string_view name;
  std::string_view renderer;  ///< A part of its GL_RENDERER.
  void (*choose)();
};

constexpr std::array<NamedDriver, 3> named_drivers = {{
    {"llvmpipe", "llvmpipe", choose_llvmpipe},
    {"softpipe", "softpipe", choose_softpipe},
    {"swiftshader", "SwiftShader", choose_swiftshader},
}};

const NamedDriver& driver_named(std::string_view name) {
  const auto found = std::find_if(named_drivers.begin(), named_drivers.end(),
                                  [&](const NamedDriver& each) { return each.name == name; });
  if (found != named_drivers.end()) return *found;
  throw Error(fmt::format("unknown driver \"{}\"; use {}", name, fmt::join(driver_names(), ", ")));
}

}  // namespace

std::vector<std::string> driver_names() {
  std::vector<std::string> names;
  names.reserve(named_drivers.size());
  for (const NamedDriver& each : named_drivers) names.emplace_back(each.name);
  return names;
}

void use_driver(std::string_view name) {
  const NamedDriver& wanted = driver_named(name);
  set_variable("LIBGL_ALWAYS_SOFTWARE", "1");
  unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
  wanted.choose();
}

void require_driver(std::string_view name, std::string_view description) {
  if (description.find(driver_named(name).renderer) != std::string_view::npos) return;
  throw Error(fmt::format("EGL gives {} in place of {}; install libegl-mesa0 and libgl1-mesa-dri",
                          description, name));
}

}  // namespace graycard::twin
