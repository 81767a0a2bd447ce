// How much of the light that falls on a surface from one direction goes to the viewer.

#if PBR

// Appendix B of the glTF 2.0 specification.
vec3 reflectance(Surface surface, vec3 to_light) {
  vec3 halfway = unit(to_light + surface.to_viewer);
  float n_h = dot(surface.normal, halfway);
  float n_l = abs(dot(surface.normal, to_light));
  float n_v = abs(dot(surface.normal, surface.to_viewer));
  highp float alpha = surface.roughness * surface.roughness;
  highp float a2 = alpha * alpha;

  // The cross product is 1 - n_h^2 without the cancellation that would swamp a small alpha.
  vec3 sine = cross(surface.normal, halfway);
  highp float d = dot(sine, sine) + n_h * n_h * a2;
  highp float distribution = n_h > 0.0 ? a2 / (PI * d * d) : 0.0;
  highp float visibility = 0.5 / max(n_v * sqrt(a2 + (1.0 - a2) * n_l * n_l) +
                                     n_l * sqrt(a2 + (1.0 - a2) * n_v * n_v), 1e-20);
  float specular = distribution * visibility;
#if MEDIUMP
  specular = min(specular, 65504.0);  // The largest half.
#endif

  float m = 1.0 - abs(dot(surface.to_viewer, halfway));
  float fresnel = (m * m) * (m * m) * m;
  vec3 dielectric = mix(surface.base / PI, vec3(specular), 0.04 + 0.96 * fresnel);
  vec3 metal = specular * mix(surface.base, vec3(1.0), fresnel);
  return mix(dielectric, metal, surface.metallic);
}

#elif BLINN_PHONG

vec3 reflectance(Surface surface, vec3 to_light) {
  float n_h = max(dot(surface.normal, unit(to_light + surface.to_viewer)), 0.0);
  return surface.base + surface.specular * (u_specular.w == 0.0 ? 1.0 : pow(n_h, u_specular.w));
}

#else

vec3 reflectance(Surface surface, vec3 to_light) { return surface.base; }

#endif
