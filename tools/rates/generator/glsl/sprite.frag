#version 300 es
// One color, or with SOFT a disc of it that fades out.

#include "precision.glsl"

in vec2 v_uv;

uniform vec4 paint;

out vec4 o_color;

void main() {
  o_color = paint;
#ifdef SOFT
  o_color.a *= 1.0 - smoothstep(0.1, 0.5, length(v_uv - 0.5));
#endif
#ifdef PREMULTIPLY
  o_color.rgb *= o_color.a;
#endif
}
