# One test for each *_test.py. Debian's packages of gRPC are for Debian's Python.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
if(REVISIT_SANITIZE)
  list(REMOVE_ITEM scripts install_test.py)  # Another project cannot link an instrumented SDK.
endif()
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM module)
  add_test(NAME Operations.${module} COMMAND /usr/bin/python3 -B -m unittest -v ${module}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Operations.${module} PROPERTIES
    ENVIRONMENT REVISIT_BUILD_DIR=${PROJECT_BINARY_DIR}
    TIMEOUT ${REVISIT_SCRIPT_TIMEOUT_S})
endforeach()
