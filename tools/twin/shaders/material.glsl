// A material's constants and textures. Each texture that it has comes as a macro, such as
// COLOR_MAP, that is a constant Map.

in highp vec2 v_uv0;
in highp vec2 v_uv1;
in vec4 v_color;

uniform vec4 u_color;
uniform vec4 u_emissive;
uniform vec4 u_specular;    // The color, then the shininess.
uniform vec4 u_surface;     // Metallic, roughness and the alpha cutoff.
uniform vec4 u_map_scales;  // Normal scale, occlusion strength and lightmap intensity.

// In the order of TextureRole.
layout(binding = 0) uniform sampler2D u_color_map;
layout(binding = 1) uniform sampler2D u_alpha_map;
layout(binding = 2) uniform sampler2D u_specular_map;
layout(binding = 3) uniform sampler2D u_metallic_roughness_map;
layout(binding = 4) uniform sampler2D u_emissive_map;
layout(binding = 5) uniform sampler2D u_normal_map;
layout(binding = 6) uniform sampler2D u_occlusion_map;
layout(binding = 7) uniform sampler2D u_light_map;

struct Map {
  int uv_set;
  highp mat3x2 uv_transform;
  float lod_bias;
  float curve_after_filter;
  bool stray_decode;  // The fault double_decode.
};

vec4 read_map(sampler2D image, Map map) {
  highp vec2 uv = map.uv_set == 0 ? v_uv0 : v_uv1;
  if (map.uv_transform != mat3x2(1.0)) uv = map.uv_transform * vec3(uv, 1.0);
  vec4 texel = map.lod_bias == 0.0 ? texture(image, uv) : texture(image, uv, map.lod_bias);
  texel.rgb = decode(map.curve_after_filter, texel.rgb);
  if (map.stray_decode) texel.rgb = decode(SRGB, texel.rgb);
  return texel;
}

vec4 base_color() {
  vec4 base = u_color;
#ifdef COLOR_MAP
  base *= read_map(u_color_map, COLOR_MAP);
#endif
#ifdef ALPHA_MAP
  base.a *= read_map(u_alpha_map, ALPHA_MAP).r;
#endif
#if VERTEX_COLORS
  base *= v_color;
#endif
  return base;
}

vec3 emitted_light() {
  vec3 light = u_emissive.rgb;
#ifdef EMISSIVE_MAP
  light *= read_map(u_emissive_map, EMISSIVE_MAP).rgb;
#endif
  return light;
}

// After the last texture read: derivatives are undefined once a neighbor is gone.
void discard_if_masked(float alpha) {
#if MASK
  if (alpha < u_surface.z) discard;
#endif
}
