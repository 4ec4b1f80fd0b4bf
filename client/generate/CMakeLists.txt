steadymatch_library(generate SOURCES add_rules.cc generate.cc DEPS steadymatch_messages steadymatch_base)
