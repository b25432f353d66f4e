# One test for each *_test.py. They start their servers with the harness of tests/operations.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
set(imports ${PROJECT_SOURCE_DIR}/python/src:${PROJECT_SOURCE_DIR}/tests/operations)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM module)
  add_test(NAME Python.${module} COMMAND /usr/bin/python3 -B -m unittest -v ${module}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Python.${module} PROPERTIES
    ENVIRONMENT "REVISIT_BUILD_DIR=${PROJECT_BINARY_DIR};PYTHONPATH=${imports}"
    TIMEOUT ${REVISIT_SCRIPT_TIMEOUT_S})
endforeach()
