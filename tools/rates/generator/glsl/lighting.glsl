// A sun with or without a shadow map, a lamp and a sky, by one model of reflection.

uniform highp vec3 camera_position;
uniform vec3 to_sun;
uniform vec3 sun_color;
uniform highp vec3 lamp_position;
uniform vec3 lamp_color;
uniform vec3 sky_color;

// `finish` is roughness and metalness.
vec3 reflected(vec3 base, vec2 finish, vec3 n, vec3 v, vec3 l) {
  vec3 h = normalize(l + v);
  float n_l = max(dot(n, l), 0.0);
  float n_h = max(dot(n, h), 0.0);
#if defined(GGX)
  float n_v = max(dot(n, v), 1e-3);
  highp float a = finish.x * finish.x;
  highp float d = n_h * n_h * (a * a - 1.0) + 1.0;
  highp float lobe = a * a / max(d * d, 1e-12);
  highp float visibility = 0.5 / mix(2.0 * n_l * n_v, n_l + n_v, a);
  vec3 f0 = mix(vec3(0.04), base, finish.y);
  vec3 fresnel = f0 + (1.0 - f0) * pow(clamp(1.0 - dot(v, h), 0.0, 1.0), 5.0);
  float specular = min(lobe * visibility, 1000.0);
  return n_l * ((1.0 - fresnel) * (1.0 - finish.y) * base + specular * fresnel);
#elif defined(BLINN_PHONG)
  return n_l * (base + 0.4 * pow(n_h, exp2(9.0 - 7.0 * finish.x)));
#elif defined(TOON)
  return base * floor(3.0 * n_l + 0.5) / 3.0 + 0.3 * step(0.985, n_h) * step(0.01, n_l);
#else
  return n_l * base;
#endif
}

#ifdef SHADOW_TAPS
uniform sampler2DShadow shadow_map;
uniform highp mat4 sun_view_projection;

float sunlit_share(highp vec3 world) {
  highp vec3 place = 0.5 * (sun_view_projection * vec4(world, 1.0)).xyz + 0.5;
  highp vec2 texel = 1.0 / vec2(textureSize(shadow_map, 0));
  float sum = 0.0;
  for (int i = 0; i < SHADOW_TAPS * SHADOW_TAPS; ++i) {
    vec2 offset = vec2(i % SHADOW_TAPS, i / SHADOW_TAPS) - 0.5 * float(SHADOW_TAPS - 1);
    sum += texture(shadow_map, vec3(place.xy + offset * texel, place.z - 0.002));
  }
  bool is_outside = any(greaterThan(abs(place - 0.5), vec3(0.49)));
  return is_outside ? 1.0 : sum / float(SHADOW_TAPS * SHADOW_TAPS);
}
#else
float sunlit_share(highp vec3 world) { return 1.0; }
#endif

vec3 lit(vec3 base, vec2 finish, vec3 n, highp vec3 world) {
  highp vec3 to_eye = camera_position - world;
  highp vec3 to_lamp = lamp_position - world;
  vec3 v = normalize(to_eye);
  vec3 color = base * sky_color * (0.35 + 0.2 * n.y);
  color += sun_color * sunlit_share(world) * reflected(base, finish, n, v, to_sun);
  color += lamp_color / (1.0 + dot(to_lamp, to_lamp)) *
           reflected(base, finish, n, v, normalize(to_lamp));
#ifdef FOG
  color = mix(sky_color, color, exp(-FOG * length(to_eye)));
#endif
  return color;
}
