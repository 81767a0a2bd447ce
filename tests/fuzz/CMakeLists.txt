# The libFuzzer targets. With GRAYCARD_FUZZ on they are all that the build folder is good for.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "The fuzzers need Clang; configure with `cmake --preset fuzz`")
endif()

# Instrumented code is slow to compile, so the library shrinks to what the readers need.
get_target_property(sources graycard SOURCES)
list(FILTER sources INCLUDE REGEX
     "src/(core|color|image|program|scene|load)/|src/suite/(suite|read_cases)|src/range/profile")
list(FILTER sources EXCLUDE REGEX "src/image/(hash|mip_files|read_back|resample)")
set_target_properties(graycard PROPERTIES SOURCES "${sources}")
target_precompile_headers(graycard PRIVATE <algorithm> <array> <filesystem> <functional> <map>
                          <memory> <optional> <span> <string> <variant> <vector> <fmt/core.h>)
set_source_files_properties(${graycard_SOURCE_DIR}/src/image/stb_read.cpp
                            ${graycard_SOURCE_DIR}/src/image/stb_write.cpp
                            ${graycard_SOURCE_DIR}/src/program/steps.cpp
                            TARGET_DIRECTORY graycard PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(graycard PRIVATE ${sanitizers} -fsanitize=fuzzer-no-link)
target_link_options(graycard INTERFACE ${sanitizers} -fsanitize=fuzzer)

# With the other checks, the executor's kernel would take minutes to compile.
set_source_files_properties(${graycard_SOURCE_DIR}/src/program/steps.cpp TARGET_DIRECTORY graycard
                            PROPERTIES COMPILE_OPTIONS "-fno-sanitize=undefined,fuzzer-no-link;-fsanitize-address-outline-instrumentation")

# harness.cpp stands in front of the one function that turns a name in a file into a path.
set_source_files_properties(${graycard_SOURCE_DIR}/src/core/text.cpp TARGET_DIRECTORY graycard
                            PROPERTIES COMPILE_DEFINITIONS resolve_path=resolve_any_path)

add_library(graycard_fuzz_harness OBJECT harness.cpp)
graycard_compile_options(graycard_fuzz_harness)
target_link_libraries(graycard_fuzz_harness PUBLIC graycard_internal)

foreach(reader scene suite image model spirv)
  add_executable(fuzz_${reader} fuzz_${reader}.cpp)
  graycard_compile_options(fuzz_${reader})
  target_compile_options(fuzz_${reader} PRIVATE ${sanitizers})
  target_link_libraries(fuzz_${reader} PRIVATE graycard_fuzz_harness)
  set_target_properties(fuzz_${reader} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${graycard_BINARY_DIR})
endforeach()
target_compile_options(graycard_fuzz_harness PRIVATE ${sanitizers})
