// Follows a user's vertex shader, in any version of GLSL, and brings it to the twin's clip space.

void main() {
#if TWIN_POINTS
  gl_PointSize = 1.0;
#endif
  twin_main();
#if TWIN_FLIP_Y
  gl_Position.y = -gl_Position.y;
#endif
#if TWIN_DEPTH_FROM_MINUS_ONE
  gl_Position.z = 0.5 * (gl_Position.z + gl_Position.w);
#endif
#ifdef TWIN_SHIFT
  gl_Position.xyz += TWIN_SHIFT * gl_Position.w;
#endif
}
