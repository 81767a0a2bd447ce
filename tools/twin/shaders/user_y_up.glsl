// Precedes a user's fragment shader whose y runs up the picture, where the twin's runs down.

#define dFdy(value) (-dFdy(value))
#define dFdyFine(value) (-dFdyFine(value))
#define dFdyCoarse(value) (-dFdyCoarse(value))
#define gl_SamplePosition vec2(gl_SamplePosition.x, 1.0 - gl_SamplePosition.y)
#define interpolateAtOffset(value, offset) interpolateAtOffset(value, (offset) * vec2(1.0, -1.0))
