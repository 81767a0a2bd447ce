# Makes SPIR-V as other people's tools do, and runs shaders outside the renderer.
add_library(graycard_shader_support STATIC
  ../support/random_program.cpp
  ../support/shader_runs.cpp
  ../support/spirv_tools.cpp
)
graycard_compile_options(graycard_shader_support)
find_package(Threads REQUIRED)
foreach(package SPIRV-Tools SPIRV-Tools-opt SPIRV-Tools-link glslang)
  find_package(${package} REQUIRED)
endforeach()
target_link_libraries(graycard_shader_support
  PUBLIC graycard_oracle graycard_test_support
  PRIVATE glslang::SPIRV glslang::glslang glslang::glslang-default-resource-limits SPIRV-Tools-opt)

graycard_add_tests(program
  blocks_test.cpp
  exact_operations_test.cpp
  languages_test.cpp
  open_cases_test.cpp
  precision_test.cpp
  random_programs_test.cpp
  refusals_test.cpp
)
target_link_libraries(program_tests PRIVATE graycard_shader_support)
