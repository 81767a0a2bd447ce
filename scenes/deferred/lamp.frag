#version 450
// The light of the lamp, with its shadows, and of the night sky.
#include "lighting.glsl"

uniform samplerCubeShadow shadow;
out vec4 color;

const vec3 sky = vec3(0.035, 0.055, 0.12), haze = vec3(0.006, 0.009, 0.022);

// The mean of four lookups, each of which compares four texels and filters the results.
float lamp_seen_from(Surface surface) {
  vec3 ray = surface.position + 0.04 * surface.normal - lamp;
  float ahead = max(abs(ray.x), max(abs(ray.y), abs(ray.z)));
  float own_depth = perspective(vec3(0, 0, ahead)).z / ahead;
  vec2 nudge = vec2(0.0015, -0.0015) * ahead;
  return (texture(shadow, vec4(ray + nudge.xxx, own_depth)) +
          texture(shadow, vec4(ray + nudge.xyy, own_depth)) +
          texture(shadow, vec4(ray + nudge.yxy, own_depth)) +
          texture(shadow, vec4(ray + nudge.yyx, own_depth))) / 4.0;
}

void main() {
  Surface surface = surface_here();
  vec3 light = lamp_intensity * reflected(surface, lamp) * lamp_seen_from(surface);
  light += sky * surface.color * (0.75 + 0.25 * surface.normal.y);
  color = vec4(mix(light, haze, smoothstep(5.0, 15.0, length(surface.position))), 1);
}
