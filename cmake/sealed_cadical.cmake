# CaDiCaL takes every option from the environment, and with CADICAL_API_TRACE it writes a file and
# ends the process at the second solver. Its API cannot turn that off, and changing the environment
# would race with other threads. So the target gets a copy of CaDiCaL whose calls of getenv go to a
# function of core/exact/sat.cc that finds nothing. The rest of the program keeps the real getenv.
function(steadymatch_add_sealed_cadical target)
  if(NOT CaDiCaL_LIBRARY MATCHES "\\.a$")
    message(WARNING "${CaDiCaL_LIBRARY} is not a static library, so it will obey CADICAL_API_TRACE.")
    return()
  endif()
  set(object ${CMAKE_CURRENT_BINARY_DIR}/sealed_cadical.o)
  add_custom_command(OUTPUT ${object} DEPENDS ${CaDiCaL_LIBRARY}
    COMMAND ${CMAKE_LINKER} -r --whole-archive ${CaDiCaL_LIBRARY} -o ${object}
    COMMAND ${CMAKE_OBJCOPY} --redefine-sym getenv=steadymatch_empty_environment ${object})
  target_sources(${target} PRIVATE ${object})
endfunction()
