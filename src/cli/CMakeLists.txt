add_executable(graycard_cli
  arguments.cpp
  commands.cpp
  compare_options.cpp
  completion.cpp
  console.cpp
  convert.cpp
  diff.cpp
  heap.cpp
  image_options.cpp
  info.cpp
  interruption.cpp
  json_object.cpp
  main.cpp
  man_page.cpp
  merge.cpp
  mips.cpp
  no_optimizer.cpp
  own_fmt.cpp
  parser.cpp
  render.cpp
  pixel.cpp
  scene_options.cpp
  suite_output.cpp
  test.cpp
  validate.cpp
)
add_executable(graycard::cli ALIAS graycard_cli)
graycard_compile_options(graycard_cli)
set_target_properties(graycard_cli PROPERTIES OUTPUT_NAME graycard
                      RUNTIME_OUTPUT_DIRECTORY ${graycard_BINARY_DIR})

find_package(CLI11 REQUIRED)
target_link_libraries(graycard_cli PRIVATE graycard_internal CLI11::CLI11)
# Loading Draco's shared library would add over a millisecond to every run.
find_package(draco REQUIRED)
if(TARGET draco::draco_static)
  target_link_libraries(graycard_cli PRIVATE graycard draco::draco_static)
endif()
# Each shared library is a few more mappings, and one more place to look for every symbol.
cmake_path(REPLACE_FILENAME DEFLATE_LIBRARY libdeflate.a OUTPUT_VARIABLE static_deflate)
if(EXISTS ${static_deflate})
  target_link_libraries(graycard_cli PRIVATE graycard ${static_deflate})
endif()
set_source_files_properties(own_fmt.cpp PROPERTIES COMPILE_DEFINITIONS FMT_HEADER_ONLY)
# The loader searches the libraries in order. Nearly all of a start's look-ups end in these three.
set(CMAKE_MESSAGE_LOG_LEVEL WARNING)
find_package(OpenEXR REQUIRED)
target_link_options(graycard_cli PRIVATE LINKER:--push-state,--no-as-needed
                    $<TARGET_LINKER_FILE:OpenEXR::Iex> $<$<CXX_COMPILER_ID:GNU>:-lstdc++>
                    $<TARGET_LINKER_FILE:OpenEXR::OpenEXR> LINKER:--pop-state)
# These run for microseconds, and optimizing their libraries' templates would triple the build time.
set_source_files_properties(completion.cpp json_object.cpp man_page.cpp parser.cpp
                            PROPERTIES COMPILE_OPTIONS -O0)

if(NOT GRAYCARD_INSTALL AND NOT graycard_IS_TOP_LEVEL)
  set_target_properties(graycard_cli PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(GRAYCARD_INSTALL AND graycard_program_runs)
  set(manual ${graycard_BINARY_DIR}/manual)
  file(MAKE_DIRECTORY ${manual})
  foreach(kind man bash zsh fish)
    add_custom_command(TARGET graycard_cli POST_BUILD BYPRODUCTS ${manual}/${kind} VERBATIM
                       COMMAND graycard_cli --generate ${kind} > ${manual}/${kind})
  endforeach()
endif()
