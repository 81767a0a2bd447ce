# find_package(graycard) gives graycard::graycard, graycard::cli and graycard_add_suite().
include(CMakeFindDependencyMacro)

# The library is static, so what it links to must be found too.
find_dependency(draco)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(OpenEXR)
find_dependency(TBB)
# glslang's package names the targets of the others without looking for them.
find_dependency(Threads)
find_dependency(SPIRV-Tools)
find_dependency(SPIRV-Tools-opt)
find_dependency(SPIRV-Tools-link)
find_dependency(glslang)

include("${CMAKE_CURRENT_LIST_DIR}/graycard-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/graycard_add_suite.cmake")
