#version 300 es
// Lights what gbuffer.frag stored, at the position that the depth buffer gives.

#include "precision.glsl"
#include "lighting.glsl"

in vec2 v_uv;

uniform sampler2D albedo_image;
uniform sampler2D normal_image;
uniform sampler2D depth_image;
uniform mat3 ray_from_screen;
uniform vec2 near_far;

out vec4 o_color;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 albedo = texelFetch(albedo_image, pixel, 0);
  vec4 normal = texelFetch(normal_image, pixel, 0);
  float depth = texelFetch(depth_image, pixel, 0).r;
  float ahead = near_far.x * near_far.y / (near_far.y - depth * (near_far.y - near_far.x));
  vec3 world = camera_position + ahead * (ray_from_screen * vec3(2.0 * v_uv - 1.0, 1.0));
  vec3 color = lit(albedo.rgb, vec2(albedo.a, normal.a), normalize(2.0 * normal.xyz - 1.0), world);
  o_color = vec4(depth < 1.0 ? color : sky_color, 1.0);
}
