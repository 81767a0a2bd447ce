target_sources(graycard PRIVATE
  batch_bounds.cpp
  fragment_bounds.cpp
  legal_range.cpp
  output_bounds.cpp
  pixel_set.cpp
  probes.cpp
  profile.cpp
  range_renderer.cpp
  rasterizers.cpp
  sampling_errors.cpp
  shadow_bounds.cpp
  target.cpp
  tile_bounds.cpp
  visibility.cpp
)
