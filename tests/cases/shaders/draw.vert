#version 450
// For random draws. VERTEX and INSTANCE are OpenGL's or Vulkan's variables.
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 tint;
layout(location = 2) in vec2 shift;
layout(location = 3) in WHOLE whole;
layout(location = 0) out vec4 color;
layout(location = 1) flat out ivec4 numbers;
layout(std140, binding = 0) uniform Block { float size; };

void main() {
  gl_Position = position + vec4(shift * position.w, 0, 0);
  gl_PointSize = size * position.w;
  color = tint / max(1.0, max(max(abs(tint.r), abs(tint.g)), max(abs(tint.b), abs(tint.a))) / 1.5);
  numbers = ivec4(whole) + ivec4(VERTEX, INSTANCE, 0, 0);
}
