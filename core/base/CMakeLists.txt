steadymatch_library(base
  SOURCES faults.cc sha256.cc spelling.cc work.cc
  DEPS absl::core_headers
       absl::status absl::statusor absl::strings absl::str_format absl::cord absl::function_ref
       OpenSSL::Crypto Threads::Threads)
