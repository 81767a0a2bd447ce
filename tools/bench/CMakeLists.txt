find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(graycard-kernels kernels.cpp)
  graycard_compile_options(graycard-kernels)
  target_link_libraries(graycard-kernels PRIVATE graycard_internal benchmark::benchmark)
  set_target_properties(graycard-kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${graycard_BINARY_DIR})
endif()

if(NOT TARGET graycard_twin)
  return()
endif()

add_executable(graycard-bench
  comparison.cpp
  main.cpp
  measure.cpp
  scaling.cpp
  validation.cpp
)
graycard_compile_options(graycard-bench)
find_package(CLI11 REQUIRED)
target_link_libraries(graycard-bench PRIVATE graycard_twin CLI11::CLI11)
set_target_properties(graycard-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${graycard_BINARY_DIR})
target_compile_definitions(graycard-bench PRIVATE
  GRAYCARD_WORKLOADS="${graycard_SOURCE_DIR}/scenes/bench"
  GRAYCARD_DATA="${graycard_SOURCE_DIR}/../shared"
  GRAYCARD_TWIN_PROGRAM="$<TARGET_FILE:graycard-twin>"
  GRAYCARD_PROGRAM="$<TARGET_FILE:graycard_cli>")
add_dependencies(graycard-bench graycard_cli graycard-twin)
# Optimizing the argument parser's templates would only slow the build.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
