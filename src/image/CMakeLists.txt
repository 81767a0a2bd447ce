target_sources(graycard PRIVATE
  avif.cpp
  bcn/bc1_to_bc5.cpp
  bcn/bc6h.cpp
  bcn/bc7.cpp
  bcn/blocks.cpp
  bcn/partition.cpp
  bmp.cpp
  convert.cpp
  dds.cpp
  decode.cpp
  encode.cpp
  exr.cpp
  exr_layers.cpp
  format_numbers.cpp
  hash.cpp
  hdr.cpp
  image.cpp
  jpeg.cpp
  ktx2.cpp
  layers.cpp
  mip_files.cpp
  notation.cpp
  orient.cpp
  origin.cpp
  pfm.cpp
  png.cpp
  pnm_read.cpp
  pnm_write.cpp
  read_back.cpp
  resample.cpp
  shared_library.cpp
  source.cpp
  stb_read.cpp
  stb_write.cpp
  texture_format.cpp
  tga.cpp
  tiff.cpp
  tiff_page.cpp
  webp.cpp
)

# Debian's Imath package reports its absent Python bindings at length, as if that were an error.
set(CMAKE_MESSAGE_LOG_LEVEL WARNING)
find_package(OpenEXR REQUIRED)
# Debian 12 has no CMake package for these.
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)
target_include_directories(graycard SYSTEM PRIVATE
                           ${STB_INCLUDE_DIR} ${DEFLATE_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_link_libraries(graycard PRIVATE OpenEXR::OpenEXR ${DEFLATE_LIBRARY})

# These are loaded by the first file that needs them, so they are not linked. The build takes their
# headers, and the names of the libraries that go with those headers.
set(sonames "")
foreach(pair avif:avif/avif.h meshoptimizer:meshoptimizer.h tiff:tiffio.h webp:webp/decode.h
             webpdemux:webp/demux.h zstd:zstd.h)
  string(REGEX MATCH "(.*):(.*)" pair ${pair})
  set(library ${CMAKE_MATCH_1})
  string(TOUPPER ${library} name)
  find_path(GRAYCARD_${name}_INCLUDE_DIR ${CMAKE_MATCH_2} REQUIRED)
  find_library(GRAYCARD_${name}_LIBRARY lib${library}.so REQUIRED)
  target_include_directories(graycard SYSTEM PRIVATE ${GRAYCARD_${name}_INCLUDE_DIR})
  # The link leads to the soname, or to a file whose name starts with it.
  set(file ${GRAYCARD_${name}_LIBRARY})
  if(IS_SYMLINK ${file})
    file(READ_SYMLINK ${file} file)
  endif()
  string(REGEX MATCH "lib${library}\\.so(\\.[0-9a-z]+)?" soname ${file})
  list(APPEND sonames GRAYCARD_${name}_SONAME="${soname}")
  set_property(GLOBAL APPEND PROPERTY GRAYCARD_LOADED_LIBRARIES ${soname})
endforeach()
set_source_files_properties(shared_library.cpp TARGET_DIRECTORY graycard
                            PROPERTIES COMPILE_DEFINITIONS "${sonames}")
target_link_libraries(graycard PRIVATE ${CMAKE_DL_LIBS})

# stb is compiled in with internal linkage, and most of it goes unused. Its JPEG arithmetic
# overflows on corrupt files, which must give the same bits everywhere too.
set_source_files_properties(stb_read.cpp stb_write.cpp TARGET_DIRECTORY graycard
                            PROPERTIES COMPILE_OPTIONS "-Wno-unused-function;-fwrapv")
