target_sources(graycard PRIVATE
  case_result.cpp
  pictures.cpp
  read_cases.cpp
  results.cpp
  run.cpp
  run_case.cpp
  suite.cpp
  suite_files.cpp
)
