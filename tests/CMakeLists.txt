find_package(GTest REQUIRED)
include(GoogleTest)

revisit_library(revisit_test_support FOLDERS support PUBLIC revisit_pipeline revisit_simulation GTest::gmock)

revisit_library(revisit_test_detection FOLDERS support/detection PUBLIC revisit_simulation revisit_site)
revisit_library(revisit_test_bags FOLDERS support/bags
  PUBLIC revisit_formats PRIVATE revisit_imaging fmt::fmt PkgConfig::bag_storage bz2)

file(GLOB algorithm_folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} algorithms/*)
foreach(folder IN LISTS algorithm_folders)
  revisit_test(${folder} revisit_test_detection)
endforeach()

revisit_test(proto revisit_proto)
revisit_test(storage revisit_storage RocksDB::rocksdb-shared)
revisit_test(client/cli revisit_cli revisit_proto)
revisit_test(client/formats revisit_test_bags revisit_test_detection)
revisit_test(client/report revisit_formats revisit_imaging revisit_report)
revisit_test(client/sdk revisit_sdk revisit_server)
revisit_test(server revisit_server revisit_simulation)
revisit_test(history revisit_test_history)

revisit_test(end_to_end revisit_sdk nlohmann_json::nlohmann_json PkgConfig::httplib)
add_dependencies(end_to_end_test binaries upload_example)
target_compile_definitions(end_to_end_test PRIVATE
  REVISIT_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
  REVISIT_DEMO="${PROJECT_SOURCE_DIR}/scripts/demo.sh"
  REVISIT_EXAMPLE="$<TARGET_FILE:upload_example>")

add_subdirectory(operations)
add_subdirectory(python)

file(GLOB browser_tests CONFIGURE_DEPENDS web/*.test.js)
foreach(file IN LISTS browser_tests)
  cmake_path(GET file STEM name)
  add_test(NAME Browser.${name} COMMAND node ${file})
  set_tests_properties(Browser.${name} PROPERTIES
    ENVIRONMENT REVISIT_BIN_DIR=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
    TIMEOUT ${REVISIT_SCRIPT_TIMEOUT_S})
endforeach()
