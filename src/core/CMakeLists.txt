target_sources(graycard PRIVATE
  encoding_guess.cpp
  error.cpp
  execution.cpp
  file_identity.cpp
  files.cpp
  json_document.cpp
  json_strings.cpp
  json_value.cpp
  math.cpp
  run_files.cpp
  text.cpp
)
set_source_files_properties(execution.cpp TARGET_DIRECTORY graycard
                            PROPERTIES COMPILE_DEFINITIONS GRAYCARD_VERSION="${graycard_VERSION}")
