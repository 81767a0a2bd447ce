// Reads back what surface.frag wrote at this pixel, and lights it.
#include "stage.glsl"

uniform sampler2D albedo, normals, depth;

struct Surface {
  vec3 position, normal, color;
  float roughness;
};

Surface surface_here() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 uv = gl_FragCoord.xy / vec2(textureSize(depth, 0));
  vec4 paint = texelFetch(albedo, pixel, 0);
  return Surface(world_from_depth(uv, texelFetch(depth, pixel, 0).r),
                 normalize(texelFetch(normals, pixel, 0).xyz - 0.5), paint.rgb, paint.a);
}

// The share of a point light's intensity that reaches the eye: Lambert, and a GGX highlight.
vec3 reflected(Surface surface, vec3 light) {
  vec3 to_light = light - surface.position;
  vec3 l = normalize(to_light), h = normalize(l + normalize(eye - surface.position));
  float a2 = pow(surface.roughness, 4.0), nh = dot(surface.normal, h), lh = dot(l, h);
  float lobe = nh * nh * (a2 - 1.0) + 1.0;
  float highlight = 0.04 * a2 / (lobe * lobe * 4.0 * max(lh * lh, 0.1));
  return (surface.color + highlight) / 3.14159265 * max(dot(surface.normal, l), 0.0) /
         dot(to_light, to_light);
}
