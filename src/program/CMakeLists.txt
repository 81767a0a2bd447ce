target_sources(graycard PRIVATE
  executor.cpp
  functions.cpp
  glsl.cpp
  glsl_sources.cpp
  graph.cpp
  nan_trace.cpp
  program.cpp
  scalar_ops.cpp
  scalar_steps.cpp
  schedule.cpp
  steps.cpp
  spirv/arithmetic.cpp
  spirv/check.cpp
  spirv/composites.cpp
  spirv/control_flow.cpp
  spirv/extended.cpp
  spirv/images.cpp
  spirv/interface.cpp
  spirv/memory.cpp
  spirv/module.cpp
  spirv/translator.cpp
  spirv/types.cpp
)

# glslang's package names the targets of these without looking for them.
find_package(Threads REQUIRED)
foreach(package SPIRV-Tools SPIRV-Tools-opt SPIRV-Tools-link SPIRV-Headers glslang)
  find_package(${package} REQUIRED)
endforeach()
target_link_libraries(graycard PRIVATE glslang::SPIRV glslang::glslang
                      glslang::glslang-default-resource-limits SPIRV-Tools-static
                      $<BUILD_INTERFACE:SPIRV-Headers::SPIRV-Headers>)
# glslang is built without the type information that this check of UBSan's would need to link.
set_source_files_properties(glsl.cpp TARGET_DIRECTORY graycard PROPERTIES COMPILE_OPTIONS
                            -fno-sanitize=vptr)
