#version 450
// A strip of four vertices over the viewport, with a value and a w for each corner.
uniform vec4 corners[4] = vec4[](vec4(0), vec4(0), vec4(0), vec4(0));
uniform vec4 w = vec4(1);
out vec4 p;

void main() {
  gl_Position = vec4(gl_VertexID % 2 * 2 - 1, gl_VertexID / 2 * 2 - 1, 0, 1) * w[gl_VertexID];
  p = corners[gl_VertexID];
}
