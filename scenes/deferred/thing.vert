#version 450
// One of the things, as the camera sees it or, with FROM_LAMP, on a face of the shadow cube.
#include "stage.glsl"
#include "box.glsl"

in vec3 center;
in vec4 shape;  // Half of the size, and the radius of the edges.
uniform float swell = 0.0;

#ifdef FROM_LAMP
uniform int face;

// Right, down and ahead on each face, as every API lays out a cube.
const mat3 face_axes[6] = mat3[](
    mat3(0, 0, -1,  0, -1, 0,  1, 0, 0), mat3( 0, 0, 1,  0, -1, 0,  -1, 0, 0),
    mat3(1, 0,  0,  0,  0, 1,  0, 1, 0), mat3( 1, 0, 0,  0, 0, -1,  0, -1, 0),
    mat3(1, 0,  0,  0, -1, 0,  0, 0, 1), mat3(-1, 0, 0,  0, -1, 0,  0, 0, -1));
#else
in vec4 paint;
out vec3 world;
out vec3 normal;
flat out vec4 tint;
#endif

void main() {
  vec3 outward;
  vec3 position = center + box_vertex(shape.xyz + swell, shape.w + swell, outward);
#ifdef FROM_LAMP
  gl_Position = perspective((position - lamp) * face_axes[face]);
#else
  world = position;
  normal = outward;
  tint = paint;
  gl_Position = clip_from_world(position);
#endif
}
