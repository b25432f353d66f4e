revisit_library(revisit_storage FOLDERS ${CMAKE_CURRENT_SOURCE_DIR} *
  PUBLIC revisit_detectors revisit_proto_internal
  PRIVATE OpenSSL::Crypto RocksDB::rocksdb-shared ZLIB::ZLIB)
