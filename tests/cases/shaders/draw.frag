#version 450
#extension GL_EXT_demote_to_helper_invocation : enable
// For random draws. Each OUT is FLOATS, SIGNED or UNSIGNED.
layout(location = 0) QUALIFIER in vec4 color;
layout(location = 1) flat in ivec4 numbers;

#define FLOATS(what) what(vec4, c)
#define SIGNED(what) what(ivec4, (n & ivec4(255, 255, 255, 3)) - ivec4(128, 128, 128, 2))
#define UNSIGNED(what) what(uvec4, uvec4(n & ivec4(255, 255, 255, 3)))
#define TYPE(type, value) type
#define VALUE(type, value) value

layout(location = 0) out OUT0(TYPE) first;
#if DUAL
layout(location = 0, index = 1) out vec4 second;
#else
layout(location = 1) out OUT1(TYPE) second;
layout(location = 2) out OUT2(TYPE) third;
#endif
#if EARLY
layout(early_fragment_tests) in;
#endif

void main() {
  ivec4 n = numbers + ivec4(gl_FragCoord.xyyx);
  vec4 c = COLOR;
  EXTRA;
  first = OUT0(VALUE);
  c = c.gbar;
#if DUAL
  second = c;
#elif SECOND
  second = OUT1(VALUE);
  third.rg = (OUT2(VALUE)).ba;
#else
  third = OUT2(VALUE);
#endif
}
