// The camera and the lamp. In clip space, y runs down and depth from 0 to 1.

layout(std140) uniform Stage {
  vec3 eye;
  vec3 target;
  vec3 lamp;
  vec3 lamp_intensity;
};

const float near = 0.5, far = 60.0;
const vec2 focal_length = 2.9 * vec2(9.0 / 16.0, 1.0);

// For a point so far to the right, down and ahead.
vec4 perspective(vec3 seen) {
  return vec4(seen.xy, (seen.z - near) * far / (far - near), seen.z);
}

// Right, down and ahead.
mat3 camera_axes() {
  vec3 ahead = normalize(target - eye);
  vec3 right = normalize(cross(ahead, vec3(0, 1, 0)));
  return mat3(right, cross(ahead, right), ahead);
}

vec4 clip_from_world(vec3 world) {
  return perspective((world - eye) * camera_axes() * vec3(focal_length, 1));
}

// `uv` runs from 0 to 1 over the image.
vec3 world_from_depth(vec2 uv, float depth) {
  float ahead = near * far / (far - depth * (far - near));
  return eye + camera_axes() * vec3((2.0 * uv - 1.0) / focal_length, 1) * ahead;
}
