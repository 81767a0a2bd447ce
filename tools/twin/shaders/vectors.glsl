const float PI = 3.14159265358979;

// Unlike normalize, it takes zero to zero.
vec3 unit(highp vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }
