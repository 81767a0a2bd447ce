#version 450
// Mixes in the bloom, and brings the light into the screen's range. The sRGB target encodes it.

in vec2 uv;
uniform sampler2D light;
uniform float bloom, exposure;
out vec4 color;

// A cubic B-spline over 4 x 4 texels, from four bilinear reads. One read would show its texels.
vec3 blurred(int level) {
  vec2 size = vec2(textureSize(light, 0) >> level);
  vec2 texel = uv * size - 0.5, f = fract(texel), g = 1.0 - f;
  vec2 w0 = g * g * g / 6.0, w3 = f * f * f / 6.0;
  vec2 right = w3 + 2.0 / 3.0 - g * g + 3.0 * w0;  // The weight of the last two texels.
  vec2 a = (texel - f + 0.5 - w0 / (1.0 - right)) / size;
  vec2 b = (texel - f + 1.5 + w3 / right) / size;
  return mix(mix(textureLod(light, a, level), textureLod(light, vec2(b.x, a.y), level), right.x),
             mix(textureLod(light, vec2(a.x, b.y), level), textureLod(light, b, level), right.x),
             right.y).rgb;
}

void main() {
  vec3 halo = vec3(0);
  for (int level = 2; level <= 6; ++level) halo += blurred(level) / 5.0;
  vec3 sharp = texelFetch(light, ivec2(gl_FragCoord.xy), 1).rgb;
  color = vec4(1.0 - exp(-exposure * mix(sharp, halo, bloom)), 1);
}
