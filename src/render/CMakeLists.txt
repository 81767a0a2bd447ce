target_sources(graycard PRIVATE
  buffer_shader.cpp
  color_tile.cpp
  frame_runner.cpp
  handling.cpp
  output.cpp
  pass_history.cpp
  pass_runner.cpp
  pixel_history.cpp
  plan.cpp
  plane_rows.cpp
  post.cpp
  renderer.cpp
  tile_io.cpp
  tile_renderer.cpp
  transfers.cpp
)
