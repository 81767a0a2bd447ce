#version 450
// Shows one way of reading an image.
uniform SAMPLER t;
in vec4 p;
out vec4 color;

vec4 widened(vec4 v) { return v; }
vec4 widened(vec3 v) { return vec4(v, 1); }
vec4 widened(vec2 v) { return vec4(v, 0, 1); }
vec4 widened(float v) { return vec4(v, 0, 0, 1); }

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  float l = p.w * 2 + 1;    // A layer or a level.
  float r = p.z / 2 + 0.5;  // A reference.
  color = widened(READ);
}
