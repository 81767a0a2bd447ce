// Value noise, from a hash of integers or from the fraction of a sine.

highp float hash(highp vec2 cell) {
#ifdef SINE_NOISE
  return fract(sin(dot(cell, vec2(12.9898, 78.233))) * 43758.5453);
#else
  uvec2 q = uvec2(ivec2(cell) + 32768);
  uint h = q.x * 747796405u + q.y * 2891336453u;
  h = (h ^ (h >> 15)) * 2246822519u;
  h ^= h >> 13;
  return float(h >> 8) / 16777216.0;
#endif
}

float value_noise(highp vec2 p) {
  highp vec2 cell = floor(p);
  vec2 f = fract(p);
  f = f * f * (3.0 - 2.0 * f);
  return mix(mix(hash(cell), hash(cell + vec2(1.0, 0.0)), f.x),
             mix(hash(cell + vec2(0.0, 1.0)), hash(cell + 1.0), f.x), f.y);
}

float fractal_noise(highp vec2 p) {
  float sum = 0.0;
  float weight = 0.5;
  for (int octave = 0; octave < 3; ++octave) {
    sum += weight * value_noise(p);
    p = mat2(1.6, 1.2, -1.2, 1.6) * p;
    weight *= 0.5;
  }
  return sum;
}
