# The peer is RocksDB itself. The server is the real program.
list(APPEND peers revisit_sdk revisit_storage RocksDB::rocksdb-shared ZLIB::ZLIB)
set(needs revisit-server)
