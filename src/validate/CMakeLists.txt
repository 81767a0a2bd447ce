target_sources(graycard PRIVATE
  validate.cpp
)
