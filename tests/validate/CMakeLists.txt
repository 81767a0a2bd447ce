graycard_add_tests(validate
  frame_range_test.cpp
  interface_test.cpp
  practice_test.cpp
  range_test.cpp
  second_look_test.cpp
  shader_range_test.cpp
)
target_link_libraries(validate_tests PRIVATE graycard_program_support graycard_render_support)

if(TARGET graycard_twin)
  target_sources(validate_tests PRIVATE driver_test.cpp)
  target_link_libraries(validate_tests PRIVATE graycard_twin)
endif()
