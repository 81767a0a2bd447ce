#version 300 es
// A mesh's vertex stage: one deformation or none, then one of the usual ways to clip space.

in vec3 position;
in vec3 normal;
in vec4 tangent;
in vec2 uv;

uniform mat4 model;
uniform mat4 view_projection;
uniform mat4 model_view_projection;
uniform mat3 normal_matrix;
uniform vec2 tiling;
uniform vec3 motion;  // Amplitude, frequency and time.

out vec3 v_world;
out vec3 v_local;
out vec3 v_normal;
out vec4 v_tangent;
out vec2 v_uv;

invariant gl_Position;

#if defined(SKINNING)
uniform mat4 bones[3];

void deform(inout vec3 p, inout vec3 n, inout vec3 t) {
  float along = clamp(p.y + 1.0, 0.0, 1.999);
  int first = int(along);
  float weight = smoothstep(0.0, 1.0, along - float(first));
  mat4 skin = (1.0 - weight) * bones[first] + weight * bones[first + 1];
  p = (skin * vec4(p, 1.0)).xyz;
  n = mat3(skin) * n;
  t = mat3(skin) * t;
}
#elif defined(WAVES)
void deform(inout vec3 p, inout vec3 n, inout vec3 t) {
  vec3 slope = vec3(0.0);
  float height = 0.0;
  for (int i = 1; i <= 3; ++i) {
    float octave = float(i);
    vec3 k = motion.y * octave * normalize(vec3(cos(2.4 * octave), 0.6, sin(2.4 * octave)));
    float phase = dot(k, p) + motion.z * sqrt(9.8 * length(k));
    height += motion.x / octave * sin(phase);
    slope += motion.x / octave * cos(phase) * k;
  }
  p += height * n;
  n -= slope - dot(slope, n) * n;
}
#elif defined(DISPLACEMENT)
uniform sampler2D height_map;

void deform(inout vec3 p, inout vec3 n, inout vec3 t) {
  p += 3.0 * motion.x * (textureLod(height_map, uv, 1.0).r - 0.5) * n;
}
#else
void deform(inout vec3 p, inout vec3 n, inout vec3 t) {}
#endif

void main() {
  vec3 p = position;
  vec3 n = normal;
  vec3 t = tangent.xyz;
  deform(p, n, t);
#ifdef INFLATE
  p += INFLATE * normal;
#endif
  vec4 world = model * vec4(p, 1.0);
  v_world = world.xyz;
  v_local = mat3(model) * position;
  v_normal = normalize(normal_matrix * n);
  v_tangent = vec4(normalize(mat3(model) * t), tangent.w);
  v_uv = uv * tiling;
#ifdef THROUGH_WORLD
  gl_Position = view_projection * world;
#else
  gl_Position = model_view_projection * vec4(p, 1.0);
#endif
}
