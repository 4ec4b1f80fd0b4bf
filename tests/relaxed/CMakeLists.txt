steadymatch_test(assignment_test
  SOURCES assignment_test.cc dense_assignment_test.cc
  DEPS steadymatch_assignment)
