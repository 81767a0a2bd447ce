# Each folder adds its files and its own dependencies, and uses only the folders before it.
add_library(graycard STATIC)
add_library(graycard::graycard ALIAS graycard)
graycard_compile_options(graycard)
set_target_properties(graycard PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(graycard PRIVATE -fno-semantic-interposition)
target_include_directories(graycard PUBLIC $<BUILD_INTERFACE:${graycard_SOURCE_DIR}/include>)

# Used throughout, so tests and tools that include internal headers need them too.
find_package(fmt REQUIRED)
find_package(glm REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
# An installed graycard has no more need of those that are only headers.
set(graycard_common_libraries fmt::fmt $<BUILD_INTERFACE:glm::glm> hwy::hwy
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> TBB::tbb)
target_link_libraries(graycard PRIVATE ${graycard_common_libraries})

# The library with its internal headers' dependencies: for the program, the tests and the tools.
add_library(graycard_internal INTERFACE)
target_link_libraries(graycard_internal INTERFACE graycard ${graycard_common_libraries})
# Drops Highway's shared library, which is slow to load and of which we call nothing.
target_link_options(graycard_internal INTERFACE LINKER:--as-needed)

foreach(folder core color image program scene load texture raster shade frame render
               compare range diagnose validate suite report cli)
  add_subdirectory(${folder})
endforeach()
