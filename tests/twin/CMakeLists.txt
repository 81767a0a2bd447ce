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
  practice_test.cpp
  recording_test.cpp
  shader_material_test.cpp
  ../support/schema_check.cpp
)
target_link_libraries(twin_tests PRIVATE
  graycard_twin graycard_program_support graycard_render_support)
target_compile_definitions(twin_tests PRIVATE GRAYCARD_TWIN_PROGRAM="$<TARGET_FILE:graycard-twin>")
add_dependencies(twin_tests graycard-twin)

find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME ErrorRates
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/error_rates_test.py)
  set_property(TEST ErrorRates PROPERTY ENVIRONMENT
               GRAYCARD_PROGRAM=$<TARGET_FILE:graycard_cli>
               GRAYCARD_TWIN_PROGRAM=$<TARGET_FILE:graycard-twin>
               PYTHONPATH=${graycard_SOURCE_DIR}/tools)
endif()
