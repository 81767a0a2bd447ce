#version 300 es
// Sphere tracing of a ring that melts into a ball, inside the box that is drawn.

#include "precision.glsl"
#include "lighting.glsl"
#include "display.glsl"

in vec3 v_world;

uniform mat4 model;
uniform mat4 view_projection;
uniform vec3 tint;
uniform vec2 finish;

out vec4 o_color;

float distance_to_shape(vec3 p) {
  float size = length(model[0].xyz);
  p /= size;
  float ring = length(vec2(length(p.xy) - 0.65, p.z)) - 0.2;
  float ball = length(p - vec3(0.25, 0.2, 0.1)) - 0.45;
  float share = clamp(0.5 + 2.5 * (ball - ring), 0.0, 1.0);
  return size * (mix(ball, ring, share) - 0.2 * share * (1.0 - share));
}

void main() {
  vec3 ray = normalize(v_world - camera_position);
  vec3 p = v_world - model[3].xyz;
  float gap = 1.0;
  for (int i = 0; i < STEPS && gap > 0.002 && gap < 3.0; ++i) {
    gap = distance_to_shape(p);
    p += gap * ray;
  }
  if (gap > 0.01) discard;

  const vec2 e = vec2(0.004, 0.0);
  vec3 n = normalize(vec3(distance_to_shape(p + e.xyy) - distance_to_shape(p - e.xyy),
                          distance_to_shape(p + e.yxy) - distance_to_shape(p - e.yxy),
                          distance_to_shape(p + e.yyx) - distance_to_shape(p - e.yyx)));
  vec3 world = p + model[3].xyz;
#ifdef FRAG_DEPTH
  vec4 clip = view_projection * vec4(world, 1.0);
  gl_FragDepth = 0.5 * clip.z / clip.w + 0.5;
#endif
  o_color = vec4(dithered(tone_mapped(lit(tint, finish, n, world))), 1.0);
}
