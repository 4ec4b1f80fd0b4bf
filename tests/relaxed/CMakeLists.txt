steadymatch_test(assignment_test
  SOURCES assignment_test.cc dense_assignment_test.cc
  DEPS steadymatch_assignment)

steadymatch_test(relaxed_test
  SOURCES improve_ties_test.cc relaxed_test.cc
  DEPS steadymatch_exhaustive steadymatch_relaxed)
