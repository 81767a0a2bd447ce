target_sources(graycard PRIVATE
  assemble.cpp
  bins.cpp
  clip.cpp
  clustered_mesh.cpp
  coverage.cpp
  edges.cpp
  fragments.cpp
  grid.cpp
  late_tests.cpp
  other_rules.cpp
  transform.cpp
)
