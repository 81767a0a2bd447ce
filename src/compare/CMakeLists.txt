target_sources(graycard PRIVATE
  diff.cpp
  difference.cpp
  faults.cpp
  flip.cpp
  flip_color.cpp
  flip_filter.cpp
  heat_map.cpp
  image_faults.cpp
  image_hypothesis.cpp
  selection.cpp
)
