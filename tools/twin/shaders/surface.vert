// The vertex stage of every object. The linker drops the outputs that a material does not read.

#include "vectors.glsl"

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec4 a_tangent;
layout(location = 3) in vec2 a_uv0;
layout(location = 4) in vec2 a_uv1;
layout(location = 5) in vec4 a_color;

uniform mat4 u_to_clip;  // From the mesh, or with THROUGH_WORLD from the world.
uniform mat4 u_world_from_mesh;
uniform mat3 u_normal_matrix;
uniform float u_handedness;

out vec3 v_position;
out vec3 v_normal;
out vec4 v_tangent;
out vec2 v_uv0;
out vec2 v_uv1;
out vec4 v_color;

// The depth test `equal` needs the same depth from two materials' programs.
invariant gl_Position;

void main() {
  vec4 world = u_world_from_mesh * vec4(a_position, 1.0);
#if THROUGH_WORLD
  gl_Position = u_to_clip * world;
#else
  gl_Position = u_to_clip * vec4(a_position, 1.0);
#endif
#if !TRIANGLES
  gl_PointSize = 1.0;
#endif
  v_position = world.xyz;
  v_normal = unit(u_normal_matrix * a_normal);
  v_tangent = vec4(unit(mat3(u_world_from_mesh) * a_tangent.xyz), a_tangent.w * u_handedness);
  v_uv0 = a_uv0;
  v_uv1 = a_uv1;
  v_color = a_color;
}
