# The OpenGL twin. Without EGL and OpenGL it is left out, and so is all that links it.
option(GRAYCARD_BUILD_TWIN "Build the OpenGL twin where EGL and OpenGL are installed" ON)
if(NOT GRAYCARD_BUILD_TWIN)
  return()
endif()
find_path(GRAYCARD_EGL_HEADERS EGL/egl.h)
find_path(GRAYCARD_GL_HEADERS GL/glcorearb.h)
find_library(GRAYCARD_EGL_LIBRARY EGL)
# libglvnd's, whose functions serve OpenGL ES contexts too.
find_library(GRAYCARD_GL_LIBRARY OpenGL)
if(NOT (GRAYCARD_EGL_HEADERS AND GRAYCARD_GL_HEADERS AND
        GRAYCARD_EGL_LIBRARY AND GRAYCARD_GL_LIBRARY))
  message(STATUS "Leaving out the OpenGL twin; it needs libegl-dev, libgl-dev and libopengl-dev")
  return()
endif()

# Each shader becomes one {name, text} entry, so that the program needs no files beside it.
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})
set(entries "")
foreach(shader ${shaders})
  cmake_path(GET shader FILENAME name)
  file(READ ${shader} text)
  string(APPEND entries "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
file(CONFIGURE OUTPUT shader_files.inc CONTENT "@entries@" @ONLY)

add_library(graycard_twin STATIC
  context.cpp
  draw_list.cpp
  drivers.cpp
  faults.cpp
  fixed_state.cpp
  lighting.cpp
  material.cpp
  meshes.cpp
  program.cpp
  recording/draw.cpp
  recording/formats.cpp
  recording/images.cpp
  recording/replay.cpp
  recording/vertices.cpp
  scene_frame.cpp
  screen_passes.cpp
  shader_material.cpp
  target.cpp
  textures.cpp
  twin.cpp
  user_program.cpp
  user_uniforms.cpp
)
graycard_compile_options(graycard_twin)
target_include_directories(graycard_twin
  PUBLIC ${graycard_SOURCE_DIR}/tools
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR} ${GRAYCARD_EGL_HEADERS} ${GRAYCARD_GL_HEADERS})
target_link_libraries(graycard_twin
  PUBLIC graycard_internal
  PRIVATE ${GRAYCARD_EGL_LIBRARY} ${GRAYCARD_GL_LIBRARY} ${CMAKE_DL_LIBS})

add_executable(graycard-twin main.cpp)
graycard_compile_options(graycard-twin)
find_package(CLI11 REQUIRED)
target_link_libraries(graycard-twin PRIVATE graycard_twin CLI11::CLI11)
set_target_properties(graycard-twin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${graycard_BINARY_DIR})
# Optimizing the argument parser's templates would only slow the build.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
