#version 450
#ifndef N
#define N 1
#endif
uniform sampler2D image;
uniform vec3 tints[N];
out vec3 color;
void main() { color = tints[N - 1] * texelFetch(image, ivec2(gl_FragCoord.xy), 0).rgb; }
