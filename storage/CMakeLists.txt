revisit_library(revisit_storage FOLDERS *
  PUBLIC revisit_detectors revisit_proto_internal
  PRIVATE OpenSSL::Crypto RocksDB::rocksdb-shared ZLIB::ZLIB)
