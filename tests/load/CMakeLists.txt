graycard_add_tests(load
  camera_test.cpp
  json_errors_test.cpp
  json_values_test.cpp
  schema_test.cpp
)
target_sources(graycard_test_support PRIVATE ../support/schema_check.cpp)
