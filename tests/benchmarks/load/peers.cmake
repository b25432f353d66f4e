# The peer is RocksDB itself.
list(APPEND peers revisit_bench_programs revisit_storage RocksDB::rocksdb-shared ZLIB::ZLIB)
