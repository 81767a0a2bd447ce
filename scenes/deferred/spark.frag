#version 450
// The light of one spark, which fades to nothing at its reach.
#include "lighting.glsl"

flat in vec4 source;  // Its position and its reach.
flat in vec4 tint;
out vec4 color;

void main() {
  Surface surface = surface_here();
  float fade = 1.0 - smoothstep(0.4, 0.95, distance(surface.position, source.xyz) / source.w);
  color = vec4(1.6 * tint.rgb * fade * reflected(surface, source.xyz), 1);
}
