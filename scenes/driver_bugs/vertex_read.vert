#version 300 es
in vec3 position;
in vec2 uv;
uniform sampler2D source;
out vec4 shade;

void main() {
  shade = textureLod(source, uv, 0.0);
  gl_Position = vec4(position.xy, 0.0, 1.0);
}
