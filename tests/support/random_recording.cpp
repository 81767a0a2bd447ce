#include "support/random_recording.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/files.h"
#include "support/random_text.h"

namespace graycard::test {
namespace {

std::string random_shader_material(TextRandom& random) {
  return random.fill(
      "{'model': 'shader', 'vertex': 'material.vert', 'fragment': 'material.frag', 'defines': {"
      "'QUALIFIER': '@(smooth|smooth|flat|noperspective|centroid)', "
      "'TRANSFORM': '@(model_view_projection|view_projection * model|projection * view * model)', "
      "'COLOR': '@(texture(t, st.xy)|texture(t, st.zw * 3, 0.5)|textureLod(t, st.xy, st.z * 3)|"
      "textureGather(t, st.xy, @i(0,3))|texelFetch(t, ivec2(gl_FragCoord.xy) % 7, 0)|"
      "vec4(abs(turned), 1)|vec4(gl_FragCoord.xy / resolution, gl_FragCoord.zw)|"
      "vec4(0.5) + vec4(dFdx(st.x), dFdy(st.y), gl_FrontFacing, 0)|vec4(gl_SamplePosition, 1, "
      "1))', "
      "'EXTRA': '@(||if (int(gl_FragCoord.y) % 3 == 0) discard|gl_FragDepth = st.x)'}, "
      "'uniforms': {'t': 'noise', 'lamp': {'gain': [@r(0.5,1), @r(0.5,1), @r(0.5,1), @r(0.5,1)]}}, "
      "'alpha_mode': '@(opaque|opaque|mask|blend|premultiplied|additive|multiply)', "
      "'cull': '@(back|front|none)', @(||'depth_write': false,) @(|||'depth_test': 'greater',)}");
}

std::string random_shader_scene(TextRandom& random) {
  std::string text = random.fill(
      "{'output': {'width': @i(66,80), 'height': @i(30,45), 'samples': @(1|1|4|8), "
      "'background': [0.1, 0.2, 0.3, @(1|0.5)]},\n"
      "'camera': @({'type': '@(perspective|orthographic)', 'position': [@r(-1,1), @r(-1,1), 3]}|"
      "{'type': 'matrix', 'clip_space': '@(opengl|d3d|vulkan)', "
      "'view': [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, @r(-0.3,0.3), 0, -3, 1], "
      "'projection': [1.5, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1.5, -1, 0, 0, -3.2, 0]}),\n"
      "'color_pipeline': {@(||'decode_order': 'after_filter',) @(||'blending': 'encoded',) "
      "@(||'mipmaps': 'encoded',) @(|||'working_space': 'gamma')},\n"
      "'post': [@(||{'type': 'blur', 'sigma': 1})],\n"
      "'lights': [{'type': 'directional', 'direction': [0.2, 0.1, -1], 'shadow': {'size': 32}}],\n"
      "'textures': {'noise': {'wrap': '@(repeat|clamp|mirror)', 'anisotropy': @(1|4), "
      "@(|'color_space': 'linear',) 'pixels': [");
  text += random.list(5, "[" +
                             fmt::format("{0}, {0}, {0}, {0}, {0}, {0}",
                                         "[@i(0,255), @i(0,255), @i(0,255), @i(99,255)]") +
                             "]");
  text += "]}},\n'materials': {'plain': {}, ";
  for (int i = 0; i < 4; ++i)
    text += fmt::format("'m{}': {},\n", i, random_shader_material(random));
  text += "},\n'meshes': {'cube': {'shape': 'cube'}, 'loose': {'positions': [";
  text += random.list(12, "[@r(-2,2), @r(-2,2), @r(-1,1)]") + "], 'uvs': [";
  text += random.list(12, "[@r(0,1), @r(0,1)]") + "], 'colors': [";
  text += random.list(12, "[@r(0,1), @r(0,1), @r(0,1), @r(0.5,1)]");
  text += random.fill("], 'topology': '@(triangles|triangles|lines|points)'}},\n'objects': [");
  text += random.list(
      6,
      "{'mesh': '@(cube|loose)', 'material': '@(plain|m@i(0,3)|m@i(0,3)|m@i(0,3)|m@i(0,3))', "
      "'scale': [@(|-)@r(0.3,0.8), @r(0.3,0.8), @r(0.3,0.8)], "
      "'rotation': [@r(-1,1), @r(-1,1), @r(-1,1), 1], 'translation': [@r(-1,1), @r(-1,1), 0]}\n");
  return text + "]}\n";
}

}  // namespace

std::string random_frame_text(std::uint64_t seed, FrameKind kind) {
  TextRandom random(seed << 8 | static_cast<int>(kind));
  std::string text = kind == FrameKind::sampling    ? random_sampling(random)
                     : kind == FrameKind::transfers ? random_transfers(random)
                     : kind == FrameKind::materials ? random_shader_scene(random)
                                                    : random_draws(random, kind);
  std::replace(text.begin(), text.end(), '\'', '"');
  return text;
}

SceneData random_frame(std::uint64_t seed, FrameKind kind) {
  const ScratchFolder folder;
  std::filesystem::copy(source_folder() / "tests/cases/shaders", folder.path());
  return SceneAccess::data(Scene::load(folder.write(
      kind == FrameKind::materials ? "scene.json" : "frame.json", random_frame_text(seed, kind))));
}

}  // namespace graycard::test
