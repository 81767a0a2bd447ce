// A box with rounded edges, made of triangles from the vertex's number alone. Each of its six sides
// is a grid of 9 x 9 cells: the middle one is flat, and the others bend away from it.

const ivec2 cell_corners[6] =
    ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(1, 1), ivec2(0, 0), ivec2(1, 1), ivec2(0, 1));

// From the top side to any of the six.
vec3 onto_side(vec3 v, int side) {
  if (side >= 3) v = vec3(v.y, v.x, -v.z);
  return side % 3 == 0 ? v : side % 3 == 1 ? v.yzx : v.zxy;
}

vec3 box_vertex(vec3 half_size, float radius, out vec3 normal) {
  int cell = gl_VertexID / 6, side = cell / 81;
  vec2 grid = vec2(ivec2(cell % 9, cell / 9 % 9) + cell_corners[gl_VertexID % 6]) - 4.5;
  vec2 corner = sign(grid);
  normal = normalize(onto_side(vec3((grid - 0.5 * corner) / 4.0, 1), side));
  return onto_side(vec3(corner, 1), side) * (half_size - radius) + radius * normal;
}
