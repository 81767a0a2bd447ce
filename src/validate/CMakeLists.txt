target_sources(graycard PRIVATE
  looseness.cpp
  validate.cpp
)
