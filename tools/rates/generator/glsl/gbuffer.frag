#version 300 es
// A surface, stored for deferred.frag.

#include "precision.glsl"
#include "surface.glsl"

uniform highp vec3 camera_position;

layout(location = 0) out vec4 o_albedo;
layout(location = 1) out vec4 o_normal;

void main() {
  highp vec2 uv = surface_uv(normalize(camera_position - v_world));
  o_albedo = vec4(tint * pattern(uv), finish.x);
  o_normal = vec4(0.5 * surface_normal(uv) + 0.5, finish.y);
  cut_out();
}
