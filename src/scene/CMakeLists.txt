target_sources(graycard PRIVATE
  bounds.cpp
  camera.cpp
  displacement.cpp
  shadow_view.cpp
  shapes.cpp
)
