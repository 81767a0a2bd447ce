#version 300 es
// A lit surface.

#include "precision.glsl"
#include "surface.glsl"
#include "lighting.glsl"
#include "display.glsl"

uniform float opacity;

out vec4 o_color;

void main() {
  highp vec2 uv = surface_uv(normalize(camera_position - v_world));
  vec3 color = lit(tint * pattern(uv), finish, surface_normal(uv), v_world);
  cut_out();
  o_color = vec4(dithered(tone_mapped(color)), opacity);
}
