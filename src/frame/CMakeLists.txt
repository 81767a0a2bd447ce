target_sources(graycard PRIVATE
  frame.cpp
  lower_recording.cpp
  lower_scene.cpp
  prepared_assets.cpp
  prepared_scene.cpp
  shader_objects.cpp
)
