graycard_add_tests(cli
  everyday_files_test.cpp
  image_commands_test.cpp
  image_files_test.cpp
  limits_test.cpp
  manual_test.cpp
  overwrite_test.cpp
  picture_warnings_test.cpp
  pixel_test.cpp
  program_test.cpp
  render_test.cpp
)
target_link_libraries(cli_tests PRIVATE graycard_program_support)
