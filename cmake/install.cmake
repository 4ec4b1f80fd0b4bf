# The install rules, in two components that are also the two Debian packages: "programs" and "dev".

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

if(STEADYMATCH_PROGRAMS)
  install(TARGETS steadymatch steadymatch-server COMPONENT programs)
  install(DIRECTORY proto/steadymatch DESTINATION ${CMAKE_INSTALL_DATADIR}/steadymatch/proto
          COMPONENT programs)
  install(FILES deploy/steadymatch.service DESTINATION lib/systemd/system COMPONENT programs)
endif()

set(libraries steadymatch_core steadymatch_client steadymatch_messages ${STEADYMATCH_CORE_TARGETS})
foreach(library ${libraries})
  string(REPLACE steadymatch_ "" name ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name})
endforeach()
install(TARGETS ${libraries} EXPORT steadymatch COMPONENT dev
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/steadymatch)
install(DIRECTORY core DESTINATION ${headers} COMPONENT dev FILES_MATCHING PATTERN *.h)
install(FILES client/client.h client/options.h DESTINATION ${headers}/client COMPONENT dev)
install(DIRECTORY ${STEADYMATCH_INCLUDE_DIR}/steadymatch/v1 DESTINATION ${headers} COMPONENT dev
        FILES_MATCHING PATTERN *.pb.h PATTERN *.grpc.pb.h EXCLUDE)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/steadymatch)
install(EXPORT steadymatch NAMESPACE steadymatch:: FILE steadymatch-targets.cmake
        DESTINATION ${config} COMPONENT dev)
write_basic_package_version_file(steadymatch-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/steadymatch-config.cmake cmake/FindCaDiCaL.cmake
              ${PROJECT_BINARY_DIR}/steadymatch-config-version.cmake
        DESTINATION ${config} COMPONENT dev)

install(FILES LICENSE NOTICE DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT programs)
# CaDiCaL and protozero are compiled into the programs, so their terms go with them.
install(FILES /usr/share/doc/libcadical-dev/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}
        RENAME copyright.cadical COMPONENT programs OPTIONAL)
install(FILES /usr/share/doc/libprotozero-dev/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}
        RENAME copyright.protozero COMPONENT programs OPTIONAL)
install(FILES LICENSE NOTICE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libsteadymatch-dev
        COMPONENT dev)
install(FILES /usr/share/doc/libcadical-dev/copyright
        DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libsteadymatch-dev
        RENAME copyright.cadical COMPONENT dev OPTIONAL)

# CPack's settings are global, so they belong to the outermost project.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The steadymatch authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_PROGRAMS_PACKAGE_NAME steadymatch)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PROGRAMS_DESCRIPTION "The server, the command, the protos and a systemd unit.")
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_CONTROL_EXTRA
    ${PROJECT_SOURCE_DIR}/deploy/debian/postinst ${PROJECT_SOURCE_DIR}/deploy/debian/prerm)

set(CPACK_DEBIAN_DEV_PACKAGE_NAME libsteadymatch-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_DESCRIPTION "Headers, static libraries and CMake files of the client and core.")
# The libraries' dependencies are the group "library" of the package list.
file(STRINGS deploy/packages.txt lines REGEX "^library ")
list(TRANSFORM lines REPLACE "^library " "")
string(REGEX REPLACE "[ ;]+" ", " CPACK_DEBIAN_DEV_PACKAGE_DEPENDS "${lines}")

include(CPack)
