// The sum over a scene's lights. EACH_LIGHT lists them as constants, so that no loop or branch is
// left, and no uniform to load: with uniforms, llvmpipe takes a sixth longer over a lit pixel.

const int DIRECTIONAL = 0;
const int POINT = 1;
const int SPOT = 2;

struct Light {
  int type;
  vec3 color;  // Times its intensity.
  highp vec3 position;
  vec3 direction;
  float range;  // 0 for none.
  float cos_inner;
  float cos_outer;
};

vec3 direct_light(Surface surface, Light light, out vec3 to_light) {
  to_light = -light.direction;
  float falloff = 1.0;
  if (light.type != DIRECTIONAL) {
    highp vec3 offset = light.position - surface.position;
    highp float distance2 = max(dot(offset, offset), 1e-36);
    highp float inverse_distance = inversesqrt(distance2);
    to_light = offset * inverse_distance;
    falloff = inverse_distance * inverse_distance;
    if (light.range > 0.0) {
      float reach = distance2 / (light.range * light.range);
      falloff *= clamp(1.0 - reach * reach, 0.0, 1.0);
    }
  }
  if (light.type == SPOT) {
    float inside = dot(-to_light, light.direction) - light.cos_outer;
    float t = clamp(inside / max(0.001, light.cos_inner - light.cos_outer), 0.0, 1.0);
    falloff *= t * t;
  }
  falloff *= max(dot(surface.normal, to_light), 0.0);
  return light.color * falloff * reflectance(surface, to_light);
}

#if SHADOW_COUNT > 0
struct Shadow {
  highp mat4 texel_from_world;
  highp vec4 scales;  // The bias in world units, then 1 / size.
};
uniform Shadow u_shadows[SHADOW_COUNT];
uniform highp sampler2DShadow u_shadow_maps[SHADOW_COUNT];

float lit_share(highp sampler2DShadow map, Shadow shadow, int taps, highp vec3 position,
                vec3 to_light) {
  highp vec4 projected =
      shadow.texel_from_world * vec4(position + to_light * shadow.scales.x, 1.0);
  highp vec3 center = projected.xyz / projected.w;
  highp vec2 corner = center.xy - 0.5 * float(taps - 1);
  float sum = 0.0;
  for (int i = 0; i < taps * taps; ++i) {
    highp vec2 uv = (corner + vec2(i % taps, i / taps)) * shadow.scales.y;
    sum += textureLod(map, vec3(uv, min(center.z, 1.0)), 0.0);
  }
  return projected.w > 0.0 ? sum / float(taps * taps) : 1.0;
}
#endif

#if PBR && ENVIRONMENT
#include "environment.glsl"

uniform sampler2D u_environment_diffuse;
uniform sampler2D u_environment_specular;
uniform sampler2D u_specular_albedo;

// The split sum of Karis, "Real Shading in Unreal Engine 4" (2013).
vec3 image_based_light(Surface surface) {
  float n_v = clamp(dot(surface.normal, surface.to_viewer), 0.0, 1.0);
  vec2 albedo = textureLod(u_specular_albedo, vec2(n_v, surface.roughness), 0.0).rg;
  vec3 diffuse = environment_light(u_environment_diffuse, surface.normal, 0.0);
  vec3 specular = environment_light(u_environment_specular,
                                    reflect(-surface.to_viewer, surface.normal),
                                    surface.roughness * u_environment.w);
  vec3 dielectric = mix(surface.base * diffuse, specular, 0.04 * albedo.x + albedo.y);
  return mix(dielectric, specular * (surface.base * albedo.x + albedo.y), surface.metallic);
}
#endif

#define LIGHT(light) sum += direct_light(surface, light, to_light);

#define SHADOWED_LIGHT(light, i, taps)                 \
  unshadowed = direct_light(surface, light, to_light); \
  sum += unshadowed * lit_share(u_shadow_maps[i], u_shadows[i], taps, surface.position, to_light);

vec3 reflected_light(Surface surface) {
  vec3 sum = surface.base * surface.ambient;
#if PBR && ENVIRONMENT
  sum += image_based_light(surface);
#endif
  sum *= surface.occlusion;
  vec3 to_light;
  vec3 unshadowed;
  EACH_LIGHT
  return sum;
}
