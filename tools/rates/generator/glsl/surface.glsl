// A surface's color and normal, by one pattern and one source of normals.

#include "noise.glsl"

in highp vec3 v_world;
in highp vec3 v_local;
in vec3 v_normal;
in vec4 v_tangent;
in highp vec2 v_uv;

uniform vec3 tint;
uniform vec2 finish;  // Roughness and metalness.
uniform sampler2D color_map;
uniform sampler2D normal_map;
uniform sampler2D relief_map;

mat3 tangent_frame() {
  vec3 n = normalize(v_normal);
  vec3 t = normalize(v_tangent.xyz - n * dot(n, v_tangent.xyz));
  return mat3(t, cross(n, t) * v_tangent.w, n);
}

highp vec2 surface_uv(vec3 to_eye) {
#if defined(PARALLAX)
  vec3 ray = to_eye * tangent_frame();
  highp vec2 stride = 0.006 * ray.xy / max(ray.z, 0.25);
  highp vec2 dx = dFdx(v_uv);
  highp vec2 dy = dFdy(v_uv);
  highp vec2 uv = v_uv;
  for (int layer = 0; layer < 8; ++layer) {
    if (1.0 - textureGrad(relief_map, uv, dx, dy).r <= float(layer) / 8.0) break;
    uv -= stride;
  }
  return uv;
#elif defined(DEPENDENT_READ)
  return v_uv + 0.08 * (texture(relief_map, 0.5 * v_uv).rg - 0.5);
#else
  return v_uv;
#endif
}

vec3 pattern(highp vec2 uv) {
#if defined(TEXTURE) || defined(PARALLAX) || defined(DEPENDENT_READ)
  return texture(color_map, uv).rgb;
#elif defined(EXPLICIT_LEVEL)
  return textureLod(color_map, uv, 4.0 * finish.x).rgb;
#elif defined(TRIPLANAR)
  vec3 weights = pow(abs(normalize(v_normal)) + 0.001, vec3(4.0));
  return mat3(texture(color_map, v_local.yz).rgb, texture(color_map, v_local.zx).rgb,
              texture(color_map, v_local.xy).rgb) * weights / dot(weights, vec3(1.0));
#elif defined(GRID)
  highp vec2 cells = 4.0 * uv;
  highp vec2 pixels = abs(fract(cells - 0.5) - 0.5) / fwidth(cells);
  return vec3(mix(0.15, 1.0, min(min(pixels.x, pixels.y), 1.0)));
#elif defined(BRICKS)
  highp vec2 p = uv * vec2(2.0, 4.0);
  p.x += 0.5 * mod(floor(p.y), 2.0);
  vec2 inside = step(vec2(0.06, 0.12), fract(p));
  return mix(vec3(0.2), vec3(0.6 + 0.4 * hash(floor(p))), inside.x * inside.y);
#elif defined(CHECKER)
  return vec3(0.35 + 0.65 * mod(floor(3.0 * uv.x) + floor(3.0 * uv.y), 2.0));
#elif defined(INTEGER_NOISE) || defined(SINE_NOISE)
  return mix(vec3(0.15, 0.2, 0.25), vec3(1.1), fractal_noise(5.0 * uv));
#else
  return vec3(1.0);
#endif
}

vec3 surface_normal(highp vec2 uv) {
#if defined(FLAT_NORMALS)
  return normalize(cross(normalize(dFdx(v_world)), normalize(dFdy(v_world))));
#elif defined(TANGENT_NORMALS)
  vec3 n = tangent_frame() * (2.0 * texture(normal_map, uv).xyz - 1.0);
#elif defined(DERIVATIVE_NORMALS)
  highp vec3 n = normalize(v_normal);
  highp vec3 across_y = cross(dFdy(v_world), n);
  highp vec3 across_x = cross(n, dFdx(v_world));
  highp vec3 t = across_y * dFdx(v_uv.x) + across_x * dFdy(v_uv.x);
  highp vec3 b = across_y * dFdx(v_uv.y) + across_x * dFdy(v_uv.y);
  highp float scale = inversesqrt(max(max(dot(t, t), dot(b, b)), 1e-30));
  n = mat3(t * scale, b * scale, n) * (2.0 * texture(normal_map, uv).xyz - 1.0);
#else
  vec3 n = v_normal;
#endif
#ifndef FLAT_NORMALS
  return normalize(gl_FrontFacing ? n : -n);
#endif
}

// After the last texture read and derivative.
void cut_out() {
#ifdef DISCARD
  if (value_noise(9.0 * v_uv) < 0.35) discard;
#endif
}
