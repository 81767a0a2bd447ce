target_sources(graycard PRIVATE
  bounds.cpp
  camera.cpp
  displacement.cpp
  shader.cpp
  shadow_view.cpp
  shapes.cpp
)
