revisit_library(revisit_storage FOLDERS ${CMAKE_CURRENT_SOURCE_DIR}
  PUBLIC revisit_algorithms revisit_proto
  PRIVATE OpenSSL::Crypto RocksDB::rocksdb-shared ZLIB::ZLIB)
