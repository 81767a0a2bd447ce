#version 450
// What shines by itself.

flat in vec4 tint;
uniform float glow;
out vec4 color;

void main() { color = vec4(glow * tint.rgb, 1); }
