find_package(GTest REQUIRED)
include(GoogleTest)

add_library(graycard_test_support STATIC support/files.cpp)
graycard_compile_options(graycard_test_support)
target_include_directories(graycard_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(graycard_test_support PUBLIC graycard_internal GTest::gmock GTest::gtest)
set_source_files_properties(support/files.cpp PROPERTIES
                            COMPILE_DEFINITIONS GRAYCARD_SOURCE_DIR="${graycard_SOURCE_DIR}")

# For tests that run the program or other tools: support/program.h.
add_library(graycard_program_support STATIC support/program.cpp)
graycard_compile_options(graycard_program_support)
target_link_libraries(graycard_program_support PUBLIC graycard_test_support)
target_compile_definitions(graycard_program_support PRIVATE
                           GRAYCARD_PROGRAM="$<TARGET_FILE:graycard_cli>")
add_dependencies(graycard_program_support graycard_cli)

# graycard_add_tests(NAME FILE...) builds the program NAME_tests and registers its tests.
function(graycard_add_tests name)
  add_executable(${name}_tests ${ARGN})
  graycard_compile_options(${name}_tests)
  # Tests spend their time in the library; optimizing them would only slow the build.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE graycard_test_support GTest::gtest_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

add_subdirectory(core)
add_subdirectory(color)
add_subdirectory(texture)
add_subdirectory(post)
add_subdirectory(oracle)
add_subdirectory(program)
add_subdirectory(twin)
add_subdirectory(image)
add_subdirectory(cli)
add_subdirectory(compare)
add_subdirectory(models)
add_subdirectory(load)
add_subdirectory(suite)
add_subdirectory(render)
add_subdirectory(frame)
add_subdirectory(validate)
