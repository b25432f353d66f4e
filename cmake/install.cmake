# What `cmake --install` puts in place, and the .deb that `./dev package` makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS revisit)
if(REVISIT_SERVER)
  install(TARGETS revisit-server revisit-worker)
  install(PROGRAMS deploy/revisit-start TYPE BIN)
  install(FILES deploy/systemd/revisit.service DESTINATION lib/systemd/system)
  install(DIRECTORY deploy/cluster deploy/grafana deploy/prometheus
    DESTINATION ${CMAKE_INSTALL_DATADIR}/revisit)
endif()
install(DIRECTORY proto/revisit/v1 DESTINATION ${CMAKE_INSTALL_DATADIR}/revisit/proto/revisit)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

# The SDK. Its headers keep the paths that they have here, below include/revisit.
set(sdk_headers ${CMAKE_INSTALL_INCLUDEDIR}/revisit)
foreach(folder algorithms/model client/sdk proto)
  file(GLOB headers CONFIGURE_DEPENDS ${folder}/*.h)
  list(FILTER headers EXCLUDE REGEX "/(connection|listed_scans)\\.h$")
  install(FILES ${headers} DESTINATION ${sdk_headers}/${folder})
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/generated/revisit/v1 DESTINATION ${sdk_headers}/revisit
  FILES_MATCHING PATTERN *.h)

# With AVX, Eigen would align a pose more strictly than these libraries do, and the two sides would
# disagree about every struct that holds one.
target_compile_definitions(revisit_model INTERFACE $<INSTALL_INTERFACE:EIGEN_MAX_ALIGN_BYTES=16>)
target_compile_features(revisit_model INTERFACE $<INSTALL_INTERFACE:cxx_std_20>)
foreach(name model proto sdk)
  set_target_properties(revisit_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS revisit_${name} EXPORT revisit INCLUDES DESTINATION ${sdk_headers})
endforeach()
add_library(revisit::sdk ALIAS revisit_sdk)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/revisit)
write_basic_package_version_file(revisit-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT revisit NAMESPACE revisit:: FILE revisit-targets.cmake DESTINATION ${config_folder})
install(FILES cmake/revisit-config.cmake ${PROJECT_BINARY_DIR}/revisit-config-version.cmake
  DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "revisit maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "tells a robot fleet what changed in a place")
set(CPACK_PACKAGE_DESCRIPTION "The server, the worker, the command, the C++ SDK and the .proto files.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openssl, passwd")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libeigen3-dev, libgrpc++-dev, libprotobuf-dev, pkgconf")
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA deploy/debian/*)
include(CPack)
