#version 450
// Writes down what a surface is like, for the lights to read.

in vec3 world;
in vec3 normal;
flat in vec4 tint;
layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 packed_normal;

void main() {
  // The floor has tiles, with joints that are filtered over the pixel.
  vec2 to_joint = abs(fract(world.xz / 0.8) - 0.5);
  vec2 tile = smoothstep(0.0, 1.0, (to_joint - 0.012) / fwidth(world.xz / 0.8) + 0.5);
  float shade = world.y < 0.001 ? mix(0.45, 1.0, tile.x * tile.y) : 1.0;

  albedo = vec4(tint.rgb * shade, tint.a);
  packed_normal = vec4(0.5 + 0.5 * normalize(normal), 1);
}
