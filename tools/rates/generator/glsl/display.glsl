// From light to what a display can show: tone mapping and dither.

vec3 tone_mapped(vec3 c) {
#if defined(REINHARD)
  return 1.4 * c / (1.0 + c);
#elif defined(FILMIC)
  c = min(0.8 * c, 60.0);
  return clamp(c * (2.51 * c + 0.03) / (c * (2.43 * c + 0.59) + 0.14), 0.0, 1.0);
#else
  return c;
#endif
}

vec3 dithered(vec3 c) {
#if defined(GRADIENT_DITHER)
  highp float noise = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
  return max(c + (noise - 0.5) / 255.0, 0.0);
#elif defined(ORDERED_DITHER)
  ivec2 p = ivec2(gl_FragCoord.xy) & 3;
  int mixed = p.x ^ p.y;
  int rank = (mixed & 1) << 3 | (p.y & 1) << 2 | (mixed & 2) | p.y >> 1;
  return max(c + (float(rank) - 7.5) / (16.0 * 255.0), 0.0);
#else
  return c;
#endif
}
