#version 450
// For random shader materials.
in vec4 st;
in vec3 turned;
QUALIFIER in vec4 tint;
uniform sampler2D t;
uniform vec2 resolution;
uniform struct { vec4 gain; } lamp;
out vec4 color;

void main() {
  color = lamp.gain * tint * (COLOR);
  EXTRA;
}
