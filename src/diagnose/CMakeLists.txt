target_sources(graycard PRIVATE
  diagnose.cpp
  fault_forms.cpp
  trial.cpp
)
