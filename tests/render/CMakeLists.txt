graycard_add_tests(render
  agreement_test.cpp
  buffers_test.cpp
  cases_test.cpp
  color_pipeline_test.cpp
  coverage_test.cpp
  frames_test.cpp
  lighting_test.cpp
  passes_test.cpp
  real_models_test.cpp
  same_bits_test.cpp
)
target_link_libraries(render_tests PRIVATE graycard_render_support)
