if(NOT TARGET graycard_twin)
  return()
endif()

graycard_add_tests(twin
  agreement_test.cpp
  fault_test.cpp
  frame_schema_test.cpp
  frames/fragments.cpp
  frames/frame.cpp
  frames/geometry.cpp
  frames/sampling.cpp
  frames/transfers.cpp
  recording_test.cpp
  shader_material_test.cpp
  ../support/schema_check.cpp
)
target_link_libraries(twin_tests PRIVATE
  graycard_twin graycard_program_support graycard_render_support)
