// The fragment stage of every object.

// What needs more than a half's precision is marked highp, as in an engine for phones.
#if MEDIUMP
precision mediump float;
precision mediump sampler2D;
#endif

#include "curves.glsl"
#include "material.glsl"
#include "output.glsl"
#if LIT
#include "vectors.glsl"
#include "surface.glsl"
#include "reflectance.glsl"
#include "lights.glsl"
#endif

void main() {
  vec4 base = base_color();
  vec3 color = base.rgb;
#if LIT
  color = reflected_light(surface_here(base.rgb));
#endif
#if EMISSIVE
  color += emitted_light();
#endif
  discard_if_masked(base.a);
  color = for_target(color);

  float alpha = BLENDS == 1 ? clamp(base.a, 0.0, 1.0) : 1.0;
#if STRAY_PREMULTIPLY
  color *= alpha;
#endif
#if MULTIPLY
  color = mix(vec3(1.0), TARGET_CLAMPS == 1 ? clamp(color, 0.0, 1.0) : color, alpha);
#endif
  o_color = vec4(color, alpha);
}
