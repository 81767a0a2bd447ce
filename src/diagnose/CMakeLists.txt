target_sources(graycard PRIVATE
  blown_out_picture.cpp
  diagnose.cpp
  empty_picture.cpp
  fault_forms.cpp
  picture_warnings.cpp
  trial.cpp
)
