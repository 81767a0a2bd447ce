target_sources(graycard PRIVATE
  code_table.cpp
  curve.cpp
  pixel_format.cpp
  texel_format.cpp
)
