# What other projects link: steadymatch::core and steadymatch::client, as when installed.

get_directory_property(core_folders DIRECTORY core SUBDIRECTORIES)
set(STEADYMATCH_CORE_TARGETS)
foreach(folder ${core_folders})
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  list(APPEND STEADYMATCH_CORE_TARGETS ${targets})
endforeach()

add_library(steadymatch_core INTERFACE)
target_link_libraries(steadymatch_core INTERFACE ${STEADYMATCH_CORE_TARGETS})

add_library(steadymatch::core ALIAS steadymatch_core)
add_library(steadymatch::client ALIAS steadymatch_client)
