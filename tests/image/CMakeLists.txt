graycard_add_tests(image
  blocks_test.cpp
  decode_test.cpp
  encode_test.cpp
  library_formats_test.cpp
  pnm_test.cpp
  texture_files_test.cpp
  variants_test.cpp
)
# libpng is the independent decoder.
find_package(PNG REQUIRED)
target_link_libraries(image_tests PRIVATE graycard_program_support PNG::PNG)
# The OpenGL driver is the one for compressed and packed texels.
if(TARGET graycard_twin)
  target_sources(image_tests PRIVATE driver_test.cpp)
  target_link_libraries(image_tests PRIVATE graycard_twin)
endif()
