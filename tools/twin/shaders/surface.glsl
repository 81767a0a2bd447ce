// All that lighting needs to know of the point being shaded.

in highp vec3 v_position;
in vec3 v_normal;
in vec4 v_tangent;

struct Surface {
  highp vec3 position;
  vec3 to_viewer;
  vec3 normal;
  vec3 base;
  vec3 specular;
  float metallic;
  float roughness;
  vec3 ambient;
  float occlusion;
};

vec3 shading_normal(vec3 to_viewer) {
#if NORMALS
  vec3 n = unit(v_normal);
#else
  vec3 n = unit(cross(unit(dFdx(v_position)), unit(dFdy(v_position))));
  if ((dot(n, to_viewer) < 0.0) == gl_FrontFacing) n = -n;  // Out of the front face.
#endif
#ifdef NORMAL_MAP
  vec3 t = unit(v_tangent.xyz - n * dot(n, v_tangent.xyz));
  vec3 b = cross(n, t) * (v_tangent.w < 0.0 ? -1.0 : 1.0);
  vec3 texel = 2.0 * read_map(u_normal_map, NORMAL_MAP).xyz - 1.0;
  n = unit(u_map_scales.x * (texel.x * t + texel.y * b) + texel.z * n);
#endif
#if TWO_SIDED
  if (!gl_FrontFacing) n = -n;
#endif
  return n;
}

Surface surface_here(vec3 base) {
  Surface surface;
  surface.position = v_position;
  surface.to_viewer = PARALLEL_VIEW == 1 ? EYE : unit(EYE - v_position);
  surface.normal = shading_normal(surface.to_viewer);
  surface.base = base;

  surface.specular = u_specular.rgb;
#ifdef SPECULAR_MAP
  surface.specular *= read_map(u_specular_map, SPECULAR_MAP).rgb;
#endif

  vec2 metallic_roughness = u_surface.xy;
#ifdef METALLIC_ROUGHNESS_MAP
  metallic_roughness *= read_map(u_metallic_roughness_map, METALLIC_ROUGHNESS_MAP).bg;
#endif
  surface.metallic = clamp(metallic_roughness.x, 0.0, 1.0);
  surface.roughness = clamp(metallic_roughness.y, 0.03, 1.0);

  surface.ambient = AMBIENT;
#ifdef LIGHT_MAP
  surface.ambient += u_map_scales.z * read_map(u_light_map, LIGHT_MAP).rgb;
#endif
  surface.occlusion = 1.0;
#ifdef OCCLUSION_MAP
  surface.occlusion = mix(1.0, read_map(u_occlusion_map, OCCLUSION_MAP).r, u_map_scales.y);
#endif
  return surface;
}
