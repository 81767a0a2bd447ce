// A blit that filters between the slices of a volume, which OpenGL's own cannot.

uniform highp sampler3D u_source;
uniform vec4 u_mapping;  // From the target's pixels to the source's texels: scale, then offset.
uniform vec4 u_depth;    // In slices, as x.
layout(location = 0) out vec4 o_color;

void main() {
  vec3 texels = vec3(gl_FragCoord.xy * u_mapping.xy + u_mapping.zw, u_depth.x);
  o_color = textureLod(u_source, texels / vec3(textureSize(u_source, 0)), 0.0);
}
