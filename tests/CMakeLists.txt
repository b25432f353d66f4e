find_package(GTest REQUIRED)
include(GoogleTest)

revisit_library(revisit_test_support FOLDERS support PUBLIC revisit_model GTest::gmock)

file(GLOB algorithm_folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} algorithms/*)
foreach(folder IN LISTS algorithm_folders)
  revisit_test(${folder} revisit_algorithms)
endforeach()

revisit_test(proto revisit_proto)
revisit_test(storage revisit_storage RocksDB::rocksdb-shared)
revisit_test(client/cli revisit_cli)
revisit_test(client/formats revisit_algorithms revisit_formats)
revisit_test(client/report revisit_formats revisit_imaging revisit_report)
revisit_test(client/sdk revisit_sdk revisit_server)
revisit_test(server revisit_server)
