find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)
graycard_add_tests(models
  changes_test.cpp
  compression_test.cpp
  cost_test.cpp
  extensions_test.cpp
  gltf_errors_test.cpp
  gltf_file.cpp
  gltf_test.cpp
  obj_test.cpp
  samples_test.cpp
)
target_link_libraries(models_tests PRIVATE draco::draco meshoptimizer::meshoptimizer)
