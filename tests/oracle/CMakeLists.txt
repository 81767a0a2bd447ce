# A library of its own, so that it is optimized where test programs are not.
add_library(graycard_oracle STATIC
  blend.cpp
  color.cpp
  draw.cpp
  framebuffer.cpp
  geometry.cpp
  image_set.cpp
  lighting.cpp
  oracle.cpp
  post.cpp
  program_draw.cpp
  raster.cpp
  recording.cpp
  sampling.cpp
  shader.cpp
  shader_material.cpp
  texels.cpp
  texture.cpp
  spirv/evaluator.cpp
  spirv/functions.cpp
  spirv/images.cpp
  spirv/memory.cpp
  spirv/module.cpp
  spirv/operations.cpp
)
graycard_compile_options(graycard_oracle)
target_include_directories(graycard_oracle PUBLIC ${graycard_SOURCE_DIR}/tests)
find_package(SPIRV-Headers REQUIRED)
target_link_libraries(graycard_oracle PUBLIC graycard_internal SPIRV-Headers::SPIRV-Headers)

# Random scenes, and comparisons of the two renderers.
add_library(graycard_render_support STATIC
  ../support/random_draws.cpp
  ../support/random_geometry.cpp
  ../support/random_images.cpp
  ../support/random_material.cpp
  ../support/random_recording.cpp
  ../support/random_scene.cpp
  ../support/random_text.cpp
  ../support/rendering.cpp
)
graycard_compile_options(graycard_render_support)
target_link_libraries(graycard_render_support PUBLIC graycard_oracle graycard_test_support)
