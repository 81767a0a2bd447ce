attribute vec3 a_position;
attribute vec2 a_texcoord;
uniform mat4 projection, view, model;
varying vec2 st;

void main() {
  st = a_texcoord;
  gl_Position = projection * view * model * vec4(a_position, 1.0);
}
