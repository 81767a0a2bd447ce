#version 300 es
in vec3 position;
in vec3 normal;
in vec2 uv;
uniform mat4 model, model_view_projection;
uniform mat3 normal_matrix;
uniform float ripple;
out vec3 world;
out vec3 world_normal;
out vec2 st;

void main() {
  vec4 moved = vec4(position + ripple * sin(14.0 * position.y) * normal, 1);
  world = (model * moved).xyz;
  world_normal = normal_matrix * normal;
  st = uv;
  gl_Position = model_view_projection * moved;
}
