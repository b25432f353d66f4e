# Tests and benchmarks both use it.
revisit_library(revisit_test_history FOLDERS ${CMAKE_CURRENT_SOURCE_DIR}
  PUBLIC revisit_sdk revisit_server revisit_simulation)
target_compile_options(revisit_test_history PRIVATE -O1)
