target_sources(graycard PRIVATE
  bound_program.cpp
  direct_light.cpp
  environment_light.cpp
  fragment_inputs.cpp
  fragment_program.cpp
  interpolate.cpp
  invocations.cpp
  lighting.cpp
  material_shader.cpp
  shader.cpp
  shading_trace.cpp
  surface.cpp
  varyings.cpp
  vertex_program.cpp
)
