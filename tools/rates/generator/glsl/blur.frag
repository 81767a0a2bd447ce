#version 300 es
// Nine texels of a Gaussian in five bilinear reads, of the light above a threshold.

#include "precision.glsl"

in vec2 v_uv;

uniform sampler2D source;
uniform vec2 stride;
uniform float threshold;

out vec4 o_color;

vec3 tap(float texels) { return max(texture(source, v_uv + texels * stride).rgb - threshold, 0.0); }

void main() {
  vec3 sum = 0.227 * tap(0.0) + 0.3162 * (tap(-1.3846) + tap(1.3846)) +
             0.0703 * (tap(-3.2308) + tap(3.2308));
  o_color = vec4(sum, 1.0);
}
