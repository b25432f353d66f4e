cmake_minimum_required(VERSION 3.25)
project(revisit VERSION 0.1.0 LANGUAGES C CXX)

option(REVISIT_SERVER "Build the server and the worker, not only the SDK and the command" ON)
option(REVISIT_TESTS "Build the tests" OFF)
option(REVISIT_BENCHMARKS "Define the benchmarks, which are built only by name" OFF)
option(REVISIT_SANITIZE "Compile with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if((REVISIT_TESTS OR REVISIT_BENCHMARKS) AND NOT REVISIT_SERVER)
  message(FATAL_ERROR "The tests and the benchmarks need REVISIT_SERVER=ON")
endif()

include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_custom_target(binaries)           # What users run.
add_custom_target(generated_sources)  # What the linter needs before it can parse our code.

add_subdirectory(algorithms)
add_subdirectory(proto)
add_subdirectory(web)
if(REVISIT_SERVER)
  add_subdirectory(storage)
  add_subdirectory(server)
endif()
add_subdirectory(client)
add_subdirectory(examples)
include(cmake/install.cmake)

if(REVISIT_TESTS OR REVISIT_BENCHMARKS)
  add_subdirectory(tests/support/history)
endif()
if(REVISIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(REVISIT_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
