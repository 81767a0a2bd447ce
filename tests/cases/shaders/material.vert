#version 330
// For random shader materials: every attribute, and every uniform that a scene supplies.
in vec3 position;
in vec3 normal;
in vec2 uv;
in vec2 uv2;
in vec4 color;
uniform mat4 model, view, projection, view_projection;
layout(row_major) uniform Transforms {
  mat4 model_view_projection;
  mat3 normal_matrix;
};
uniform vec3 camera_position;
out vec4 st;
out vec3 turned;
QUALIFIER out vec4 tint;

void main() {
  gl_Position = TRANSFORM * vec4(position, 1);
  st = vec4(uv, uv2);
  turned = normal_matrix * normal + camera_position / 10;
  tint = color;
}
