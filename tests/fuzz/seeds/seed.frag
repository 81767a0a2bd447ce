#version 450
centroid in vec2 st;
flat in int kind;
noperspective in float along;
struct Lamp { vec3 tint; bool on; };
layout(std430) readonly buffer Lamps { Lamp lamps[]; };
uniform sampler2D images[2];
uniform samplerCubeShadow shadow;
layout(location = 0) out vec4 color;

float search(inout float weights[20], float x) {
  for (int i = 0; i < 20; ++i) {
    weights[i] += x;
    switch (i + kind) {
      case 3: x *= 2.0;
      case 4: continue;
      case 9: return weights[kind];
    }
    if (x > 5.0) break;
  }
  return modf(x, weights[0]);
}

void main() {
  float weights[20];
  if (along < -1.0) discard;
  color = textureGradOffset(images[kind & 1], st, dFdx(st), fwidth(st), ivec2(1, -1));
  color += textureGather(images[0], interpolateAtOffset(st, vec2(0.25))) * texture(shadow, color);
  for (int i = 0; i < lamps.length(); ++i) color.rgb += lamps[i].on ? lamps[i].tint : vec3(0);
  color[kind] = search(weights, unpackHalf2x16(floatBitsToUint(gl_FragCoord.x)).y);
  gl_FragDepth = pow(along, 2.2);
}
