#version 450
// A bulb itself or, given a reach, the ball that its light fills.
#include "stage.glsl"
#include "box.glsl"

in vec4 ball;  // Its center and its radius.
in vec3 color;
uniform float reach = 0.0;
flat out vec4 source;
flat out vec4 tint;

void main() {
  float radius = max(ball.w, reach);
  vec3 normal;
  gl_Position = clip_from_world(ball.xyz + box_vertex(vec3(radius), radius, normal));
  source = vec4(ball.xyz, radius);
  tint = vec4(color, 1);
}
