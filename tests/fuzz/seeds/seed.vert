#version 450
in vec3 position;
in ivec2 bones;
layout(std140) uniform Pose { mat4 bone[2]; layout(row_major) mat3x2 skew; } pose;
uniform float size;
out vec2 st;
flat out int kind;
noperspective out float along;

void main() {
  st = pose.skew * position;
  kind = bitfieldExtract(bones.y, 1, 3) % 3;
  along = determinant(inverse(mat3(pose.bone[0])));
  gl_PointSize = size;
  gl_Position = pose.bone[bones.x] * vec4(position, 1);
}
