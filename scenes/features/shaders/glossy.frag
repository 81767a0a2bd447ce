#version 300 es
// A texture under LAMPS point lights. With FACETS, the normal comes from derivatives.
precision highp float;
#include "ggx.glsl"

struct Lamp {
  vec3 position;
  vec3 intensity;
};

in vec3 world;
in vec3 world_normal;
in vec2 st;
uniform Lamp lamps[LAMPS];
uniform sampler2D albedo;
uniform vec3 camera_position;
uniform float roughness;
out vec4 color;

void main() {
#if FACETS
  vec3 n = normalize(cross(dFdx(world), dFdy(world)));
#else
  vec3 n = normalize(world_normal);
#endif
  vec3 base = textureLod(albedo, st, 1.0).rgb, v = normalize(camera_position - world);
  vec3 sum = 0.04 * base;
  for (int i = 0; i < LAMPS; ++i) {
    vec3 to = lamps[i].position - world;
    sum += lamps[i].intensity / dot(to, to) * reflected(n, v, normalize(to), base, roughness);
  }
  color = vec4(sum / (1.0 + sum), 1);
}
