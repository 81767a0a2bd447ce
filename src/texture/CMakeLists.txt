target_sources(graycard PRIVATE
  cube_edges.cpp
  environment.cpp
  image_memory.cpp
  image_operands.cpp
  mip_chain.cpp
  sampler.cpp
  shader_images.cpp
  specular_albedo.cpp
  sphere_convolution.cpp
  sphere_resize.cpp
  texel_codec.cpp
  texel_rows.cpp
  texel_store.cpp
  view_texels.cpp
)
