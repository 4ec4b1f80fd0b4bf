steadymatch_library(assignment
  SOURCES assignment.cc
  DEPS steadymatch_base)
