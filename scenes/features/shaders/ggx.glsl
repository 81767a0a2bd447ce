// Lambert under a GGX highlight, times the cosine.
vec3 reflected(vec3 n, vec3 v, vec3 l, vec3 base, float roughness) {
  const float pi = 3.14159265;
  vec3 h = normalize(v + l);
  float a2 = pow(roughness, 4.0);
  float nl = max(dot(n, l), 0.0), nv = max(dot(n, v), 1e-3), nh = max(dot(n, h), 0.0);
  float d = nh * nh * (a2 - 1.0) + 1.0;
  float seen = 0.5 / (nl * sqrt(nv * nv * (1.0 - a2) + a2) + nv * sqrt(nl * nl * (1.0 - a2) + a2));
  float fresnel = 0.04 + 0.96 * pow(1.0 - clamp(dot(v, h), 0.0, 1.0), 5.0);
  return nl * mix(base / pi, vec3(a2 / (pi * d * d) * seen), fresnel);
}
