steadymatch_library(base
  SOURCES faults.cc work.cc
  DEPS absl::status absl::statusor absl::strings absl::str_format absl::cord absl::function_ref
       Threads::Threads)
