// A folder with a small scene and a small recording, which tests change as `--set` would.
#pragma once

#include <gmock/gmock.h>

#include "graycard/render.h"
#include "support/errors.h"
#include "support/images.h"
#include "support/in_folder.h"

namespace graycard::test {

class WithShaders : public InFolder {
 protected:
  using Changes = std::vector<std::string>;

  WithShaders() {
    write_shader("quad.vert", "in vec3 position; in vec2 uv; out vec2 st;",
                 "st = uv; gl_Position = vec4(position.xy, 0, 1);");
    folder.write("scene.json", R"({
      "output": {"width": 4, "height": 2, "background": [0, 0, 1]},
      "camera": {"position": [1, 2, 5], "target": [1, 2, 0], "fov_y": 90, "near": 1, "far": 3},
      "textures": {"pair": {"pixels": [[[0, 0, 0]], [[188, 188, 188]]], "mag_filter": "nearest",
                            "min_filter": "nearest", "mip_filter": "none"}},
      "materials": {"m": {"model": "shader", "vertex": "quad.vert", "fragment": "a.frag"}},
      "meshes": {"quad": {"shape": "quad"}},
      "objects": [{"mesh": "quad", "material": "m"}]
    })");

    write_shader("frame/cover.vert", "",
                 "gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1);");
    write_shader("frame/place.frag", "out vec4 color;", "color = vec4(gl_FragCoord.xy, 0, 1);");
    write_shader("frame/double.frag", "uniform sampler2D source; out vec4 color;",
                 "color = 2.0 * texelFetch(source, ivec2(gl_FragCoord.yx), 0);");
    folder.write("frame/frame.json", R"({
      "images": {"first": {"format": "r32g32b32a32_sfloat", "size": [2, 4]},
                 "second": {"format": "r16g16b16a16_sfloat", "size": [4, 2]}},
      "shaders": {"cover": "cover.vert", "place": "place.frag", "double": "double.frag"},
      "pipelines": {"cover": {"vertex": "cover", "count": 3}},
      "passes": [
        {"name": "places", "colors": ["first"], "draws": [{"pipeline": "cover", "fragment": "place"}]},
        {"name": "turned", "colors": ["second"],
         "draws": [{"pipeline": "cover", "fragment": "double", "uniforms": {"source": "first"}}]}],
      "output": "second"
    })");
  }

  /// The declarations are on line 2, and the body on line 4.
  void write_shader(const std::string& name, const std::string& declarations,
                    const std::string& body) const {
    folder.write(name, "#version 450\n" + declarations + "\nvoid main() {\n" + body + "\n}\n");
  }

  void write_fragment(const std::string& declarations, const std::string& body) const {
    write_shader("a.frag", "in vec2 st; out vec4 color; " + declarations, body);
  }

  Image light_of(const std::string& file, const Changes& changes = {}) const {
    return render(Scene::load(folder / file, {changes}), {PixelFormat::rgba32f});
  }

  std::string error_of_loading(const std::string& file, const Changes& changes = {}) const {
    return error_from([&] { Scene::load(folder / file, {changes}); });
  }
};

inline auto is_color(float r, float g, float b, float a = 1) {
  return testing::Pointwise(testing::FloatNear(1e-5F), std::array{r, g, b, a});
}

}  // namespace graycard::test
