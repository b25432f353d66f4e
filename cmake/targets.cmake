# Compiles each folder's sources as one, as the linter does: nearly all the time goes into library
# headers, which are then read once for a folder. The linker takes such a folder whole.
function(revisit_join_folders name)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} includes_itself REGEX HWY_TARGET_INCLUDE)
    if(NOT includes_itself)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP "in_${group}")
    endif()
  endforeach()
endfunction()

# Notes a library's folders and the libraries of ours that it may include from, for
# scripts/check_layers.py. Those must be defined already, so no two can depend on each other.
function(revisit_declare_layer name sources libraries)
  list(FILTER libraries INCLUDE REGEX "^revisit_")
  foreach(library IN LISTS libraries)
    if(NOT TARGET ${library})
      message(FATAL_ERROR "${name} may not use ${library}, which is not a layer below it")
    endif()
  endforeach()
  list(TRANSFORM sources REPLACE "/[^/]+$" "" OUTPUT_VARIABLE folders)
  list(REMOVE_DUPLICATES folders)
  file(APPEND ${PROJECT_BINARY_DIR}/layers.txt "${name}\t${folders}\t${libraries}\n")
endfunction()
file(WRITE ${PROJECT_BINARY_DIR}/layers.txt "")

# revisit_library(NAME FOLDERS folder... [PUBLIC library...] [PRIVATE library...])
# A static library of the sources directly in FOLDERS, less any main.cc. A folder may be a pattern.
function(revisit_library name)
  cmake_parse_arguments(arg "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  list(TRANSFORM arg_FOLDERS APPEND /*.cc)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  list(FILTER sources EXCLUDE REGEX "main\\.cc$")
  add_library(${name} STATIC ${sources})
  revisit_declare_layer(${name} "${sources}" "${arg_PUBLIC};${arg_PRIVATE}")
  revisit_join_folders(${name} ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${name} PRIVATE ${REVISIT_WARNINGS})
  target_link_libraries(${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# revisit_program(NAME SOURCE library...)
function(revisit_program name source)
  add_executable(${name} ${source})
  target_compile_options(${name} PRIVATE ${REVISIT_WARNINGS})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

# revisit_test(FOLDER library...)
# One test program, such as client_formats_test, from all the sources below tests/FOLDER.
function(revisit_test folder)
  string(REPLACE / _ name ${folder}_test)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  revisit_program(${name} "${sources}" revisit_test_support GTest::gtest_main ${ARGN})
  revisit_join_folders(${name} ${sources})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${name} PRIVATE -O1)  # Quicker to compile; the work is in the libraries.
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT ${REVISIT_TEST_TIMEOUT_S})
endfunction()
