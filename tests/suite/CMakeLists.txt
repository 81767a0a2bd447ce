graycard_add_tests(suite
  commands_test.cpp
  report_test.cpp
  suite_files_test.cpp
  suite_test.cpp
)
target_link_libraries(suite_tests PRIVATE graycard_program_support)

graycard_add_suite(${graycard_SOURCE_DIR}/reference_images/suite.json PREFIX ReferenceImages.)
