target_sources(graycard PRIVATE
  buffer_view.cpp
  describe.cpp
  diff_summary.cpp
  html.cpp
  json.cpp
  junit.cpp
  text.cpp
  pixel_summary.cpp
  program_summary.cpp
  validate_summary.cpp
)

# The page's sources become strings in a header, which is made again whenever one of them changes.
foreach(source report.html report.css report.js pane.js picture.js viewer.js)
  string(MAKE_C_IDENTIFIER ${source} variable)
  file(READ page/${source} ${variable})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${source})
endforeach()
configure_file(page_sources.h.in ${CMAKE_CURRENT_BINARY_DIR}/generated/report/page_sources.h @ONLY)
set_source_files_properties(html.cpp TARGET_DIRECTORY graycard
                            PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)
