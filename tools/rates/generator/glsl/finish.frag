#version 300 es
// A frame's last pass: glow, vignette, tone mapping, and the encode unless the target does it.

#include "precision.glsl"
#include "display.glsl"

in vec2 v_uv;

uniform sampler2D source;
uniform sampler2D glow;

out vec4 o_color;

void main() {
  vec3 color = textureLod(source, v_uv, 0.0).rgb;
#ifdef BLOOM
  color += BLOOM * texture(glow, v_uv).rgb;
#endif
#ifdef MIP_GLOW
  color = mix(color, 0.5 * (textureLod(source, v_uv, 2.0) + textureLod(source, v_uv, 3.5)).rgb,
              MIP_GLOW);
#endif
#ifdef VIGNETTE
  color *= 1.0 - VIGNETTE * dot(v_uv - 0.5, v_uv - 0.5);
#endif
  color = tone_mapped(color);
#ifdef SHADER_ENCODE
  color = pow(max(color, 0.0), vec3(1.0 / 2.2));
#endif
  o_color = vec4(dithered(color), 1.0);
}
