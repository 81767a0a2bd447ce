graycard_add_tests(frame
  formats_test.cpp
  pixel_test.cpp
  recording_test.cpp
  shader_material_test.cpp
  stranger_test.cpp
)
target_link_libraries(frame_tests PRIVATE graycard_program_support)
