// Follows a shader material's fragment shader, in any version of GLSL, and treats its output as
// surface.frag treats a color. Every name has a prefix, since the user's macros reach here.

#if TWIN_CHANNELS < 4
layout(location = 0) out highp vec4 twin_output;
#else
#define twin_output TWIN_OUTPUT
#endif

// As in curves.glsl.
#undef SRGB
#undef LINEAR
#define SRGB 0.0
#define LINEAR 1.0

highp vec3 twin_encode(highp float twin_curve, highp vec3 twin_light) {
  if (twin_curve == LINEAR) return twin_light;
  highp vec3 twin_x = abs(twin_light);
  if (twin_curve != SRGB) return sign(twin_light) * pow(twin_x, vec3(1.0 / twin_curve));
  return sign(twin_light) * mix(1.055 * pow(twin_x, vec3(1.0 / 2.4)) - 0.055, 12.92 * twin_x,
                                step(twin_x, vec3(0.0031308)));
}

void main() {
  twin_output = vec4(0.0, 0.0, 0.0, 1.0);
  twin_main();
#if TWIN_CHANNELS == 1
  twin_output.r = TWIN_OUTPUT;
#elif TWIN_CHANNELS == 2
  twin_output.rg = TWIN_OUTPUT;
#elif TWIN_CHANNELS == 3
  twin_output.rgb = TWIN_OUTPUT;
#endif
#if TWIN_MASK
  if (twin_output.a < TWIN_ALPHA_CUTOFF) discard;
#endif

  highp vec3 twin_color = twin_output.rgb;
#if TWIN_STRAY_ENCODE
  twin_color = twin_encode(SRGB, twin_color);
#endif
  twin_color = twin_encode(TWIN_HELD_CURVE, twin_color);
  highp float twin_alpha = TWIN_BLENDS == 1 ? clamp(twin_output.a, 0.0, 1.0) : 1.0;
#if TWIN_STRAY_PREMULTIPLY
  twin_color *= twin_alpha;
#endif
#if TWIN_MULTIPLY
  if (TWIN_TARGET_CLAMPS == 1) twin_color = clamp(twin_color, 0.0, 1.0);
  twin_color = mix(vec3(1.0), twin_color, twin_alpha);
#endif
  twin_output = vec4(twin_color, twin_alpha);
}
