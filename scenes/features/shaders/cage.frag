// OpenGL ES 1.00: bands with gaps between them, whose insides have another color and show through.
precision highp float;
varying vec2 st;
uniform vec4 outside, inside;

void main() {
  if (fract(5.0 * st.y + 3.0 * st.x) < 0.45) discard;
  gl_FragColor = gl_FrontFacing ? outside : inside;
}
