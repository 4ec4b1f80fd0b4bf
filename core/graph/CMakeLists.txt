steadymatch_library(assignment
  SOURCES assignment.cc assignment_auction.cc assignment_column.cc assignment_kernels.cc
          assignment_matrix.cc dense_assignment.cc
  DEPS steadymatch_base)

steadymatch_library(min_cut SOURCES min_cut.cc DEPS steadymatch_base)
